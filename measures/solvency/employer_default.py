"""Employer default (EW C.45-53)."""

from collections.abc import Iterator

from measures.basis import standard_annuity
from measures.inputs import need
from measures.measure import FIRST, Aim, Measure
from measures.outcome import DEFICIT, SURPLUS, Flag, Reading
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import Base, Side, Threshold
from measures.working import Step, Working


def employer_default(fund: Position, rules: Rules) -> Reading:
    """The yearly cost of taking on the non-statutory employers' deficit (EW C.49-51)."""
    if fund.is_in_surplus():
        return Reading(status=SURPLUS)
    share, resources = need(fund.non_statutory_share, fund.shock_base)
    return Reading(100 * fund.deficit() * share / (standard_annuity(rules) * resources), DEFICIT)


def _clause(result: Telling) -> str:
    return f"the failure of its employers with no backing would cost {result.amount} each year"


def _steps(working: Working) -> Iterator[Step]:
    yield working.deficit_step()
    if working.fund.is_in_surplus():
        return
    yield from working.annuity_steps()
    yield working.step(
        "Employer default",
        f"deficit × non-statutory share ÷ (annuity × {working.base_name})",
        "{deficit} × {non_statutory_share} ÷ ({annuity} × {base})",
    )


EMPLOYER_DEFAULT = Measure(
    key="employer_default",
    name="Employer default",
    aim=Aim.SOLVENCY,
    meaning="The extra yearly cost to the other employers if all those with no backing failed.",
    unit="%",
    inputs=("assets", "liabilities", "non_statutory_share", "spending_power"),
    inputs_on_pay=("assets", "liabilities", "non_statutory_share", "pay"),
    formula=employer_default,
    steps=_steps,
    clause=_clause,
    bar_range=(0, 5),
    thresholds=(
        Threshold(Flag.AMBER, Side.OVER, "%", Base.SPENDING_POWER),
        Threshold(Flag.AMBER, Side.OVER, "%", Base.PAY),
    ),
    is_green_in_surplus=True,
    has_status=True,
    order_without_number={SURPLUS: FIRST},
)
