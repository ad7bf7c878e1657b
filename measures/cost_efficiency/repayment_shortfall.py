"""Repayment shortfall (EW D.22-28, S D.16-20)."""

from collections.abc import Iterator

from measures.basis import standard_annuity
from measures.cost_efficiency.periods import PERIOD_INPUTS
from measures.inputs import need
from measures.measure import LAST, Aim, Measure
from measures.outcome import DEFICIT, SURPLUS, Flag, Reading
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import Side, Threshold
from measures.working import Step, Working


def repayment_shortfall(fund: Position, rules: Rules) -> Reading:
    """Contributions above the cost of accrual, less those that clear the deficit (EW D.25)."""
    if fund.is_in_surplus():
        return Reading(status=SURPLUS)
    rate, cost, pay = need(fund.employer_rate, fund.employer_cost, fund.pay)
    spare = rate - cost
    needed = fund.deficit() / (standard_annuity(rules) * pay)
    return Reading(100 * (spare - needed), DEFICIT)


def _clause(result: Telling) -> str:
    side = "below" if result.is_negative else "above"
    return (
        f"its contributions are {result.size} {side} those needed to clear its deficit in "
        f"{result.standard_period}"
    )


def _steps(working: Working) -> Iterator[Step]:
    yield working.deficit_step()
    if working.fund.is_in_surplus():
        return
    yield from working.annuity_steps()
    yield working.step(
        "Repayment shortfall",
        "(employer rate − best estimate employer cost) − deficit ÷ (annuity × pay)",
        "({employer_rate} − {employer_cost}) − {deficit} ÷ ({annuity} × {pay})",
    )


REPAYMENT_SHORTFALL = Measure(
    key="repayment_shortfall",
    name="Repayment shortfall",
    aim=Aim.COST_EFFICIENCY,
    meaning="Contributions paid, less those needed to clear the deficit in {years} years.",
    unit="%",
    inputs=PERIOD_INPUTS,
    formula=repayment_shortfall,
    steps=_steps,
    clause=_clause,
    per="of pay",
    bar_range=(-6, 9),
    thresholds=(
        Threshold(Flag.AMBER, Side.UP_TO, "% of pay", may_be_negative=True),
        Threshold(Flag.RED, Side.BELOW, "% of pay", may_be_negative=True),
    ),
    is_green_in_surplus=True,
    has_status=True,
    order_without_number={SURPLUS: LAST},
)
