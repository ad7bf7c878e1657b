"""Deficit period (EW D.11-14, S D.8-11).

GAD ranks it after every fund in surplus, which `metrics.engine.ranks.deficit_period_ranks` does.
"""

from collections.abc import Iterator

from measures.cost_efficiency.periods import PERIOD_INPUTS, period_steps, years_to_pay
from measures.inputs import need
from measures.measure import FIRST, LAST, Aim, Measure
from measures.outcome import DEFICIT, SURPLUS, Flag, Reading
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import Condition, Side, Threshold
from measures.working import Step, Working


def deficit_period(fund: Position, rules: Rules) -> Reading:
    """Years for contributions above the cost of accrual to clear the deficit (EW D.13)."""
    if fund.is_in_surplus():
        return Reading(status=SURPLUS)
    rate, cost = need(fund.employer_rate, fund.employer_cost)
    return Reading(years_to_pay(fund.deficit(), rate - cost, fund, rules), DEFICIT)


def _conditions(rules: Rules) -> list[Condition]:
    return [Condition(Flag.RED, "the deficit is never paid off")]


def _clause(result: Telling) -> str:
    if result.value is None:
        return "its contributions would never clear its deficit"
    return f"its contributions would take {result.amount} to clear its deficit"


def _steps(working: Working) -> Iterator[Step]:
    yield working.deficit_step()
    if not working.fund.is_in_surplus():
        yield from period_steps(
            working,
            "Deficit period",
            "deficit",
            higher="employer_rate",
            lower="employer_cost",
            ours="We read an increase in deficit as one relative to payroll.",
        )


DEFICIT_PERIOD = Measure(
    key="deficit_period",
    name="Deficit period",
    aim=Aim.COST_EFFICIENCY,
    meaning="How long today's contributions would take to clear the deficit, on best estimates.",
    unit="years",
    inputs=PERIOD_INPUTS,
    formula=deficit_period,
    steps=_steps,
    clause=_clause,
    bar_range=(0, 40),
    thresholds=(Threshold(Flag.AMBER, Side.FROM, "years"),),
    conditions=_conditions,
    is_green_in_surplus=True,
    has_status=True,
    words_without_number={DEFICIT: "Never paid off"},
    order_without_number={SURPLUS: FIRST, DEFICIT: LAST},
    printed_decimals=0,
)
