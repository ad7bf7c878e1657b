"""A fictional fund's return three years earlier, worked back from its present one."""

import random
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from submissions.returns import Figure, FundReturn
from submissions.spec import CURRENT, ITEMS, PREVIOUS

# The fictional funds' liabilities and pay were about this share of today's.
_SMALLER = 0.87
_ONE_CYCLE = timedelta(days=1096)


def _set(figures: dict[str, Figure], key: str, value: float) -> None:
    figures[key] = replace(figures.get(key, Figure(None)), value=round(value, 1), step=0.1)


def _restate_position(figures: dict[str, Figure], present: FundReturn) -> None:
    """Each funding level goes back by the change that the present return reports."""
    for basis in ("sab", "local"):
        level = present.number(f"{basis}.funding_level")
        liabilities = figures.get(f"{basis}.liabilities", Figure(None)).number
        if level is None or liabilities is None:
            continue
        level -= present.number(f"{basis}.funding_level_change") or 0
        _set(figures, f"{basis}.funding_level", level)
        _set(figures, f"{basis}.assets", liabilities * level / 100)
        if f"{basis}.surplus" in figures:
            _set(figures, f"{basis}.surplus", liabilities * (level / 100 - 1))
        figures.pop(f"{basis}.funding_level_change", None)


def earlier_return(present: FundReturn) -> FundReturn:
    """What the present return gives for the previous valuation is kept, so the two agree."""
    figures = {}
    for (key, period), figure in present.figures.items():
        if period != CURRENT:
            continue
        if figure.number is not None and ITEMS[key].kind.is_money:
            figure = replace(figure, value=round(figure.number * _SMALLER, 2))
        figures[key] = present.get(key, PREVIOUS) or figure
    _restate_position(figures, present)
    if "report.date" in figures:
        dated = date.fromisoformat(str(figures["report.date"].value)) - _ONE_CYCLE
        figures["report.date"] = replace(figures["report.date"], value=dated.isoformat())
    earlier = FundReturn({(key, CURRENT): figure for key, figure in figures.items()})

    # Deficit reconciliation needs the valuation before that one too.
    for key in ("plan.deficit_end_year", "plan.horizon_end_year"):
        if key in figures:
            earlier.figures[key, PREVIOUS] = figures[key]
    rate = figures.get("contributions.average_employer_rate")
    if rate and rate.number is not None:
        change = random.Random(rate.number).uniform(-1, 1)
        was = replace(rate, value=round(rate.number + change, 1))
        earlier.figures["contributions.average_employer_rate", PREVIOUS] = was
    return earlier


def earlier_reference(values: Mapping[str, Any]) -> dict[str, Any]:
    earlier = dict(values)
    for name in ("spending_power", "benefits_paid", "best_estimate_liabilities"):
        if earlier.get(name):
            earlier[name] = round(earlier[name] * _SMALLER, 1)
    return earlier
