"""GAD's reference file: one row a fund."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from funds.names import fold
from funds.reference import LABELS, MEMBER_GROUPS
from measures.register import MEASURES
from submissions.findings import ERROR, WARNING, Finding, Place, Refused
from submissions.reading.cells import Cell, text_of
from submissions.reading.formats import read_sheets
from submissions.reading.limits import Budget
from submissions.reading.tables.headed import FOOTNOTE, TOTAL, Table, find_table
from submissions.reading.values import Value, span, within
from submissions.returns import show
from submissions.spec.items import ACCRUAL_COST, ANSWER, ASSUMED_RATE, COUNT, FUND_SIZE, TEXT, Kind

KINDS = {
    "firm": TEXT,
    "open": ANSWER,
    "guarantee": ANSWER,
    "ranked": ANSWER,
    "shock_base": TEXT,
    "spending_power": Kind("£m", (0.1, 50_000), (10, 6_000)),
    "tax_raising_share": Kind("%", (0, 100), (20, 100), fraction_below=1.001),
    **dict.fromkeys(MEMBER_GROUPS, COUNT),
    "members_without_backing": COUNT,
    "benefits_paid": Kind("£m", (0, 10_000), (1, 2_000)),
    "expected_return": ASSUMED_RATE,
    "best_estimate_liabilities": FUND_SIZE,
    "best_estimate_employer_cost": replace(ACCRUAL_COST, usual=(5, 35)),
    "exempt": TEXT,
}
_HEADINGS = {"fund": ("fund name", "pension fund")} | {
    key: (LABELS.get(key, key),) for key in KINDS
}
_MEASURE_KEYS = {fold(name): key for key, each in MEASURES.items() for name in (key, each.name)}


@dataclass
class ReferenceRow:
    fund: str
    place: Place
    firm: str = ""
    # Only the columns that the file has, by the names of Reference's fields.
    values: dict[str, Any] = field(default_factory=dict)


def _shock_base(table: Table, number: int, value: object, seen: str) -> str:
    base = str(value or "spending").casefold()
    if base not in ("spending", "pay"):
        message = f"“{seen}” is not a base for the shocks: give spending or pay."
        table.report(ERROR, "unreadable", message, number, "shock_base", seen)
    return base


def _exempt_measures(table: Table, number: int, value: object, seen: str) -> tuple[str, ...]:
    """The keys of the measures that the cell lists, in the register's order."""
    exempt = set()
    for listed in re.split("[;,]", str(value or "")):
        name = listed.strip()
        if fold(name) in _MEASURE_KEYS:
            exempt.add(_MEASURE_KEYS[fold(name)])
        elif name:
            message = f"“{name}” is not a measure: choose from {', '.join(MEASURES)}."
            table.report(ERROR, "unknown-measure", message, number, "exempt", seen)
    return tuple(key for key in MEASURES if key in exempt)


def _value(table: Table, number: int, key: str, cell: Cell | None) -> Any:
    kind = KINDS[key]
    seen = ""
    read = Value()
    if cell is not None:
        seen = text_of(cell)
        read = table.read(number, key, cell, kind)
    value = read.value
    if kind is ANSWER:
        # A default here could turn a closed fund green.
        if value is None and not read.failed:
            table.report_missing(f"“{key}” needs an answer: give yes or no.", number, key, seen)
        return value == "yes"
    if key == "shock_base":
        return _shock_base(table, number, value, seen)
    if key == "exempt":
        return _exempt_measures(table, number, value, seen)
    if isinstance(value, int | float) and not within(value, kind.usual):
        message = (
            f"{show(value, kind)} is outside the usual {span(kind.usual, kind)} for “{key}”: "
            "check it."
        )
        table.report(WARNING, "unusual", message, number, key, seen)
    return value


def read_reference(
    data: bytes, file: str, required: tuple[str, ...] = ()
) -> tuple[list[ReferenceRow], list[Finding]]:
    table = find_table(read_sheets(data, file, Budget()), _HEADINGS, ("fund", *required))
    rows: dict[str, ReferenceRow] = {}
    for number, record in table.records():
        name = text_of(record.get("fund", ""))
        if TOTAL.fullmatch(name) or (len(record) == 1 and FOOTNOTE.match(name)):
            continue
        values = {
            key: _value(table, number, key, record.get(key))
            for key in table.columns
            if key != "fund"
        }
        if not name:
            table.report_missing("This row names no fund: give its name.", number, "fund")
        elif not fold(name):
            message = f"“{name[:80]}” has no letter or digit, so it is no fund's name: correct it."
            table.report(ERROR, "unreadable", message, number, "fund", name)
        elif fold(name) in rows:
            message = f"{name} is also in {rows[fold(name)].place}: keep one row for it."
            table.report(ERROR, "conflict", message, number, "fund", name)
        else:
            place = table.sheet.place(number, table.columns["fund"])
            rows[fold(name)] = ReferenceRow(name, place, values.pop("firm", None) or "", values)
    if not rows and not table.findings:
        raise Refused("no-rows", "The table has headings but no funds: add a row for each.")
    return list(rows.values()), table.findings
