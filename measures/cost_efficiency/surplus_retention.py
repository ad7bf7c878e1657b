"""Surplus retention (S D.21-22, and proposed in EW D.38-40)."""

from collections.abc import Iterator

from measures.cost_efficiency.periods import PERIOD_INPUTS, period_steps, years_to_pay
from measures.inputs import need
from measures.measure import LAST, Aim, Measure
from measures.outcome import SURPLUS, Flag, NotApplicable, Reading
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import Side, Threshold
from measures.working import Step, Working


def surplus_retention(fund: Position, rules: Rules) -> Reading:
    """Years for contributions below the cost of accrual to use up the surplus (S D.21)."""
    if not fund.is_in_surplus():
        raise NotApplicable("The fund is in deficit on the best estimate basis.")
    rate, cost = need(fund.employer_rate, fund.employer_cost)
    surplus = abs(fund.deficit())
    return Reading(years_to_pay(surplus, cost - rate, fund, rules), SURPLUS)


def _clause(result: Telling) -> str:
    if result.value is None:
        return "its contributions would never use up its surplus"
    return f"its contributions would use up its surplus in {result.amount}"


def _steps(working: Working) -> Iterator[Step]:
    yield working.deficit_step()
    if working.fund.is_in_surplus():
        yield from period_steps(
            working, "Surplus retention", "surplus", higher="employer_cost", lower="employer_rate"
        )


SURPLUS_RETENTION = Measure(
    key="surplus_retention",
    name="Surplus retention",
    aim=Aim.COST_EFFICIENCY,
    meaning="How long the surplus would last at today's contributions, on best estimates.",
    unit="years",
    inputs=PERIOD_INPUTS,
    formula=surplus_retention,
    steps=_steps,
    clause=_clause,
    bar_range=(0, 60),
    thresholds=(Threshold(Flag.AMBER, Side.UP_TO, "years"),),
    has_status=True,
    words_without_number={SURPLUS: "Not used up"},
    order_without_number={SURPLUS: LAST},
)
