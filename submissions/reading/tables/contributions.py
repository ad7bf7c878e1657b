"""The secondary contributions of an employer schedule or a rates and adjustments certificate."""

import re
from functools import partial
from typing import Any

from submissions.findings import ERROR
from submissions.reading.cells import Cell, text_of
from submissions.reading.problems import Problem
from submissions.reading.tables.bulk import Bulk
from submissions.reading.values import Value
from submissions.spec.items import Kind

YEARS = (1, 2, 3)
SECONDARY_RATE = Kind("% of pay", (-100, 200), fraction_below=0.2)
SECONDARY_CASH = Kind("£m", (-1_000, 1_000))
# Such as "7.1% less £2,600,000" or "2.5% of pay plus £12,000".
_RATE_AND_CASH = re.compile(
    r"(?P<rate>[^%£]+%)(?: of (?:pensionable )?pay(?:roll)?)?,?\s*"
    r"(?P<sign>plus|and|\+|less|minus|[-−–])\s*(?P<cash>\(?-?£.+)",
    re.IGNORECASE,
)
_NIL = ("nil", "none", "-", "–", "—")
# A certificate rounds each rate to a tenth of a point.
_ROUNDING = 0.1001


def _year_endings(year: int, valuation_year: int | None) -> list[str]:
    endings = [f" {year}", f" year {year}"]
    if valuation_year:
        first = valuation_year + year
        endings += [f" {first}/{(first + 1) % 100:02}", f" {first}/{first + 1}"]
    return endings


def contribution_headings(year: int, valuation_year: int | None) -> dict[str, list[str]]:
    dated = _year_endings(year, valuation_year)
    endings = [*dated, ""] if year == 1 else dated
    kinds = ("", " rate", " contribution", " contributions", " contribution rate")
    either = [f"secondary{kind}{ending}" for kind in kinds for ending in endings]
    either += [f"{ending.strip()} secondary{kind}" for kind in kinds for ending in dated[2:]]
    cash = [f"secondary {word}{ending}" for word in ("cash", "amount") for ending in endings]
    percent = [f"secondary {word}{end}" for word in ("percent", "percentage") for end in endings]
    return {
        f"secondary_either_{year}": either,
        f"secondary_cash_{year}": [*cash, *(f"{name} £" for name in either)],
        f"secondary_percent_{year}": [*percent, *(f"{name} %" for name in either)],
        f"total_rate_{year}": [f"total{kind}{ending}" for kind in kinds[1:] for ending in dated],
        f"year_alone_{year}": [ending.strip() for ending in dated[2:]],
    }


def _rate_in(bulk: Bulk, key: str, cell: Cell) -> Value:
    text = text_of(cell)
    both = _RATE_AND_CASH.fullmatch(text)
    if both:
        return bulk.value(both["rate"], SECONDARY_RATE, None)
    if "%" in text or ("£" not in text and bulk.table.units.get(key) == "%"):
        return bulk.value(cell, SECONDARY_RATE, bulk.table.units.get(key))
    return Value()


def _cash_in(bulk: Bulk, key: str, cell: Cell) -> Value:
    """A certificate may give some employers cash, some a rate and some both, in the one column."""
    text = text_of(cell)
    both = _RATE_AND_CASH.fullmatch(text)
    if both:
        value = bulk.value(both["cash"], SECONDARY_CASH, None)
        is_added = both["sign"].casefold() in ("plus", "and", "+")
        if isinstance(value.value, float) and not is_added:
            return value._replace(value=-value.value)
        return value
    if "%" in text or ("£" not in text and bulk.table.units.get(key) == "%"):
        return Value()
    if text.casefold() in _NIL:
        return Value(0.0)
    value = bulk.value(cell, SECONDARY_CASH, bulk.table.money_unit)
    if value.value and "£" not in text:
        message = f"{text} could be cash or a rate: add £ or %, here or in the heading."
        return Value(problem=Problem(ERROR, "wrong-unit", message))
    return value


def _merge(bulk: Bulk, key: str, held: list[Any], given: list[Any], rounding: float = 0) -> None:
    for index, value in enumerate(given):
        if value is None:
            continue
        if held[index] is None:
            held[index] = value
        elif abs(held[index] - value) > rounding:
            message = "Another column gives a different secondary contribution: make them agree."
            bulk.report(ERROR, "conflict", message, index, key)


def _less_primary(bulk: Bulk, key: str, totals: list[Any], primary: list[Any]) -> list[Any]:
    rates = []
    for index, (total, own) in enumerate(zip(totals, primary, strict=True)):
        if total is not None and own is None:
            message = "A total needs a primary rate beside it, to give the secondary one: add it."
            bulk.report(ERROR, "required", message, index, key)
        rates.append(None if total is None or own is None else round(total - own, 6))
    return rates


def _refuse_unnamed_rates(bulk: Bulk, key: str, rates: list[Any]) -> None:
    first = next((index for index, rate in enumerate(rates) if rate is not None), None)
    if first is not None:
        message = "This could be a secondary rate or a total one: say which in the heading."
        bulk.report(ERROR, "wrong-unit", message, first, key)


def read_secondary(bulk: Bulk, year: int, primary: list[Any]) -> dict[str, list[Any]]:
    cash = bulk.read(f"secondary_cash_{year}", SECONDARY_CASH)
    rates = bulk.read(f"secondary_percent_{year}", SECONDARY_RATE)
    for kind in ("secondary_either", "total_rate", "year_alone"):
        key = f"{kind}_{year}"
        if key not in bulk.cells:
            continue
        own_rates = bulk.each(key, partial(_rate_in, bulk, key))
        own_cash = bulk.each(key, partial(_cash_in, bulk, key))
        if kind == "total_rate":
            # Cash alone may be the whole contribution, so only that beside a rate is secondary.
            pairs = zip(own_cash, own_rates, strict=True)
            own_cash = [None if rate is None else amount for amount, rate in pairs]
            _merge(bulk, key, rates, _less_primary(bulk, key, own_rates, primary), _ROUNDING)
        elif kind == "year_alone":
            _refuse_unnamed_rates(bulk, key, own_rates)
        else:
            _merge(bulk, key, rates, own_rates)
        _merge(bulk, key, cash, own_cash)
    return {f"secondary_cash_{year}": cash, f"secondary_rate_{year}": rates}
