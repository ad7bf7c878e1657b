"""An employer schedule: one row an employer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from funds.names import fold
from submissions.findings import ERROR, WARNING, Finding, Refused, errors_first, has_errors
from submissions.reading.cells import Cell, text_of
from submissions.reading.formats import read_sheets
from submissions.reading.limits import Budget
from submissions.reading.problems import Problem
from submissions.reading.tables.bulk import Bulk
from submissions.reading.tables.headed import FOOTNOTE, TOTAL, find_table
from submissions.reading.units import MONEY
from submissions.reading.values import Value
from submissions.spec.items import ANSWER, COUNT, TEXT, Kind

YEARS = (1, 2, 3)
PAYROLL = Kind("£m", (0, 5_000))
PRIMARY = Kind("% of pay", (0, 100), fraction_below=1)
SECONDARY_RATE = Kind("% of pay", (-100, 200), fraction_below=0.2)
SECONDARY_CASH = Kind("£m", (-1_000, 1_000))
_LONGEST = {"name": 300, "code": 50}


def _secondary_headings(year: int) -> dict[str, list[str]]:
    endings = [f" {year}", f" year {year}"]
    if year == 1:
        endings.append("")
    stems = ("secondary", "secondary rate", "secondary contribution", "secondary contributions")
    either = [stem + ending for stem in stems for ending in endings]
    cash = [f"secondary {word}{ending}" for word in ("cash", "amount") for ending in endings]
    percent = [f"secondary {word}{end}" for word in ("percent", "percentage") for end in endings]
    return {
        f"secondary_either_{year}": either,
        f"secondary_cash_{year}": [*cash, *(f"{name} £" for name in either)],
        f"secondary_percent_{year}": [*percent, *(f"{name} %" for name in either)],
    }


HEADINGS = {
    "name": ["employer", "employer name", "name of employer"],
    "code": ["employer code", "employer number", "employer reference", "ons code"],
    "group": ["employer group", "sf3 group"],
    "statutory_backing": ["backing", "statutory", "tax raising or statutory backing"],
    "members": ["total members", "number of members", "membership"],
    "payroll": ["pay", "pensionable pay", "pensionable payroll", "assumed payroll"],
    "primary_rate": ["primary", "primary contribution rate", "primary contribution"],
    **{key: names for year in YEARS for key, names in _secondary_headings(year).items()},
}
_GROUP_HEADINGS = {fold(name) for name in ("group", *HEADINGS["group"])}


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
        cash: float = sum(filter(None, self.columns[cash_key]))
        return cash + self._paid_at(rate_key, pay)

    def totals(self) -> dict[str, Any]:
        """What the whole-fund figures and the reference data are compared with."""
        if has_errors(self.findings):
            return {}
        columns = self.columns
        pay = [amount or 0 for amount in columns["payroll"]]
        groups = [0, 0, 0, 0]
        unbacked = 0
        for group, backed, members in zip(
            columns["group"], columns["statutory_backing"], columns["members"], strict=True
        ):
            groups[group - 1] += members
            if not backed:
                unbacked += members
        return {
            "employers": len(pay),
            "groups": groups,
            "without_backing": unbacked,
            "payroll": sum(pay) if self._is_given("payroll") else None,
            "primary_rate": self._average_primary_rate(pay),
            "secondary": [self._secondary_total(year, pay) for year in YEARS],
        }


def _group(cell: Cell) -> Value:
    group = re.fullmatch(r"(?:group )?0*([1-4])(?:\.0+)?(?:\s*[-–:].*)?", text_of(cell), re.I)
    if group:
        return Value(int(group[1]))
    message = f"“{text_of(cell)[:80]}” is not an employer group: give 1, 2, 3 or 4."
    return Value(problem=Problem(ERROR, "unreadable", message))


def _cash_or_rate(bulk: Bulk, cell: Cell) -> Value:
    """A certificate may give some employers cash and others a rate, in the one column."""
    text = text_of(cell)
    if "%" in text:
        return bulk.value(cell, SECONDARY_RATE, None)
    value = bulk.value(cell, SECONDARY_CASH, bulk.table.money_unit)
    if value.value and "£" not in text:
        message = f"{text} could be cash or a rate: add £ or %, here or in the heading."
        return Value(problem=Problem(ERROR, "wrong-unit", message))
    return value


def _secondary(bulk: Bulk, year: int) -> dict[str, list[Any]]:
    cash = bulk.read(f"secondary_cash_{year}", SECONDARY_CASH)
    rates = bulk.read(f"secondary_percent_{year}", SECONDARY_RATE)
    key = f"secondary_either_{year}"
    if key in bulk.cells:
        for index, value in enumerate(bulk.each(key, partial(_cash_or_rate, bulk))):
            held = rates if "%" in text_of(bulk.cells[key][index]) else cash
            if value is not None and held[index] not in (None, value):
                message = "Another column gives a different secondary contribution: keep one."
                bulk.report(ERROR, "conflict", message, index, key)
            elif value is not None:
                held[index] = value
    return {f"secondary_cash_{year}": cash, f"secondary_rate_{year}": rates}


def _check_repeated_headings(bulk: Bulk, index: int, texts: dict[str, str]) -> None:
    for key, heading in bulk.table.headings.items():
        if texts.get(key) != heading:
            message = "This heading differs from the first one in its column: make them agree."
            bulk.report(ERROR, "conflict", message, index, key)


def _heading_and_note_rows(bulk: Bulk) -> Iterator[int]:
    """The index of each row that repeats the headings, or is a footnote or a subheading."""
    for index, group in enumerate(bulk.cells["group"]):
        if type(group) is not str or group.isdigit():
            continue
        texts = {}
        for key, cells in bulk.cells.items():
            text = text_of(cells[index])
            if text:
                texts[key] = text
        has_only_a_name = texts.keys() == {"name"}
        if fold(texts.get("group", "")) in _GROUP_HEADINGS:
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
            if _group(bulk.cells["group"][index]).value:
                message = "This row looks like a total, which would count twice: take it out."
                bulk.report(ERROR, "total-row", message, index, "name")
            else:
                yield index


def _drop_other_rows(bulk: Bulk) -> None:
    """Leave only the employers: no blank rows, headings, notes or totals."""
    groups = enumerate(bulk.cells["group"])
    dropped = {index for index, group in groups if group in ("", " ") and bulk.is_blank(index)}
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
    """An employer is known by its code, or by its name where it has no code."""
    distinct = {(code or name or "").casefold() for name, code in zip(names, codes, strict=True)}
    if len(distinct) == len(names):
        return
    first_indexes: dict[str, int] = {}
    for index, (name, code) in enumerate(zip(names, codes, strict=True)):
        identity = code or name
        if not identity:
            continue
        first = first_indexes.setdefault(identity.casefold(), index)
        if first != index:
            row = bulk.numbers[first] + 1
            message = f"“{identity[:80]}” is also in row {row}: give each employer one row."
            bulk.report(ERROR, "conflict", message, index, "code" if code else "name")


def _check_units(bulk: Bulk, payroll: list[float | None]) -> None:
    """Pay in pounds or thousands can pass for £m in each row, so the total is checked too."""
    total = sum(filter(None, payroll))
    if total > 50_000 and bulk.table.unit("payroll", PAYROLL) not in MONEY:
        message = f"Payroll sums to £{total:,.0f}m: put its unit, £ or £000, in the heading."
        bulk.table.report(WARNING, "wrong-unit", message, bulk.table.heading_row, "payroll")


def read_schedule(data: bytes, file: str) -> ScheduleReading:
    sheets = read_sheets(data, file, Budget(), tabular=True)
    bulk = Bulk(find_table(sheets, HEADINGS, ("name", "group", "members")))
    _drop_other_rows(bulk)
    if not bulk.numbers:
        raise Refused("no-rows", "The table has headings but no employers: add a row for each.")
    names = bulk.read("name", TEXT)
    codes = bulk.read("code", TEXT)
    groups = bulk.each("group", _group)
    members = bulk.read("members", COUNT)
    payroll = bulk.read("payroll", PAYROLL)
    bulk.require("name", names, "This row names no employer: give its name.")
    bulk.require("group", groups, "The employer has no group: give 1, 2, 3 or 4.")
    bulk.require("members", members, "The employer has no number of members: give it, or 0.")
    _check_lengths(bulk, "name", names)
    _check_lengths(bulk, "code", codes)
    _check_repeats(bulk, names, codes)
    _check_units(bulk, payroll)
    backing = bulk.read("statutory_backing", ANSWER)
    columns = {
        "row": [number + 1 for number in bulk.numbers],
        "name": names,
        "code": [code or "" for code in codes],
        "group": groups,
        # Groups 1 and 2 have backing unless the schedule says otherwise (EW C.33).
        "statutory_backing": [
            answer == "yes" if answer else group in (1, 2)
            for answer, group in zip(backing, groups, strict=True)
        ],
        "members": members,
        "payroll": payroll,
        "primary_rate": bulk.read("primary_rate", PRIMARY),
    }
    for year in YEARS:
        columns |= _secondary(bulk, year)
    return ScheduleReading(columns, errors_first(bulk.findings()))
