"""Reading a whole file into returns, and settling which fund each table is for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any, Self

from funds.names import fold
from submissions.findings import ERROR, MOST_FINDINGS, Finding, Place, Refused
from submissions.reading.cells import Sheet
from submissions.reading.formats import format_of, read_sheets, unzip
from submissions.reading.formats.refusals import DAMAGED
from submissions.reading.limits import LIMITS, Budget, Limits
from submissions.reading.returns.headings import Expected
from submissions.reading.returns.shapes import tables_in
from submissions.reading.returns.subheadings import spelt_out
from submissions.reading.returns.titles import (
    cover_lines,
    fund_above,
    fund_in_title,
    funds_on_cover,
    valuation_in,
)
from submissions.reading.returns.walk import Walk
from submissions.returns import FundReturn

NO_RETURN = Refused(
    "no-return",
    "No figures were found beside a known label: check that this is a dashboard or a return, "
    "or start from the template.",
)


@dataclass
class FileReading:
    funds: dict[str, FundReturn] = field(default_factory=dict)
    # Findings that belong to no one fund.
    findings: list[Finding] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)

    def add(self, fund: str, found: FundReturn) -> None:
        if fund not in self.funds:
            fund = next((name for name in self.funds if fold(name) == fold(fund)), fund)
        self.funds.setdefault(fund, FundReturn()).merge(found)

    def merge(self, other: "FileReading") -> None:
        self.findings += other.findings
        self.skipped += other.skipped
        for fund, found in other.funds.items():
            self.add(fund, found)

    def to_data(self) -> dict[str, Any]:
        return {
            "funds": [[name, found.to_data()] for name, found in self.funds.items()],
            "findings": [finding.to_data() for finding in self.findings],
            "skipped": self.skipped,
        }

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        funds = {name: FundReturn.from_data(found) for name, found in data["funds"]}
        return cls(funds, list(map(Finding.from_data, data["findings"])), data["skipped"])


def _overlap(returns: list[FundReturn]) -> bool:
    return sum(("local.assets", "current") in found.figures for found in returns) > 1


def _no_fund(sheet: Sheet, found: FundReturn) -> Finding:
    place = next((figure.place for figure in found.figures.values()), Place(sheet.file, sheet.name))
    message = "Nothing says which fund these figures are for: name it in the file, or choose it."
    return Finding(ERROR, "no-fund", message, place)


def _is_beside_the_point(found: Mapping[str | None, FundReturn]) -> bool:
    """A report's other tables use words such as "Funding level" too."""
    codes = {f.code for each in found.values() for f in each.findings if f.severity == ERROR}
    return codes == {"ambiguous-label"} and not any(each.figures for each in found.values())


def _check_tab(sheet: Sheet, found: Mapping[str | None, FundReturn], expected: Expected) -> None:
    tab, names = expected.funds.find_in_title(sheet.name), [name for name in found if name]
    if tab and len(names) == 1 and expected.funds.find(names[0]) not in (None, tab):
        message = f"The tab is named for {tab}, but its title for {names[0]}: make them agree."
        found[names[0]].findings.append(
            Finding(ERROR, "wrong-fund", message, Place(sheet.file, sheet.name))
        )


def _walks(sheets: list[Sheet], expected: Expected) -> list[tuple[Sheet, list[Walk]]]:
    tabled = [(sheet, tables_in(spelt_out(sheet))) for sheet in sheets]
    front = [cover_lines(sheet) for sheet, tables in tabled if not tables]
    front += [list(sheet.captions) for sheet in sheets[:1]]
    dated = valuation_in((line for lines in front for line in lines), expected)
    walked: list[tuple[Sheet, list[Walk]]] = []
    for sheet, tables in tabled:
        last = walked[-1][1] if sheet.continues and len(tables) == 1 else []
        before = last[0] if len(last) == 1 and last[0].leads_into(tables[0][0]) else None
        later = any(walk.context.begun for _, walks in walked for walk in walks)
        walked.append((sheet, [Walk(*table, expected, dated, before, later) for table in tables]))
    return walked


def _named_by_path(file: str, expected: Expected) -> str | None:
    path = PurePosixPath(file)
    names = (
        expected.funds.find(n) or expected.funds.find_in_title(n)
        for n in (path.stem, path.parent.name)
    )
    return next(filter(None, names), None)


def _read_file(
    data: bytes, file: str, expected: Expected, budget: Budget, fallback: str | None
) -> FileReading:
    reading = FileReading()
    unnamed: list[tuple[Sheet, FundReturn, str | None]] = []
    covers: set[str] = set()
    sheets, above = read_sheets(data, file, budget), None
    walked = _walks(sheets, expected)
    has_figures = any(walk.context.begun for _, walks in walked for walk in walks)
    for sheet, every in walked:
        above = fund_above(sheet, expected) or above
        walks = [walk for walk in every if not (has_figures and _is_beside_the_point(walk.found))]
        if not walks:
            why = "it does not say which basis it is on" if every else "no known label"
            why = "hidden" if sheet.hidden else why
            reading.skipped.append(f"{file}: {sheet.name} ({why})")
            covers |= funds_on_cover(sheet, expected)
        for found in (walk.found for walk in walks):
            _check_tab(sheet, found, expected)
            loose = found.pop(None, None)
            for name, figures in found.items():
                reading.add(expected.funds.find(name or "") or name or "", figures)
            if loose and len(found) > 1:
                reading.findings += [_no_fund(sheet, loose)] if loose.figures else loose.findings
            elif loose:
                unnamed.append((sheet, loose, above))
            above = None if found else above

    titles = (
        fund_in_title(caption, expected) for caption in (sheets[0].captions if sheets else ())
    )
    in_file = set(reading.funds) or covers or set(filter(None, titles))
    by_tab = expected.chosen is None and _overlap([found for _, found, _ in unnamed])
    for sheet, figures, above in unnamed:
        own = (fund_in_title(text, expected) for text in (sheet.name, *sheet.captions[-1:]))
        name = above or next(
            filter(None, own), sheet.name if by_tab and not sheet.captions else None
        )
        if name is None and len(in_file) <= 1:
            by_file = _named_by_path(file, expected)
            name = next(iter(in_file), None) or by_file or expected.chosen or fallback
        if name:
            reading.add(expected.funds.find(name) or name, figures)
        else:
            reading.findings += [_no_fund(sheet, figures), *figures.findings]
    if not reading.funds and not reading.findings:
        raise NO_RETURN
    return reading


def _read_zip(data: bytes, expected: Expected, budget: Budget, name_by_file: bool) -> FileReading:
    reading = FileReading()
    for file, content in unzip(data, budget):
        try:
            if content is None:
                raise DAMAGED
            fallback = PurePosixPath(file).stem if name_by_file else None
            reading.merge(_read_file(content, file, expected, budget, fallback))
        except Refused as refusal:
            if refusal.code in ("too-large-unpacked", "too-many-cells"):
                raise
            reading.findings.append(refusal.finding(file))
    return reading


def _keep_to_chosen(reading: FileReading, file: str, expected: Expected) -> None:
    chosen = expected.chosen and (expected.funds.find(expected.chosen) or expected.chosen)
    if chosen and reading.funds and fold(chosen) not in map(fold, reading.funds):
        names = ", ".join(list(reading.funds)[:3])
        raise Refused(
            "wrong-fund", f"The file is for {names}, but you chose {chosen}: check which you meant."
        )


def _trim(findings: list[Finding]) -> list[Finding]:
    """A file of junk must not make a page of a million findings."""
    unique = list(dict.fromkeys(findings))
    if len(unique) <= MOST_FINDINGS:
        return unique
    message = f"There are {len(unique) - MOST_FINDINGS:,} more findings: put these right first."
    return [*unique[:MOST_FINDINGS], Finding(ERROR, "too-many-findings", message)]


def read_returns(
    data: bytes, file: str, expected: Expected, name_by_file: bool = False, limits: Limits = LIMITS
) -> FileReading:
    """Read every return in a file. With `name_by_file`, a nameless one takes the file's name."""
    budget = Budget(limits)
    try:
        limits.check_size(len(data))
        if format_of(data) == "zip":
            reading = _read_zip(data, expected, budget, name_by_file)
        else:
            fallback = PurePosixPath(file).stem if name_by_file else None
            reading = _read_file(data, file, expected, budget, fallback)
        _keep_to_chosen(reading, file, expected)
    except Refused as refusal:
        return FileReading(findings=[refusal.finding(file)])
    reading.findings = _trim(reading.findings)
    for found in reading.funds.values():
        found.findings = _trim(found.findings)
    return reading
