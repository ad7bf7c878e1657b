"""Open fund (EW C.29-30)."""

from collections.abc import Iterator

from measures.measure import Aim, Measure
from measures.outcome import Flag, Reading
from measures.parameter import choice
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import Condition
from measures.working import Step, Working


def open_or_guaranteed(is_open: bool, has_guarantee: bool) -> Reading:
    return Reading(status="open" if is_open else "closed", passed=is_open or has_guarantee)


def open_fund(fund: Position, rules: Rules) -> Reading:
    """Whether the fund admits new members, or has a guarantee in their place (EW C.30)."""
    return open_or_guaranteed(fund.open, fund.guarantee)


def _flag_when_closed(rules: Rules) -> Flag:
    return Flag(rules.choice("open_fund.closed"))


def _conditions(rules: Rules) -> list[Condition]:
    return [Condition(_flag_when_closed(rules), "it is closed, with no guarantee", "closed")]


def _clause(result: Telling) -> str:
    if result.status == "open":
        return "it is open to new members"
    if result.flag is Flag.GREEN and _flag_when_closed(result.rules) is not Flag.GREEN:
        return "it has a guarantee, although it is closed to new members"
    if result.flag is Flag.GREEN:
        return "it is closed to new members, which this round does not flag"
    return "it is closed to new members and has no guarantee"


def _steps(working: Working) -> Iterator[Step]:
    admission = "open" if working.fund.open else "closed"
    guarantee = "guaranteed" if working.fund.guarantee else "not guaranteed"
    yield working.step(
        "Open fund", "open to new members, or else guaranteed", f"{admission}, {guarantee}"
    )


OPEN_FUND = Measure(
    key="open_fund",
    name="Open fund",
    aim=Aim.SOLVENCY,
    meaning="Whether new members can still join the fund.",
    unit="",
    inputs=("open", "guarantee"),
    judged_on=(),
    formula=open_fund,
    steps=_steps,
    clause=_clause,
    conditions=_conditions,
    flag_on_failure=_flag_when_closed,
    settings=(
        choice("open_fund.closed", "Flag when closed with no guarantee", "red", "amber", "green"),
    ),
    needs_active_members=False,
    has_status=True,
)
