"""Retaining a large surplus (proposed in EW D.41-43).

It rests on the other funds' figures, so `metrics.engine.screen` says which funds are listed.
"""

from collections.abc import Iterator

from measures.inputs import need
from measures.measure import Aim, Measure
from measures.outcome import Reading
from measures.position import Position
from measures.rules import Rules
from measures.working import Step, Working, money

_LOCAL = ("local.assets", "local.liabilities")


def large_surplus(fund: Position, rules: Rules) -> Reading:
    """The local funding level, with the two other figures on which funds are compared."""
    local_assets, local_liabilities, assets, liabilities, rate = need(
        *map(fund.item, _LOCAL), fund.assets, fund.sab_liabilities, fund.employer_rate
    )
    local_level = 100 * local_assets / local_liabilities
    return Reading(local_level, compared=(100 * assets / liabilities, local_level, 100 * rate))


def _steps(working: Working) -> Iterator[Step]:
    assets, liabilities = need(*map(working.fund.item, _LOCAL))
    yield working.step(
        "Local funding level", "assets ÷ liabilities", f"{money(assets)} ÷ {money(liabilities)}"
    )


LARGE_SURPLUS = Measure(
    key="large_surplus",
    name="Large surplus",
    aim=Aim.COST_EFFICIENCY,
    meaning="Whether the fund is so well funded that it may be keeping too much of its surplus.",
    unit="%",
    per="funded locally",
    inputs=(*_LOCAL, "assets", "sab_liabilities", "employer_rate"),
    formula=large_surplus,
    steps=_steps,
    method=(
        "A fund is listed if it is among the best funded on either basis, or is well funded on "
        "both and pays high contributions. Only a reviewer can then give it a flag."
    ),
    bar_range=(80, 220),
    is_a_screen=True,
    is_added_later=True,
)
