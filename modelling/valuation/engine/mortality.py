"""Rates of mortality: from a table, or from Gompertz's law fitted to four life expectancies."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from modelling.parameters import BadParameter

Array = NDArray[np.float64]

OLDEST = 130
# Room for anyone's age at any time in a projection.
AGES = np.arange(2 * OLDEST + 20)
EXPECTANCIES = ("pensioner_male", "pensioner_female", "future_male", "future_female")
# Ours: how fast the force of mortality rises with age, in the law and beyond a table's end.
_SLOPE, _SLOPE_BEYOND = 0.11, 0.09


@dataclass(frozen=True)
class Mortality:
    """For men and then women: rates by age in the valuation year, and their yearly improvement."""

    rates: Array
    improvement: Array
    youngest: int = 0

    def at(self, sex: Any, age: Any, years: Any, scale: Any = 1) -> Array:
        """For those who are this old, so many years from now."""
        base = self.rates[sex, age]
        moved = base * scale * (1 - self.improvement[sex]) ** years
        return np.where(base < 1, np.minimum(moved, 1), 1.0)

    def expectancy(self, sex: int, age_now: int, scale: float = 1) -> float:
        """At 65, for someone of this age today who lives that long."""
        ages = AGES[65 : OLDEST + 1]
        return float(np.cumprod(1 - self.at(sex, ages, ages - age_now, scale)).sum() + 0.5)

    def scale_for(self, sex: int, age_now: int, more_years: float) -> float:
        if not more_years:
            return 1
        wanted = self.expectancy(sex, age_now) + more_years
        return _solve(lambda scale: wanted - self.expectancy(sex, age_now, scale), 0.1, 10)


def _solve(rising: Callable[[float], float], low: float, high: float) -> float:
    for _ in range(32):
        middle = (low + high) / 2
        low, high = (low, middle) if rising(middle) > 0 else (middle, high)
    return (low + high) / 2


def from_table(
    youngest: int,
    tables: Sequence[Sequence[float]],
    scaling: Array,
    improvement: Array,
    years_old: int,
) -> Mortality:
    """A table that stops short of certain death is carried on, and no one outlives 130."""
    rates = np.ones((2, len(AGES)))
    for sex, table in enumerate(tables):
        last = youngest + len(table) - 1
        rates[sex, :youngest], rates[sex, youngest : last + 1] = table[0], table
        rates[sex, last:] = 1 - (1 - table[-1]) ** np.exp(_SLOPE_BEYOND * (AGES[last:] - last))
    rates[:, OLDEST:] = 1
    now = Mortality(rates, improvement).at(np.array([[0], [1]]), AGES, years_old, scaling[:, None])
    return Mortality(now, improvement, youngest)


def _law(force_at_65: Sequence[float], improvement: Sequence[float]) -> Mortality:
    rates = -np.expm1(-np.outer(force_at_65, np.exp(_SLOPE * (AGES - 65))))
    rates[:, OLDEST:] = 1
    return Mortality(rates, np.array(improvement))


def _fit(now: float, later: float) -> tuple[float, float]:
    def level(improvement: float) -> float:
        return _solve(lambda force: now - _law([force], [improvement]).expectancy(0, 65), 1e-5, 0.2)

    improvement = _solve(
        lambda rate: _law([level(rate)], [rate]).expectancy(0, 45) - later, -0.03, 0.05
    )
    if abs(_law([level(improvement)], [improvement]).expectancy(0, 45) - later) > 0.001:
        raise BadParameter(
            f"No mortality law gives life expectancies of {now} now and {later} in 20 years."
        )
    return level(improvement), improvement


def fitted(expectancies: Mapping[str, float]) -> Mortality:
    """The level gives today's pensioners their figure, and the improvement those now 45 theirs."""
    fits = [
        _fit(expectancies[f"pensioner_{sex}"], expectancies[f"future_{sex}"])
        for sex in ("male", "female")
    ]
    return _law(*zip(*fits, strict=True))
