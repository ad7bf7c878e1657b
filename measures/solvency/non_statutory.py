"""Non-statutory members (EW C.31-35)."""

from collections.abc import Iterator

from measures.inputs import need
from measures.measure import Aim, Measure
from measures.outcome import Flag, Reading
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import Side, Threshold
from measures.working import Step, Working


def non_statutory(fund: Position, rules: Rules) -> Reading:
    """Members whose employer has no tax-raising powers or statutory backing (EW C.31-34)."""
    (share,) = need(fund.non_statutory_share)
    return Reading(100 * share)


def _clause(result: Telling) -> str:
    return f"{result.amount} have employers with no tax-raising power or statutory backing"


def _steps(working: Working) -> Iterator[Step]:
    name = "Non-statutory share"
    formula = "members whose employer has no tax-raising power or statutory backing ÷ all members"
    counts = {each.key: float(each.value) for each in working.fund.non_statutory_share.given}
    groups = [count for key, count in counts.items() if key.startswith("members_group")]
    if not groups:
        yield working.step(name, formula, "{non_statutory_share}")
        return
    without_backing = counts.get("members_without_backing", sum(groups[2:]))
    yield working.step(
        name,
        formula,
        f"{without_backing:,.0f} ÷ {sum(groups):,.0f}",
        ours=(
            "Paragraph C.34 of GAD's 2022 review names groups 1 and 2. We read it as groups 3 "
            "and 4, as its title and results show."
        ),
    )


NON_STATUTORY = Measure(
    key="non_statutory",
    name="Non-statutory members",
    aim=Aim.SOLVENCY,
    meaning="Members whose employers have no tax-raising power or statutory backing.",
    unit="%",
    inputs=("non_statutory_share",),
    formula=non_statutory,
    steps=_steps,
    clause=_clause,
    per="of members",
    bar_range=(0, 60),
    thresholds=(Threshold(Flag.AMBER, Side.FROM, "%"), Threshold(Flag.RED, Side.OVER, "%")),
    needs_active_members=False,
)
