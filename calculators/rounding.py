"""Whether rounded parts could sum to a rounded total."""

from collections.abc import Sequence
from decimal import Decimal


def step_of(figures: Sequence[Decimal]) -> Decimal:
    """The unit of the last digit that any of them has."""
    return Decimal(1).scaleb(min(int(figure.as_tuple().exponent) for figure in figures))


def could_sum(parts: Sequence[Decimal], total: Decimal, step: Decimal | None = None) -> bool:
    """Each figure may be out by half a step, which is by default the unit of their last digit."""
    figures = [*parts, total]
    return abs(sum(parts) - total) <= len(figures) * (step or step_of(figures)) / 2
