from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from calculators import cost_control
from calculators.cost_control import WIDTH, Test
from calculators.fields import read
from calculators.sheets.sheet import Sheet, plain, workings
from core.exhibits.charts import series
from core.exhibits.exhibit import Exhibit
from core.exhibits.table import Column, Table, Value

METHOD = (
    "the method in Appendices A and D of GAD's valuation of the Firefighters' Pension Schemes "
    "(Scotland) as at 31 March 2020"
)
_PLACES = {"floor": "below the floor", "ceiling": "above the ceiling", None: "inside the corridor"}
Sensitivity = tuple[str, Decimal, Decimal, Decimal | None]


def shown(rate: Decimal) -> str:
    """To one place, unless that would hide which side of an edge it is on."""
    if rate == round(rate, 1):
        return f"{rate:z.1f}"
    if round(rate, 2) != round(rate, 1):
        return f"{rate:z.2f}"
    return f"{rate:z.4f}"


def lines(test: Test) -> list[str]:
    costs = (
        f"The core cost is {shown(test.core)}% of pay, {_PLACES[test.side(test.core)]}. "
        f"The economic cost is {shown(test.economic)}%, {_PLACES[test.side(test.economic)]}. "
        f"It is a breach only if both are below {test.cap - WIDTH}%, or both are above "
        f"{test.cap + WIDTH}%."
    )
    if not test.breach:
        return ["There is no breach of the cost control mechanism.", costs]
    return [
        f"The {test.breach} of the cost control corridor is breached.",
        costs,
        f"A change of {test.cap - test.core:+.2f}% of pay returns the core cost to the cap, "
        f"and one of {test.cap - test.economic:+.2f}% returns the economic cost.",
    ]


def _corridor(test: Test, rows: Sequence[tuple[str, Decimal, Decimal | None]]) -> Any:
    points = [
        {"name": name, "series": kind, "value": float(cost)}
        for name, *costs in rows
        for kind, cost in zip(("Core", "Economic"), costs, strict=True)
        if cost is not None
    ]
    return series.corridor(points, float(test.cap), float(WIDTH), "Cost (% of pay)")


def exhibit(test: Test) -> Exhibit:
    future, members = shown(test.future_cost), shown(test.member_yield)
    steps = [
        (
            "Core cost",
            f"Future service cost of {future}%, plus past service cost of {test.core_past:.2f}%, "
            f"less members' {members}% and the immunity adjustment of {test.immunity}%",
            f"{shown(test.core)}%",
        ),
        (
            "Economic cost",
            f"Future service cost of {future}%, plus past service cost of "
            f"{test.economic_past:.2f}%, less members' {members}%",
            f"{shown(test.economic)}%",
        ),
        ("Floor", f"The cap of {test.cap}%, less {WIDTH}%", f"{test.cap - WIDTH}%"),
        ("Ceiling", f"The cap of {test.cap}%, plus {WIDTH}%", f"{test.cap + WIDTH}%"),
    ]
    chart = _corridor(test, [("This valuation", test.core, test.economic)])
    return workings("Cost control", steps)._replace(
        chart=chart,
        note="The band is the corridor, and the line is the cap. All are percentages of pay.",
    )


def _is_breach(test: Test, core: Decimal, economic: Decimal | None) -> str:
    side = test.side(core)
    if not side:
        return "No"
    if economic is None:
        return "Not known"
    return "Yes" if side == test.side(economic) else "No"


def sensitivities(test: Test, rate: Decimal, given: Sequence[Sensitivity]) -> Exhibit:
    costs = []
    rows: list[list[Value]] = []
    for name, rate_change, core_change, economic_change in given:
        core = test.core + core_change
        economic = None if economic_change is None else test.economic + economic_change
        costs.append((name, core, economic))
        place = _PLACES[test.side(core)].capitalize()
        breach = _is_breach(test, core, economic)
        rows.append([name, plain(rate + rate_change), plain(core), place, plain(economic), breach])
    columns = [
        Column("Change of assumption"),
        Column("Employer rate (%)", 1),
        Column("Core cost (%)", 1),
        Column("Core cost is"),
        Column("Economic cost (%)", 1),
        Column("Breach"),
    ]
    note = (
        "Each change is made alone, and the costs are percentages of pay. Where the change in the "
        "economic cost is not given, a breach cannot be ruled out."
    )
    return Exhibit(
        "Sensitivities", note, _corridor(test, costs), Table("Sensitivities", columns, rows)
    )


def sheet(given: Mapping[str, Any]) -> Sheet:
    test = Test(**read(cost_control.FIELDS, given))
    return Sheet("Cost control test", lines(test), [exhibit(test)], METHOD, test.to_data())
