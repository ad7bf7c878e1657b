"""Funding level on the Scheme Advisory Board (SAB) basis (EW C.25-27).

Its flag rests on the other funds' levels, so `metrics.engine.ranks` gives it.
"""

from collections.abc import Iterator

from measures.inputs import need
from measures.measure import Aim, Measure, Rank
from measures.outcome import Flag, Reading
from measures.parameter import Parameter
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import Condition
from measures.working import Step, Working

AMBER_LOWEST = Parameter(
    "sab_funding_level.amber_lowest", "Lowest funds that are amber", "count", 1, 50, may_be_off=True
)


def sab_funding_level(fund: Position, rules: Rules) -> Reading:
    """Market value of assets over liabilities on the SAB basis (EW C.25)."""
    assets, liabilities = need(fund.assets, fund.sab_liabilities)
    return Reading(100 * assets / liabilities)


def _conditions(rules: Rules) -> list[Condition]:
    lowest = rules.limit(AMBER_LOWEST.key)
    if lowest is None:
        return []
    when = f"it is among the {lowest:g} lowest ranked funds"
    return [Condition(Flag.AMBER, when, "amber_lowest")]


def _clause(result: Telling) -> str:
    level = f"its assets are {result.amount} on the SAB basis"
    lowest = result.rules.limit(AMBER_LOWEST.key)
    if lowest is None:
        return level
    place = "among" if result.flag is Flag.AMBER else "not among"
    return f"{level}, which is {place} the {lowest:g} lowest"


def _steps(working: Working) -> Iterator[Step]:
    yield working.step(
        "SAB funding level", "assets ÷ SAB liabilities", "{assets} ÷ {sab_liabilities}"
    )


SAB_FUNDING_LEVEL = Measure(
    key="sab_funding_level",
    name="SAB funding level",
    aim=Aim.SOLVENCY,
    meaning="Assets against liabilities, on the standard basis of the Scheme Advisory Board (SAB).",
    unit="%",
    inputs=("assets", "sab_liabilities"),
    formula=sab_funding_level,
    steps=_steps,
    method=(
        "Market value of assets ÷ liabilities on the SAB basis. The funds are then ranked. Funds "
        "with the same level share a rank, and so a flag."
    ),
    clause=_clause,
    per="of liabilities",
    bar_range=(70, 150),
    conditions=_conditions,
    settings=(AMBER_LOWEST,),
    rank=Rank.HIGHEST_FIRST,
    needs_active_members=False,
    comparison_edges=(90, 100, 110, 120, 130, 140, 150),
)
