"""Matching the lines of a government table to a round's funds."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from funds.models import Employer, Entry, Group, Round
from funds.names import Directory, fold
from submissions.findings import ERROR, WARNING, Finding, Place
from submissions.models import Import
from submissions.reading.tables.statistics import Line

_TOTALS = re.compile(r".*\btotals?\b.*|all .*|england|wales|england (and|&) wales|scotland", re.I)
_COUNCIL = re.compile(
    r"\b(the|council|county|borough|metropolitan|district|city|royal|london|of|ua|cc|bc|mbc|dc)\b",
    re.I,
)


@dataclass
class Matches:
    by_fund: dict[str, list[Line]] = field(default_factory=dict)
    # Each line that was left out: its name, its place and why.
    unmatched: list[tuple[str, Place, str]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    # The first line for each fund or employer. A second is an error.
    first_lines: dict[Entry | Employer, Line] = field(default_factory=dict)

    def add(self, line: Line, fund: str, subject: Entry | Employer) -> None:
        """`subject` is the fund or employer that the line is about."""
        first = self.first_lines.setdefault(subject, line)
        if first is not line:
            message = f"{line.name or line.code} is also in {first.place}: keep one row for it."
            self.findings.append(Finding(ERROR, "conflict", message, line.place))
        self.findings += line.findings
        self.by_fund.setdefault(fund, []).append(line)

    def leave_out(self, line: Line, why: str) -> None:
        self.unmatched.append((f"{line.code} {line.name}".strip(), line.place, why))

    def leave_out_unknown(self, line: Line, why: str) -> None:
        if _TOTALS.fullmatch(line.name or line.code):
            why = "This row is a total, so it is skipped."
        elif line.code.upper().startswith("ZZZ"):
            why = "This row is a placeholder, so it is skipped."
        self.leave_out(line, why)


class _Authorities:
    """The round's group 1 employers, by code or by name with or without words like Council."""

    def __init__(self, round: Round) -> None:
        employers = Employer.objects.filter(fund__entries__round=round, group=Group.LOCAL_AUTHORITY)
        self.all = list(employers.select_related("fund"))
        self.index: dict[tuple[str, str], list[Employer]] = defaultdict(list)
        for employer in self.all:
            for key in self._keys(employer.code, employer.name):
                self.index[key].append(employer)

    @staticmethod
    def _keys(code: str, name: str) -> list[tuple[str, str]]:
        """The ways to look an authority up, surest first."""
        texts = {"code": fold(code), "name": fold(name), "bare name": fold(_COUNCIL.sub("", name))}
        return [(way, text) for way, text in texts.items() if text]

    def find(self, line: Line) -> list[Employer]:
        for key in self._keys(line.code, line.name):
            if key in self.index:
                return self.index[key]
        return []


def match_funds(lines: list[Line], entries: Mapping[str, Entry]) -> Matches:
    """For a table with a line for each fund, known by its code. `entries` is by the fund's name."""
    by_code = Directory({name: [entry.fund.code] for name, entry in entries.items()})
    matches = Matches()
    for line in lines:
        fund = by_code.find(line.code)
        if fund is None:
            matches.leave_out_unknown(line, "No fund has this code.")
        else:
            matches.add(line, fund, entries[fund])
    return matches


def match_authorities(lines: list[Line], kept: Import) -> Matches:
    """For a table with a line for each local authority, which is an employer in one fund."""
    authorities = _Authorities(kept.round)
    matches = Matches()
    for line in lines:
        employers = authorities.find(line)
        if kept.kind == Import.Kind.WELSH and "police" in line.name.casefold():
            matches.leave_out(
                line, "Police funding is left out, as in paragraph C.14 of GAD's 2022 review."
            )
        elif len(employers) > 1:
            candidates = [f"{employer} in {employer.fund}" for employer in employers[:3]]
            matches.leave_out(line, f"It could be {' or '.join(candidates)}.")
        elif employers:
            matches.add(line, employers[0].fund.name, employers[0])
        else:
            matches.leave_out_unknown(
                line, "No local authority (group 1 employer) has this name or code."
            )
    for employer in authorities.all:
        if employer.fund.name in matches.by_fund and employer not in matches.first_lines:
            message = (
                f"{employer} has no row, so the sum for {employer.fund} leaves it out: check that."
            )
            matches.findings.append(Finding(WARNING, "no-row", message, Place(kept.name)))
    return matches
