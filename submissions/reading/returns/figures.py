"""The last stage: a row's values, parsed as the item that it was matched to."""

import re
from collections.abc import Iterator
from dataclasses import replace

from submissions.findings import ERROR, WARNING, Finding
from submissions.reading.problems import WordsForAFigure
from submissions.reading.text_shapes import is_figure
from submissions.reading.units import MONEY, undeclared_unit
from submissions.reading.values import Value, read_value
from submissions.returns import Figure, FundReturn
from submissions.source_rows import SourceRow, SourceValue
from submissions.spec import ITEMS, name_of
from submissions.spec.flag_inputs import feeds_a_flag

_DEFICIT = re.compile(r"\b(deficit|shortfall|deficiency)\b", re.IGNORECASE)
_SURPLUS = re.compile(r"(\(\s*)?\b(surplus|excess)\b", re.IGNORECASE)


def _signed(amount: float, label: str) -> float:
    """A row called "Deficit" or "Deficit (surplus)" gives the surplus with its sign turned."""
    deficit, surplus = _DEFICIT.search(label), _SURPLUS.search(label)
    if deficit and not surplus:
        return -abs(amount) + 0.0
    if deficit and surplus and deficit.start() < surplus.start() and surplus[1]:
        return -amount + 0.0
    return amount


def _unit_for(row: SourceRow, value: SourceValue, key: str) -> str | None:
    if row.unit is None and ITEMS[key].kind.is_money and value.wider_unit in MONEY:
        return value.wider_unit
    return row.unit


def read_cell(row: SourceRow, value: SourceValue, key: str) -> Value:
    kind = ITEMS[key].kind
    parsed = read_value(value.cell, kind, _unit_for(row, value, key), row.decimal_commas)
    if key.endswith(".surplus") and isinstance(parsed.value, float):
        return parsed._replace(value=_signed(parsed.value, row.label))
    return parsed


def _unit_findings(row: SourceRow, value: SourceValue, key: str) -> Iterator[Finding]:
    if not ITEMS[key].kind.is_money:
        return
    if row.unit == "£m" and value.wider_unit in MONEY and value.wider_unit != row.unit:
        message = (
            f"“{name_of(key, value.period)}” is in £m by its row but in {value.wider_unit} by its "
            "heading: make them agree."
        )
        yield Finding(ERROR, "wrong-unit", message, value.place, key, value.period, value.seen)
    if row.unit is None and row.odd_unit and not is_figure(row.odd_unit.text):
        stated, place = row.odd_unit.text[:80], row.odd_unit.place
        message = f"“{stated}” is not a unit of money that is known: give £, £000, £m or £bn."
        yield Finding(ERROR, "wrong-unit", message, place, key, value.period, stated)
    if row.unit_note and _unit_for(row, value, key) is None:
        yield undeclared_unit(*row.unit_note)


def _figure_in_unit_column(row: SourceRow, key: str) -> Iterator[Finding]:
    if row.odd_unit and is_figure(row.odd_unit.text) and any(map(str.isdigit, row.odd_unit.text)):
        message = (
            "This figure is in the column for units, so it was not read: move it under its "
            "valuation."
        )
        seen, place = row.odd_unit
        yield Finding(WARNING, "unread-column", message, place, key, seen=seen)


def _value_finding(value: SourceValue, parsed: Value, key: str) -> Iterator[Finding]:
    if parsed.problem is None:
        return
    finding = Finding(*parsed.problem, value.place, key, value.period, value.seen)
    if isinstance(parsed.problem, WordsForAFigure) and not feeds_a_flag(key):
        message = f"{finding.message} No flag depends on it, so it was left out."
        finding = replace(finding, severity=WARNING, message=message)
    yield finding


def figures_in(row: SourceRow, keys: tuple[str, ...], origin: str = "", by: str = "") -> FundReturn:
    """The row's figures as these items, with whatever is wrong with them."""
    read = FundReturn()
    for key in keys:
        read.findings += _figure_in_unit_column(row, key)
        for value in row.values:
            parsed = read_cell(row, value, key)
            read.findings += _unit_findings(row, value, key)
            read.findings += _value_finding(value, parsed, key)
            not_applicable = parsed.value is None and not parsed.failed
            figure = Figure(
                parsed.value, not_applicable, parsed.step, value.seen, value.place, origin, by
            )
            read.add(key, value.period, figure)
    return read
