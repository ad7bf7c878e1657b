"""An employer schedule: one row an employer."""

import re
from dataclasses import dataclass
from typing import Any

from funds.names import fold
from submissions.findings import ERROR, WARNING, Finding, Refused, errors_first, has_errors
from submissions.reading.cells import Cell, text_of
from submissions.reading.formats import read_sheets
from submissions.reading.limits import Budget
from submissions.reading.tables.bulk import Bulk
from submissions.reading.tables.headed import FOOTNOTE, TOTAL, find_table
from submissions.reading.units import MONEY
from submissions.reading.values import Problem, Value
from submissions.spec.items import ANSWER, COUNT, TEXT, Kind

YEARS = (1, 2, 3)
PAYROLL = Kind("£m", (0, 5_000))
PRIMARY = Kind("% of pay", (0, 100), fraction_below=1)
SECONDARY_RATE = Kind("% of pay", (-100, 200), fraction_below=0.2)
SECONDARY_CASH = Kind("£m", (-1_000, 1_000))
_LONGEST = {"name": 300, "code": 50}


def _secondary_headings(year: int) -> dict[str, list[str]]:
    endings = [f" {year}", f" year {year}", *([""] if year == 1 else [])]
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

    def totals(self) -> dict[str, Any]:
        """What the whole-fund figures and the reference data are compared with."""
        if has_errors(self.findings):
            return {}
        column = self.columns
        pay = [amount or 0 for amount in column["payroll"]]

        def on_pay(rates: list[float | None]) -> float:
            return sum(rate * p for rate, p in zip(rates, pay, strict=True) if rate) / 100

        def given(*keys: str) -> bool:
            return any(value is not None for key in keys for value in column[key])

        groups, unbacked = [0, 0, 0, 0], 0
        for group, backed, members in zip(
            column["group"], column["statutory_backing"], column["members"], strict=True
        ):
            groups[group - 1] += members
            unbacked += 0 if backed else members
        primary = given("primary_rate") and any(pay)
        return {
            "employers": len(pay),
            "groups": groups,
            "without_backing": unbacked,
            "payroll": sum(pay) if given("payroll") else None,
            "primary_rate": 100 * on_pay(column["primary_rate"]) / sum(pay) if primary else None,
            "secondary": [
                sum(filter(None, column[cash])) + on_pay(column[rate])
                if given(cash, rate)
                else None
                for cash, rate in ((f"secondary_cash_{y}", f"secondary_rate_{y}") for y in YEARS)
            ],
        }


def _group(cell: Cell) -> Value:
    found = re.fullmatch(r"(?:group )?0*([1-4])(?:\.0+)?(?:\s*[-–:].*)?", text_of(cell), re.I)
    message = f"“{text_of(cell)[:80]}” is not an employer group: give 1, 2, 3 or 4."
    return Value(int(found[1])) if found else Value(problem=Problem(ERROR, "unreadable", message))


def _secondary(bulk: Bulk, year: int) -> dict[str, list[Any]]:
    cash = bulk.read(f"secondary_cash_{year}", SECONDARY_CASH)
    rates = bulk.read(f"secondary_percent_{year}", SECONDARY_RATE)
    if (key := f"secondary_either_{year}") in bulk.cells:
        # A certificate gives some employers cash and others a rate, in the one column.
        def read(cell: Cell) -> Value:
            text = text_of(cell)
            is_rate = "%" in text
            unit = None if is_rate else bulk.table.money_unit
            value = bulk.value(cell, SECONDARY_RATE if is_rate else SECONDARY_CASH, unit)
            if value.value and not is_rate and "£" not in text:
                message = f"{text} could be cash or a rate: add £ or %, here or in the heading."
                return Value(problem=Problem(ERROR, "wrong-unit", message))
            return value

        for index, value in enumerate(bulk.each(key, read)):
            held = rates if "%" in text_of(bulk.cells[key][index]) else cash
            if value is not None and held[index] not in (None, value):
                message = "Another column gives a different secondary contribution: keep one."
                bulk.report(ERROR, "conflict", message, index, key)
            elif value is not None:
                held[index] = value
    return {f"secondary_cash_{year}": cash, f"secondary_rate_{year}": rates}


def _drop_other_rows(bulk: Bulk) -> None:
    """Blanks, headings and totals. A total with a group could be an employer, so it is queried."""
    names, groups = bulk.cells["name"], bulk.cells["group"]
    dropped = {i for i, group in enumerate(groups) if group in ("", " ") and bulk.is_blank(i)}
    for index in (
        i for i, group in enumerate(groups) if type(group) is str and not group.isdigit()
    ):
        texts = {key: text for key, cells in bulk.cells.items() if (text := text_of(cells[index]))}
        if fold(texts.get("group", "")) in _GROUP_HEADINGS:
            for key in (k for k, text in bulk.table.headings.items() if texts.get(k) != text):
                message = "This heading differs from the first one in its column: make them agree."
                bulk.report(ERROR, "conflict", message, index, key)
            dropped.add(index)
        elif texts.keys() == {"name"} and FOOTNOTE.match(texts["name"]):
            dropped.add(index)
        elif texts.keys() == {"name"} and not TOTAL.fullmatch(texts["name"]):
            message = "This row has only a name, so it was taken for a subheading: check that."
            bulk.report(WARNING, "subheading", message, index, "name")
            dropped.add(index)
    for index, name in enumerate(names):
        if (
            type(name) is str
            and ("tal" in (low := name.lower()) or "all " in low or "whole" in low)
            and TOTAL.fullmatch(name)
        ):
            if _group(groups[index]).value:
                message = "This row looks like a total, which would count twice: take it out."
                bulk.report(ERROR, "total-row", message, index, "name")
            else:
                dropped.add(index)
    bulk.drop(dropped)
    bulk.failed.clear()


def _check_identities(bulk: Bulk, names: list[str | None], codes: list[str | None]) -> None:
    for key, texts in (("name", names), ("code", codes)):
        for index in [i for i, text in enumerate(texts) if text and len(text) > _LONGEST[key]]:
            message = f"The {key} is over {_LONGEST[key]} characters: shorten it."
            bulk.report(ERROR, "too-long", message, index, key)
    if len(
        {(code or name or "").casefold() for name, code in zip(names, codes, strict=True)}
    ) == len(names):
        return
    first: dict[str, int] = {}
    for index, (name, code) in enumerate(zip(names, codes, strict=True)):
        if (identity := code or name) and first.setdefault(identity.casefold(), index) != index:
            row = bulk.numbers[first[identity.casefold()]] + 1
            message = f"“{identity[:80]}” is also in row {row}: give each employer one row."
            bulk.report(ERROR, "conflict", message, index, "code" if code else "name")


def _check_units(bulk: Bulk, payroll: list[float | None]) -> None:
    """Small pay in pounds, or any in thousands, is possible in £m one employer at a time."""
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
    names, codes = bulk.read("name", TEXT), bulk.read("code", TEXT)
    groups = bulk.each("group", _group)
    members, payroll = bulk.read("members", COUNT), bulk.read("payroll", PAYROLL)
    bulk.require("name", names, "This row names no employer: give its name.")
    bulk.require("group", groups, "The employer has no group: give 1, 2, 3 or 4.")
    bulk.require("members", members, "The employer has no number of members: give it, or 0.")
    _check_identities(bulk, names, codes)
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
