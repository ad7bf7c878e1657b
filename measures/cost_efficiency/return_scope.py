"""Return scope (EW D.30-33, S D.24-26)."""

from collections.abc import Iterator

from measures.cost_efficiency.required_return import REQUIRED_RETURN, required_percent
from measures.inputs import need
from measures.measure import Aim, Measure, Rank
from measures.outcome import Flag, NotAssessed, Reading
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import Side, Threshold
from measures.working import Step, Working


def return_scope(fund: Position, rules: Rules) -> Reading:
    """The return expected of the fund's assets, less the return required (EW D.31)."""
    try:
        required = required_percent(fund, rules)
    except NotAssessed as gap:
        # So that the fund is told of everything that is missing at once.
        missing = dict.fromkeys(gap.missing + fund.expected_return.missing)
        raise NotAssessed(tuple(missing), gap.reason) from None
    (expected,) = need(fund.expected_return)
    return Reading(100 * expected - required)


def _clause(result: Telling) -> str:
    if result.is_negative:
        return f"its assets are expected to earn {result.size} less than it needs"
    return f"its assets are expected to earn only {result.size} more than it needs"


def _steps(working: Working) -> Iterator[Step]:
    yield from REQUIRED_RETURN.steps(working)
    yield working.step(
        "Return scope", "expected return − required return", "{expected_return} − {required}"
    )


RETURN_SCOPE = Measure(
    key="return_scope",
    name="Return scope",
    aim=Aim.COST_EFFICIENCY,
    meaning="How far the expected investment return exceeds the return that is needed.",
    unit="%",
    inputs=(*REQUIRED_RETURN.inputs, "expected_return"),
    formula=return_scope,
    steps=_steps,
    clause=_clause,
    per="a year",
    bar_range=(-1, 2.5),
    thresholds=(
        Threshold(Flag.AMBER, Side.BELOW, "% pa", may_be_negative=True),
        Threshold(Flag.RED, Side.BELOW, "% pa", may_be_negative=True),
    ),
    rank=Rank.HIGHEST_FIRST,
    comparison_edges=(0, 0.5, 1, 1.5, 2, 2.5, 3),
)
