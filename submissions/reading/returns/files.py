"""Reading a whole file into returns, through each stage in turn.

A file becomes sheets of cells (`formats`), sheets become rows (`sheets`), rows are matched to
items (`matching`), and their values are parsed (`figures`).
"""

from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any, Self

from funds.names import fold
from submissions.findings import ERROR, MOST_FINDINGS, Finding, Refused, has_errors, too_many
from submissions.reading.cells import Sheet
from submissions.reading.formats import format_of, read_sheets_or_pages, unzip
from submissions.reading.formats.refusals import DAMAGED
from submissions.reading.limits import LIMITS, Budget, Limits
from submissions.reading.returns.choosing import choose
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.ownership import SheetPortions, owners_of
from submissions.reading.returns.pages import pages_with_a_dashboard
from submissions.reading.returns.portions import Portion, return_from
from submissions.reading.returns.sheets import read_rows
from submissions.returns import FundReturn

NO_DASHBOARD = Refused(
    "no-return",
    "No dashboard was found in this PDF: check that it is a valuation report with its dashboard "
    "appendix, or send the dashboard as a spreadsheet.",
)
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
    # The fund of each PDF that is one fund's valuation report, by the file's name.
    reports: dict[str, str] = field(default_factory=dict)

    def add(self, fund: str, fund_return: FundReturn) -> None:
        if fund not in self.funds:
            fund = next((name for name in self.funds if fold(name) == fold(fund)), fund)
        self.funds.setdefault(fund, FundReturn()).merge(fund_return)

    def merge(self, other: "FileReading") -> None:
        self.findings += other.findings
        self.skipped += other.skipped
        self.reports |= other.reports
        for fund, fund_return in other.funds.items():
            self.add(fund, fund_return)

    def to_data(self) -> dict[str, Any]:
        return {
            "funds": [[name, fund_return.to_data()] for name, fund_return in self.funds.items()],
            "findings": [finding.to_data() for finding in self.findings],
            "skipped": self.skipped,
            "reports": self.reports,
        }

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        funds = {name: FundReturn.from_data(fund_return) for name, fund_return in data["funds"]}
        findings = list(map(Finding.from_data, data["findings"]))
        return cls(funds, findings, data["skipped"], data.get("reports", {}))


def _no_fund(portion: Portion) -> list[Finding]:
    if not portion.slots:
        return portion.findings
    message = "Nothing says which fund these figures are for: name it in the file, or choose it."
    return [Finding(ERROR, "no-fund", message, portion.place), *return_from([portion]).findings]


def _why_skipped(sheet: Sheet, portions: list[Portion]) -> str:
    if sheet.hidden:
        return "hidden"
    if any(portion.slots for portion in portions):
        return "not the dashboard"
    return "no known label"


def _skipped_sheets(file: str, sheets: list[SheetPortions], taken: set[Portion]) -> list[str]:
    skipped = []
    for sheet, tables in sheets:
        portions = [portion for table in tables for portion in table]
        if taken.isdisjoint(portions):
            skipped.append(f"{file}: {sheet.name} ({_why_skipped(sheet, portions)})")
    return skipped


def _read_file(
    data: bytes, file: str, expected: Expected, budget: Budget, fallback: str | None
) -> FileReading:
    kind = format_of(data)
    sheets = read_rows(read_sheets_or_pages(data, file, budget, pages_with_a_dashboard), expected)
    reading = FileReading()
    by_fund: dict[str, list[Portion]] = {}
    for portion, name in owners_of(sheets, file, expected, fallback).items():
        if name:
            by_fund.setdefault(expected.funds.find(name) or name, []).append(portion)
        else:
            reading.findings += _no_fund(portion)

    taken: set[Portion] = set()
    for name, portions in by_fund.items():
        choice = choose(portions, is_document=kind in ("pdf", "docx"))
        if choice.taken:
            reading.add(name, choice.fund_return)
            taken.update(choice.taken)
    if not reading.funds and not has_errors(reading.findings):
        raise NO_DASHBOARD if kind == "pdf" else NO_RETURN
    if kind == "pdf":
        if len(reading.funds) == 1:
            reading.reports = {file: next(iter(reading.funds))}
        # A report has scores of other tables, and listing them would tell the user nothing.
        return reading
    reading.skipped = _skipped_sheets(file, sheets, taken)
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


def _refuse_unless_for_chosen_fund(reading: FileReading, file: str, expected: Expected) -> None:
    chosen = expected.chosen and (expected.funds.find(expected.chosen) or expected.chosen)
    if not chosen or not reading.funds or fold(chosen) in map(fold, reading.funds):
        return
    first, *others = reading.funds
    if not others and expected.funds.find(first) is None:
        message = (
            f"The file names “{first[:200]}”, which is not a fund that we know: confirm that it is "
            f"for {chosen}, or correct its name."
        )
        raise Refused("wrong-fund", message, seen=first)
    names = ", ".join(list(reading.funds)[:3])
    raise Refused(
        "wrong-fund", f"The file is for {names}, but you chose {chosen}: check which you meant."
    )


def _trim(findings: list[Finding]) -> list[Finding]:
    """A file of junk must not make a page of a million findings."""
    unique = list(dict.fromkeys(findings))
    if len(unique) <= MOST_FINDINGS:
        return unique
    return [*unique[:MOST_FINDINGS], too_many(len(unique))]


def read_returns(
    data: bytes, file: str, expected: Expected, name_by_file: bool = False, limits: Limits = LIMITS
) -> FileReading:
    """Read every return in a file. With `name_by_file`, a nameless one takes the file's name."""
    budget = Budget(limits)
    try:
        limits.check_size(len(data), data)
        if format_of(data) == "zip":
            reading = _read_zip(data, expected, budget, name_by_file)
        else:
            fallback = PurePosixPath(file).stem if name_by_file else None
            reading = _read_file(data, file, expected, budget, fallback)
        _refuse_unless_for_chosen_fund(reading, file, expected)
    except Refused as refusal:
        return FileReading(findings=[refusal.finding(file)])
    reading.findings = _trim(reading.findings)
    for fund_return in reading.funds.values():
        fund_return.findings = _trim(fund_return.findings)
    return reading
