from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from calculators import guarantee
from calculators.fields import as_json
from calculators.guarantee import OtherReading, Payments
from calculators.sheets.sheet import Sheet, plain, pounds, workings
from core.exhibits.charts import series
from core.exhibits.exhibit import Exhibit
from core.exhibits.table import Column, Table, Value

_CASES = {
    "first": "This is the agreement's first valuation, so nothing is due whatever the level.",
    "met": "It is at or above its target, so nothing is due.",
    "between": (
        "It meets only the previous target, so the current payment is due, or the amount that "
        "clears the shortfall if that is less."
    ),
    "below": "It is below both this target and the previous one, so the shortfall must be cleared.",
}


def _previous_level(inputs: Mapping[str, Any], earlier: Mapping[int, float]) -> Decimal | None:
    """As it was typed, or else the level at the valuation that the previous target is for."""
    typed: Decimal | None = inputs["previous_level"]
    target_years = [year for year in inputs["targets"] if year < inputs["year"]]
    if typed or not earlier or not target_years:
        return typed
    year = max(earlier)
    last_target_holds = year > max(inputs["targets"])
    if year == max(target_years) or last_target_holds:
        return Decimal(repr(earlier[year]))
    return None


def _other_reading_words(due: Payments, other: OtherReading) -> str:
    if other.monthly is None:
        outcome = "a payment would be due, which needs the bond yield to work out"
    elif other.monthly:
        outcome = f"the guarantor would pay {pounds(other.monthly)} a month"
    else:
        outcome = "the guarantor would pay nothing"
    side = "below" if due.case == "between" else "at or above"
    if other.previous_level is None:
        test = f"If that level was {side} {due.previous_target}%, then"
    else:
        test = f"That level was {other.previous_level:.1f}%, {side} {due.previous_target}%, so"
    return (
        "This follows the agreement's annex, which tests today's funding level against the "
        "previous target. Its table can also be read as testing the previous valuation's funding "
        f"level. {test} on that reading {outcome}."
    )


def _lines(inputs: Mapping[str, Any], due: Payments, other: OtherReading | None) -> Iterator[str]:
    period = f"a month, from a year after the valuation, for up to {inputs['years']} years"
    if due.monthly:
        yield f"The guarantor pays {pounds(due.monthly)} {period}."
    else:
        yield "The guarantor pays no contributions."
    yield (
        f"The fund is {due.actual:.1f}% funded in {due.year}, against a target of {due.target}%. "
        f"{_CASES[due.case]}"
    )
    if due.case == "between" and inputs["current_monthly"] is None:
        yield "No current payment was given, so it is taken as nil. If there is one, give it."
    if other:
        yield _other_reading_words(due, other)
    if inputs["expenses"]:
        yield f"Apart from that, expenses of {pounds(inputs['expenses'])} a year are due."
    if due.needs_gilts:
        yield "A level over 100% calls for the fund to be invested wholly in index-linked gilts."


def _steps(inputs: Mapping[str, Any], due: Payments) -> Iterator[tuple[str, str, str]]:
    assets = f"£{inputs['assets']:,}m"
    liabilities = f"£{inputs['liabilities']:,}m"
    yield "Actual funding level", f"{assets} ÷ {liabilities}", f"{due.actual:.2f}%"
    yield "Target", f"For {due.year}", f"{due.target}%"
    if due.previous_target:
        yield (
            "Previous target",
            "Compared with today's level, as in the agreement's examples",
            f"{due.previous_target}%",
        )
    yield (
        "Shortfall",
        f"{due.target}% × {liabilities} − {assets}, if more than nil",
        f"£{due.shortfall:,.3f}m",
    )
    if due.annuity and due.formula is not None:
        rate = inputs["bond_yield"]
        yield (
            "Annuity",
            f"The value of £1 a year, paid continuously for {inputs['years']} years, at {rate}%",
            f"{due.annuity:.4f}",
        )
        yield (
            "Monthly amount that clears the shortfall",
            f"£{due.shortfall:,.3f}m × {1 + rate / 100} ÷ (12 × {due.annuity:.4f})",
            pounds(due.formula),
        )
    if due.case == "between":
        yield "Current payment", "Each month", pounds(inputs["current_monthly"] or Decimal(0))
    yield "Due each month", _CASES[due.case], pounds(due.monthly)


def _levels(targets: Mapping[int, Decimal], actual: Mapping[int, float]) -> Exhibit:
    years = sorted({*targets, *actual})
    rows: list[list[Value]] = [
        [str(year), plain(targets.get(year)), actual.get(year)] for year in years
    ]
    points = [
        {"series": name, "year": year, "value": float(levels[year])}
        for name, levels in (("Target", targets), ("Actual", actual))
        for year in sorted(levels)
    ]
    table = Table(
        "Funding levels", [Column("Year"), Column("Target (%)", 1), Column("Actual (%)", 1)], rows
    )
    return Exhibit(
        "Actual against target", "", series.lines(points, "Funding level (%)", zero=False), table
    )


def _surplus(lines: guarantee.Lines, now: Decimal) -> Exhibit:
    rows = [(name, float(amount)) for name, amount in lines]
    closing = lines[-1][1]
    note = "The items sum to the change, allowing for rounding."
    if abs(closing - now) > max(Decimal("0.15"), abs(now) / 100):
        note += f" But the analysis ends at £{closing}m, and assets less liabilities are £{now}m."
    table = Table("Change in surplus", [Column("Item"), Column("£m", 1)], [[*row] for row in rows])
    return Exhibit("Change in surplus", note, series.waterfall(rows, "Surplus (£m)"), table)


def sheet(given: Mapping[str, Any], earlier: Mapping[int, float] = {}, fund: str = "") -> Sheet:
    """`earlier` has the actual levels at other valuations, for the chart."""
    inputs, due = guarantee.calculate(given)
    exhibits = [
        _levels(inputs["targets"], {**earlier, due.year: float(due.actual)}),
        workings("Workings", [*_steps(inputs, due)]),
    ]
    if inputs["surplus"]:
        exhibits.append(_surplus(inputs["surplus"], inputs["assets"] - inputs["liabilities"]))
    current_monthly = inputs["current_monthly"] or Decimal(0)
    other = guarantee.other_reading(due, current_monthly, _previous_level(inputs, earlier))
    data = due.to_data() | {
        "expenses": as_json(inputs["expenses"]),
        "other_reading": as_json(vars(other)) if other else None,
    }
    title = f"Funding guarantee: {fund}" if fund else "Funding guarantee"
    return Sheet(title, [*_lines(inputs, due, other)], exhibits, guarantee.AGREEMENT, data)
