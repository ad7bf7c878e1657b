"""Economic scenarios: Vasicek's mean-reverting process in yearly steps, with lognormal returns."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from measures.basis import Basis
from modelling.parameters import BadParameter, from_toml, number, only

Array = NDArray[np.float64]

YEARS = 20
DEFAULT = Path(__file__).with_name("economy.toml").read_text(encoding="utf-8")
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
_SHOCKED = list(_RANGES)[:5]


class Scenarios(NamedTuple):
    """Fractions, with a row for each year and a column for each scenario. A yield is at its end."""

    cpi: Array
    earnings: Array
    gilt_yield: Array
    return_seeking: Array
    defensive: Array


def _root_of(matrix: Any) -> Array:
    """A matrix whose product with its own transpose is the correlations."""
    rows = matrix if isinstance(matrix, list) else []
    if [len(row) if isinstance(row, list) else 0 for row in rows] != [5] * 5:
        raise BadParameter("“correlations.matrix” needs five rows of five numbers.")
    given = np.array([[number("correlations.matrix", c, -1, 1) for c in row] for row in rows])
    if not np.array_equal(given, given.T) or any(np.diag(given) != 1):
        raise BadParameter("The correlations must be symmetric, with 1 all down the diagonal.")
    if np.linalg.eigvalsh(given)[0] < -1e-10:
        raise BadParameter(
            "The correlations are not a valid matrix, since no variables could have them all at "
            "once: bring the largest nearer to 0."
        )
    return np.linalg.cholesky(given + 1e-9 * np.eye(5)).astype(np.float64)


@dataclass(frozen=True)
class Economy:
    values: dict[str, float]
    root: Array

    @classmethod
    def read(cls, text: str = DEFAULT) -> "Economy":
        data = only("the parameters", from_toml(text), ["format", *_RANGES, "correlations"])
        number("format", data.get("format"), 1, 1)
        values = {
            f"{group}.{name}": number(f"{group}.{name}", table.get(name), *bounds)
            for group, ranges in _RANGES.items()
            for table in [only(group, data.get(group), ranges)]
            for name, bounds in ranges.items()
        }
        if values["rpi_less_cpi.first_year"] >= values["rpi_less_cpi.last_year"]:
            raise BadParameter("“rpi_less_cpi.first_year” must be before its last year.")
        correlations = only("correlations", data.get("correlations"), ["matrix"])
        return cls(values, _root_of(correlations.get("matrix")))

    def fraction(self, name: str) -> float:
        return self.values[name] / 100

    def rpi_less_cpi(self, first_year: int) -> Array:
        """For each year, as a column. That it falls in a straight line is ours."""
        held = [
            self.values[f"rpi_less_cpi.{n}"] for n in ("first_year", "last_year", "first", "last")
        ]
        return np.interp(first_year + np.arange(YEARS), held[:2], held[2:])[:, None] / 100

    def _departures(self, name: str, shocks: Array) -> Array:
        """From the starting level, in place."""
        kept = self.values[f"{name}.persistence"]
        shocks += (1 - kept) * self.fraction(f"{name}.drift")
        for year in range(1, YEARS):
            shocks[year] += kept * shocks[year - 1]
        return shocks

    def draw(self, basis: Basis, seed: int, block: int, count: int) -> Scenarios:
        """A block's scenarios depend only on the seed and the block, wherever it is drawn."""
        normals = np.random.default_rng([seed, block]).standard_normal((count, YEARS, 5))
        sizes = np.array([[self.fraction(f"{name}.volatility")] for name in _SHOCKED])
        shocks = ((sizes * self.root) @ normals.reshape(-1, 5).T).reshape(5, count, YEARS)
        prices, real_pay, yields, seeking, defensive = shocks.transpose(0, 2, 1).copy()
        prices = self._departures("inflation", prices)
        earnings = basis.earnings_growth + prices + self._departures("real_earnings", real_pay)
        yields = self._departures("gilt_yield", yields)
        opening = np.vstack([np.zeros(count), yields[:-1]])
        defensive -= self.values["defensive.duration"] * (yields - opening)
        return Scenarios(
            basis.pension_increases + prices,
            earnings,
            self.fraction("gilt_yield.start") + yields,
            (1 + self.fraction("return_seeking.median")) * np.exp(opening + seeking) - 1,
            (1 + self.fraction("defensive.median")) * np.exp(opening + defensive) - 1,
        )
