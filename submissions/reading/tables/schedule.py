"""An employer schedule, or a rates and adjustments certificate: one row an employer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from funds.names import fold
from submissions.findings import ERROR, WARNING, Finding, Refused, errors_first, has_errors
from submissions.reading.cells import Cell, Sheet, text_of
from submissions.reading.formats import format_of, read_long_table, read_sheets
from submissions.reading.limits import Budget
from submissions.reading.problems import Problem
from submissions.reading.tables.bulk import Bulk
from submissions.reading.tables.certificates import (
    as_one_table,
    pages_with_a_certificate,
    with_one_row_of_headings,
)
from submissions.reading.tables.contributions import YEARS, contribution_headings, read_secondary
from submissions.reading.tables.headed import FOOTNOTE, TOTAL, Table, find_table
from submissions.reading.units import MONEY
from submissions.reading.values import Value
from submissions.spec.items import ANSWER, COUNT, TEXT, Kind

PAYROLL = Kind("£m", (0, 5_000))
PRIMARY = Kind("% of pay", (0, 100), fraction_below=1)
_LONGEST = {"name": 300, "code": 50}


HEADINGS = {
    "name": ["employer", "employer name", "name of employer"],
    "code": ["employer code", "employer number", "employer reference", "ons code", "employer no"],
    "group": ["employer group", "sf3 group"],
    "statutory_backing": ["backing", "statutory", "tax raising or statutory backing"],
    "members": ["total members", "number of members", "membership"],
    "payroll": ["pay", "pensionable pay", "pensionable payroll", "assumed payroll"],
    "primary_rate": ["primary", "primary contribution rate", "primary contribution"],
}
_WITH_GROUPS, _CERTIFICATE = ("name", "group", "members"), ("name", "primary_rate")


@dataclass
class ScheduleReading:
    # A list for each field of a row. Money is in £m.
    columns: dict[str, list[Any]]
    findings: list[Finding]

    def _is_given(self, key: str) -> bool:
        return any(value is not None for value in self.columns[key])

    def _paid_at(self, key: str, pay: list[float]) -> float:
        """What the rates in this column come to on each employer's pay, in £m."""
        pairs = zip(self.columns[key], pay, strict=True)
        total: float = sum(rate * amount for rate, amount in pairs if rate)
        return total / 100

    def _average_primary_rate(self, pay: list[float]) -> float | None:
        if not self._is_given("primary_rate") or not any(pay):
            return None
        return 100 * self._paid_at("primary_rate", pay) / sum(pay)

    def _secondary_total(self, year: int, pay: list[float]) -> float | None:
        cash_key = f"secondary_cash_{year}"
        rate_key = f"secondary_rate_{year}"
        if not self._is_given(cash_key) and not self._is_given(rate_key):
            return None
        if any(self.columns[rate_key]) and not self._is_given("payroll"):
            return None
        cash: float = sum(filter(None, self.columns[cash_key]))
        return cash + self._paid_at(rate_key, pay)

    def totals(self) -> dict[str, Any]:
        """What the whole-fund figures and the reference data are compared with."""
        if has_errors(self.findings):
            return {}
        columns = self.columns
        pay = [amount or 0 for amount in columns["payroll"]]
        return {
            "employers": len(pay),
            **self._members(),
            "payroll": sum(pay) if self._is_given("payroll") else None,
            "primary_rate": self._average_primary_rate(pay),
            "secondary": [self._secondary_total(year, pay) for year in YEARS],
        }

    def _members(self) -> dict[str, Any]:
        """A certificate has no groups or members, so it leaves these to another source."""
        if not self._is_given("group") or not self._is_given("members"):
            return {"groups": None, "without_backing": None}
        columns = self.columns
        groups = [0, 0, 0, 0]
        unbacked = 0
        for group, backed, members in zip(
            columns["group"], columns["statutory_backing"], columns["members"], strict=True
        ):
            groups[group - 1] += members
            if not backed:
                unbacked += members
        return {"groups": groups, "without_backing": unbacked}


def _group(cell: Cell) -> Value:
    group = re.fullmatch(r"(?:group )?0*([1-4])(?:\.0+)?(?:\s*[-–:].*)?", text_of(cell), re.I)
    if group:
        return Value(int(group[1]))
    message = f"“{text_of(cell)[:80]}” is not an employer group: give 1, 2, 3 or 4."
    return Value(problem=Problem(ERROR, "unreadable", message))


def _check_repeated_headings(bulk: Bulk, index: int, texts: dict[str, str]) -> None:
    for key, heading in bulk.table.headings.items():
        if texts.get(key) != heading:
            message = "This heading differs from the first one in its column: make them agree."
            bulk.report(ERROR, "conflict", message, index, key)


def _telling_column(bulk: Bulk) -> str:
    """The column that every employer's row has a figure in."""
    return "group" if "group" in bulk.table.required else "primary_rate"


def _heading_and_note_rows(bulk: Bulk) -> Iterator[int]:
    """The index of each row that repeats the headings, or is a footnote or a subheading."""
    telling = _telling_column(bulk)
    headings = {fold(name) for name in (telling, bulk.table.headings[telling], *HEADINGS[telling])}
    for index, cell in enumerate(bulk.cells[telling]):
        if type(cell) is not str or cell.isdigit():
            continue
        texts = {}
        for key, cells in bulk.cells.items():
            text = text_of(cells[index])
            if text:
                texts[key] = text
        has_only_a_name = texts.keys() == {"name"}
        if fold(texts.get(telling, "")) in headings:
            _check_repeated_headings(bulk, index, texts)
            yield index
        elif has_only_a_name and FOOTNOTE.match(texts["name"]):
            yield index
        elif has_only_a_name and not TOTAL.fullmatch(texts["name"]):
            message = "This row has only a name, so it was taken for a subheading: check that."
            bulk.report(WARNING, "subheading", message, index, "name")
            yield index


def _total_rows(bulk: Bulk) -> Iterator[int]:
    """The index of each total. One with a group could be an employer, so it is an error instead."""
    for index, name in enumerate(bulk.cells["name"]):
        if type(name) is not str:
            continue
        lower = name.lower()
        # Looking for parts of TOTAL's words first spares most names the slower pattern.
        if ("tal" in lower or "all " in lower or "whole" in lower) and TOTAL.fullmatch(name):
            if "group" in bulk.cells and _group(bulk.cells["group"][index]).value:
                message = "This row looks like a total, which would count twice: take it out."
                bulk.report(ERROR, "total-row", message, index, "name")
            else:
                yield index


def _drop_other_rows(bulk: Bulk) -> None:
    """Leave only the employers: no blank rows, headings, notes or totals."""
    cells = enumerate(bulk.cells[_telling_column(bulk)])
    dropped = {index for index, cell in cells if cell in ("", " ") and bulk.is_blank(index)}
    dropped.update(_heading_and_note_rows(bulk))
    dropped.update(_total_rows(bulk))
    bulk.drop(dropped)
    bulk.failed.clear()


def _check_lengths(bulk: Bulk, key: str, texts: list[str | None]) -> None:
    longest = _LONGEST[key]
    for index, text in enumerate(texts):
        if text and len(text) > longest:
            message = f"The {key} is over {longest} characters: shorten it."
            bulk.report(ERROR, "too-long", message, index, key)


def _check_repeats(bulk: Bulk, names: list[str | None], codes: list[str | None]) -> None:
    """Employers in a pool share a code, so only the same name with the same code is a repeat."""
    identities = [
        ((name or "").casefold(), (code or "").casefold())
        for name, code in zip(names, codes, strict=True)
    ]
    if len(set(identities)) == len(identities):
        return
    first_indexes: dict[tuple[str, str], int] = {}
    for index, (name, identity) in enumerate(zip(names, identities, strict=True)):
        first = first_indexes.setdefault(identity, index)
        if name and first != index:
            row = bulk.numbers[first] + 1
            message = f"“{name[:80]}” is also in row {row}: give each employer one row."
            bulk.report(ERROR, "conflict", message, index, "name")


def _check_units(bulk: Bulk, payroll: list[float | None]) -> None:
    """Pay in pounds or thousands can pass for £m in each row, so the total is checked too."""
    total = sum(filter(None, payroll))
    if total > 50_000 and bulk.table.unit("payroll", PAYROLL) not in MONEY:
        message = f"Payroll sums to £{total:,.0f}m: put its unit, £ or £000, in the heading."
        bulk.table.report(WARNING, "wrong-unit", message, bulk.table.heading_row, "payroll")


def _sheets_in(data: bytes, file: str) -> tuple[list[Sheet], list[Finding]]:
    if format_of(data) == "pdf":
        pages = read_long_table(data, file, Budget(), pages_with_a_certificate)
        return as_one_table([with_one_row_of_headings(page) for page in pages])
    sheets = read_sheets(data, file, Budget(), tabular=True)
    return [with_one_row_of_headings(sheet) for sheet in sheets], []


def _employers_table(sheets: list[Sheet], valuation_year: int | None) -> Table:
    headings = dict(HEADINGS)
    for year in YEARS:
        headings |= contribution_headings(year, valuation_year)
    try:
        return find_table(sheets, headings, _WITH_GROUPS)
    except Refused as refusal:
        if refusal.code != "no-table":
            raise
        try:
            return find_table(sheets, headings, _CERTIFICATE)
        except Refused as second:
            raise (refusal if second.code == "no-table" else second) from None


def _membership(bulk: Bulk) -> dict[str, list[Any]]:
    groups = bulk.each("group", _group) if "group" in bulk.cells else [None] * len(bulk.numbers)
    members = bulk.read("members", COUNT)
    if "group" in bulk.table.required:
        bulk.require("group", groups, "The employer has no group: give 1, 2, 3 or 4.")
        bulk.require("members", members, "The employer has no number of members: give it, or 0.")
    # Groups 1 and 2 have backing unless the schedule says otherwise (EW C.33).
    by_group = {None: None, 1: True, 2: True, 3: False, 4: False}
    answers = bulk.read("statutory_backing", ANSWER)
    backing = [
        answer == "yes" if answer else by_group[group]
        for answer, group in zip(answers, groups, strict=True)
    ]
    return {"group": groups, "statutory_backing": backing, "members": members}


def read_schedule(data: bytes, file: str, valuation_year: int | None = None) -> ScheduleReading:
    """With the valuation's year, headings such as "Secondary rate 2026/27" are known too."""
    sheets, about_the_file = _sheets_in(data, file)
    bulk = Bulk(_employers_table(sheets, valuation_year))
    _drop_other_rows(bulk)
    if not bulk.numbers:
        raise Refused("no-rows", "The table has headings but no employers: add a row for each.")
    names = bulk.read("name", TEXT)
    codes = bulk.read("code", TEXT)
    payroll = bulk.read("payroll", PAYROLL)
    bulk.require("name", names, "This row names no employer: give its name.")
    membership = _membership(bulk)
    _check_lengths(bulk, "name", names)
    _check_lengths(bulk, "code", codes)
    _check_repeats(bulk, names, codes)
    _check_units(bulk, payroll)
    primary = bulk.read("primary_rate", PRIMARY)
    columns = {
        "row": [number + 1 for number in bulk.numbers],
        "name": names,
        "code": [code or "" for code in codes],
        **membership,
        "payroll": payroll,
        "primary_rate": primary,
    }
    for year in YEARS:
        columns |= read_secondary(bulk, year, primary)
    return ScheduleReading(columns, errors_first(about_the_file + bulk.findings()))
