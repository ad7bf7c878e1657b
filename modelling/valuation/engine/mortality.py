"""Rates of mortality: from a table, or from Gompertz's law fitted to four life expectancies."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from modelling.parameters import BadParameter

Array = NDArray[np.float64]

OLDEST = 130
# Room for anyone's age at any time in a projection.
AGES = np.arange(2 * OLDEST + 20)
YEARS = OLDEST + 2
SEXES = ("male", "female")
EXPECTANCIES = ("pensioner_male", "pensioner_female", "future_male", "future_female")
# Assumed here: how fast the force of mortality rises with age, in the law and beyond a table's end.
_GOMPERTZ_SLOPE = 0.11
_SLOPE_BEYOND_TABLE = 0.09
# The ranges that are searched.
_SCALES = (0.1, 10)
_FORCES_AT_65 = (1e-5, 0.2)
_IMPROVEMENTS = (-0.03, 0.05)
# A search ends within this share of its range from the root.
_SHARE_OF_RANGE = 2e-10


@dataclass(frozen=True)
class Mortality:
    """For men and then women: rates by age in the valuation year, and their yearly improvement."""

    rates: Array
    improvement: Array
    youngest: int = 0
    # Where improvements vary: the multiple of today's rate, by sex, age and years from now.
    trend: Array | None = None

    def at(self, sex: Any, age: Any, years: Any, scale: Any = 1) -> Array:
        """The chance of dying within a year, for those who are this old so many years from now."""
        base_rate = self.rates[sex, age]
        improved_rate = base_rate * scale * (1 - self.improvement[sex]) ** years
        if self.trend is not None:
            improved_rate = improved_rate * self.trend[sex, age, years]
        # Certain death stays certain, whatever the scale or improvement.
        return np.where(base_rate < 1, np.minimum(improved_rate, 1), 1.0)

    def expectancy(self, sex: int, age_now: int, scale: float = 1) -> float:
        """Life expectancy at 65, for someone of this age today who lives that long."""
        ages = AGES[65 : OLDEST + 1]
        return float(np.cumprod(1 - self.at(sex, ages, ages - age_now, scale)).sum() + 0.5)

    def scale_for(self, sex: int, age_now: int, more_years: float) -> float:
        """The multiple of the rates that adds so many years to life expectancy at 65."""
        if not more_years:
            return 1
        wanted = self.expectancy(sex, age_now) + more_years
        return _solve(lambda scale: wanted - self.expectancy(sex, age_now, scale), *_SCALES)


def _solve(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where a rising function is nil, or the nearer end of the range if it never is."""
    from scipy.optimize import bisect

    if rising(low) >= 0:
        return low
    if rising(high) <= 0:
        return high
    # Another method or tolerance would move a valuation's payments in their ninth figure.
    return float(bisect(rising, low, high, xtol=(high - low) * _SHARE_OF_RANGE))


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
        rates[sex, :youngest] = table[0]
        rates[sex, youngest : last + 1] = table
        growth_in_force = np.exp(_SLOPE_BEYOND_TABLE * (AGES[last:] - last))
        rates[sex, last:] = 1 - (1 - table[-1]) ** growth_in_force
    rates[:, OLDEST:] = 1
    both_sexes = np.array([[0], [1]])
    rates_today = Mortality(rates, improvement).at(both_sexes, AGES, years_old, scaling[:, None])
    return Mortality(rates_today, improvement, youngest)


def _gompertz(force_at_65: Sequence[float], improvement: Sequence[float]) -> Mortality:
    rates = -np.expm1(-np.outer(force_at_65, np.exp(_GOMPERTZ_SLOPE * (AGES - 65))))
    rates[:, OLDEST:] = 1
    return Mortality(rates, np.array(improvement))


@lru_cache(maxsize=256)
def _fit(now: float, later: float) -> tuple[float, float]:
    """The force at 65 and the improvement that give these life expectancies, for one sex."""

    def expectancy(force: float, improvement: float, age_now: int) -> float:
        return _gompertz([force], [improvement]).expectancy(0, age_now)

    def force_for(improvement: float) -> float:
        """The force that gives those now 65 their life expectancy."""
        return _solve(lambda force: now - expectancy(force, improvement, 65), *_FORCES_AT_65)

    def excess_for_those_now_45(improvement: float) -> float:
        return expectancy(force_for(improvement), improvement, 45) - later

    improvement = _solve(excess_for_those_now_45, *_IMPROVEMENTS)
    if abs(excess_for_those_now_45(improvement)) > 0.001:
        raise BadParameter(
            f"No mortality law gives life expectancies of {now} now and {later} in 20 years: "
            "check both, or give a mortality table.",
            "mortality",
        )
    return force_for(improvement), improvement


def fitted(expectancies: Mapping[str, float]) -> Mortality:
    """Gompertz's law, fitted to each sex's life expectancies at 65 today and in 20 years."""
    fits = [_fit(expectancies[f"pensioner_{sex}"], expectancies[f"future_{sex}"]) for sex in SEXES]
    forces_at_65, improvements = zip(*fits, strict=True)
    return _gompertz(forces_at_65, improvements)
