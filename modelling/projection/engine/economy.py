"""Economic scenarios: Vasicek's mean-reverting process in yearly steps, with lognormal returns."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from measures.basis import Basis
from modelling.parameters import BadParameter, from_toml, number, only
from modelling.projection.engine.calibrations import DEFAULT
from modelling.projection.engine.plan import Plan
from modelling.projection.engine.run_off import YEARS

Array = NDArray[np.float64]


_REVERTING = {"drift": (-5, 5), "persistence": (0, 1), "volatility": (0, 3)}
_RETURN = {"median": (-5, 20), "volatility": (0, 40)}
_RANGES: dict[str, dict[str, tuple[int, int]]] = {
    "inflation": _REVERTING,
    "real_earnings": _REVERTING,
    "gilt_yield": {"start": (-2, 15), **_REVERTING, "volatility": (0, 2)},
    "return_seeking": _RETURN,
    "defensive": {**_RETURN, "duration": (0, 30)},
    "rpi_less_cpi": {
        **dict.fromkeys(("first", "last"), (-2, 3)),
        **dict.fromkeys(("first_year", "last_year"), (2000, 2100)),
    },
}
# In the order of the correlation matrix.
_RANDOM_VARIABLES = ("inflation", "real_earnings", "gilt_yield", "return_seeking", "defensive")


class Scenarios(NamedTuple):
    """Fractions, with a row for each year and a column for each scenario. A yield is at its end."""

    cpi: Array
    earnings: Array
    gilt_yield: Array
    return_seeking: Array
    defensive: Array


def _cholesky_factor(matrix: Any) -> Array:
    """A matrix whose product with its own transpose is the correlations."""
    rows = matrix if isinstance(matrix, list) else []
    if len(rows) != 5 or not all(isinstance(row, list) and len(row) == 5 for row in rows):
        raise BadParameter("“correlations.matrix” needs five rows of five numbers.")
    given = np.array([[number("correlations.matrix", cell, -1, 1) for cell in row] for row in rows])
    if not np.array_equal(given, given.T) or any(np.diag(given) != 1):
        raise BadParameter("The correlations must be symmetric, with 1 all down the diagonal.")
    if np.linalg.eigvalsh(given)[0] < -1e-10:
        raise BadParameter(
            "The correlations are not a valid matrix, since no variables could have them all at "
            "once: bring the largest nearer to 0.",
            "correlations",
        )
    # The small addition lets a singular matrix be factored too.
    return np.linalg.cholesky(given + 1e-9 * np.eye(5)).astype(np.float64)


@dataclass(frozen=True)
class Economy:
    values: dict[str, float]
    correlation_factor: Array

    @classmethod
    def read(cls, text: str = DEFAULT) -> "Economy":
        data = only("the parameters", from_toml(text), ["format", *_RANGES, "correlations"])
        number("format", data.get("format"), 1, 1)
        values = {}
        for group, ranges in _RANGES.items():
            table = only(group, data.get(group), ranges)
            for name, bounds in ranges.items():
                values[f"{group}.{name}"] = number(f"{group}.{name}", table.get(name), *bounds)
        if values["rpi_less_cpi.first_year"] >= values["rpi_less_cpi.last_year"]:
            name = "rpi_less_cpi.first_year"
            raise BadParameter(f"“{name}” must be before the last year.", name)
        correlations = only("correlations", data.get("correlations"), ["matrix"])
        return cls(values, _cholesky_factor(correlations.get("matrix")))

    def fraction(self, name: str) -> float:
        return self.values[name] / 100

    def rpi_less_cpi(self, first_year: int) -> Array:
        """The gap in each year, as a column. Assumed here: it falls in a straight line."""
        years = [self.values["rpi_less_cpi.first_year"], self.values["rpi_less_cpi.last_year"]]
        gaps = [self.values["rpi_less_cpi.first"], self.values["rpi_less_cpi.last"]]
        return np.interp(first_year + np.arange(YEARS), years, gaps)[:, None] / 100

    def _departures(self, name: str, shocks: Array) -> Array:
        """Turn yearly shocks, in place, into mean-reverting departures from the starting level."""
        persistence = self.values[f"{name}.persistence"]
        shocks += (1 - persistence) * self.fraction(f"{name}.drift")
        for year in range(1, YEARS):
            shocks[year] += persistence * shocks[year - 1]
        return shocks

    def _shocks(self, seed: int, block: int, count: int) -> Array:
        """By variable, year and scenario."""
        normals = np.random.default_rng([seed, block]).standard_normal((count, YEARS, 5))
        volatilities = np.array(
            [[self.fraction(f"{name}.volatility")] for name in _RANDOM_VARIABLES]
        )
        mixing = volatilities * self.correlation_factor
        shocks = np.empty((5, YEARS, count))
        # A product for each year lays the draws out afresh without a copy.
        np.matmul(mixing, normals.transpose(1, 2, 0), out=shocks.swapaxes(0, 1))
        return shocks

    def draw(self, basis: Basis, seed: int, block: int, count: int) -> Scenarios:
        """A block's scenarios depend only on the seed and the block, wherever it is drawn."""
        shocks = dict(zip(_RANDOM_VARIABLES, self._shocks(seed, block, count), strict=True))
        extra_inflation = self._departures("inflation", shocks["inflation"])
        extra_real_earnings = self._departures("real_earnings", shocks["real_earnings"])
        closing_yield_change = self._departures("gilt_yield", shocks["gilt_yield"])
        opening_yield_change = np.vstack([np.zeros(count), closing_yield_change[:-1]])
        # Defensive assets lose value as the yield rises during the year.
        rise_in_yield = closing_yield_change - opening_yield_change
        shocks["defensive"] -= self.values["defensive.duration"] * rise_in_yield

        def returns(asset: str) -> Array:
            """Lognormal about a median that moves with the yield at the start of the year."""
            growth: Array = shocks[asset]
            growth += opening_yield_change
            np.exp(growth, out=growth)
            growth *= 1 + self.fraction(f"{asset}.median")
            growth -= 1
            return growth

        # In place, since making new arrays takes longer than the arithmetic.
        earnings = np.add(extra_real_earnings, extra_inflation, out=extra_real_earnings)
        start_yield = self.fraction("gilt_yield.start")
        return Scenarios(
            cpi=np.add(extra_inflation, basis.pension_increases, out=extra_inflation),
            earnings=np.add(earnings, basis.earnings_growth, out=earnings),
            gilt_yield=np.add(closing_yield_change, start_yield, out=closing_yield_change),
            return_seeking=returns("return_seeking"),
            defensive=returns("defensive"),
        )


# Every block of a run asks for it.
_read_once = lru_cache(maxsize=8)(Economy.read)


def economy_of(plan: Plan) -> Economy:
    return _read_once(plan.choices.economy or DEFAULT)
