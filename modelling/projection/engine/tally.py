"""Outcomes counted in fine bands, so that memory does not grow and a run's parts can be added."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from modelling.projection.engine.economy import Array

Places = NDArray[np.intp]

# A band is a two-thousandth of one plus the value: 0.1 of a point at a funding level of 100%.
_FINENESS, BANDS = 2000, 12_000
# The length of a year's totals.
ROW = 2 * BANDS + 2
PERCENTILES = (5, 25, 50, 75, 95)
_EVERY_YEAR = slice(None)


class Tally:
    """For each year: a count and a sum in each band, a sum of squares, and a count of events.

    An event is an outcome whose chance is reported, such as a deficit.
    """

    def __init__(self, years: int, lowest: float = 0) -> None:
        self.lowest = lowest
        # One array, so that it can be stored and added whole. The others are views of it.
        self.totals = np.zeros((years, ROW))
        self.counts = self.totals[:, :BANDS]
        self.sums = self.totals[:, BANDS:-2]
        self.sums_of_squares = self.totals[:, -2]
        self.event_counts = self.totals[:, -1]
        self._row_starts = np.arange(years)[:, None] * ROW
        # For each year. The bands above it are never read, so their memory is never taken up.
        self._highest_band = np.zeros(years, np.intp)

    def add(self, values: Array, events: Any = None, years: slice = _EVERY_YEAR) -> None:
        """`values` and `events` have a row for each of these years."""
        above_lowest = values - self.lowest if self.lowest else values
        place = above_lowest.astype(np.float32)
        np.log1p(place.clip(0, np.inf, out=place), out=place)
        place *= _FINENESS
        cells = place.clip(0, BANDS - 1, out=place).astype(np.intp)
        self._highest_band[years] = np.maximum(self._highest_band[years], cells.max(axis=1))
        cells += self._row_starts[years]
        flat = self.totals.reshape(-1)
        np.add.at(flat, cells.ravel(), 1.0)
        np.add.at(flat[BANDS:], cells.ravel(), values.ravel())
        self.sums_of_squares[years] += np.vecdot(values, values)
        if events is not None:
            # Counting eight at a time is several times as fast as `count_nonzero` by row.
            self.event_counts[years] += np.bitwise_count(np.packbits(events, axis=1)).sum(axis=1)

    def _bands_used(self, year: int) -> Places:
        return np.flatnonzero(self.counts[year, : self._highest_band[year] + 1] != 0)

    def sparse(self, year: int) -> tuple[Places, Array]:
        """The places in a year's row of the totals that are in use, and what they hold."""
        bands = self._bands_used(year)
        places = np.concatenate([bands, BANDS + bands, [2 * BANDS, 2 * BANDS + 1]])
        return places, self.totals[year, places]

    def add_sparse(self, year: int, places: Places, values: Array) -> None:
        self.totals[year, places] += values
        highest_band = places[places < BANDS].max(initial=0)
        self._highest_band[year] = max(self._highest_band[year], highest_band)

    def summary(self, year: int) -> dict[str, float]:
        """In percentages. A percentile is the mean of its band, so one shared value is exact."""
        used = self._bands_used(year)
        counts, sums = self.counts[year, used], self.sums[year, used]
        cumulative_counts = np.cumsum(counts)
        scenarios = cumulative_counts[-1]

        def quantile(share: float) -> float:
            rank = min(max(share * scenarios, 0.5), scenarios)
            band = cumulative_counts.searchsorted(rank)
            return float(100 * sums[band] / counts[band])

        def standard_error(share: float) -> float:
            return float(np.sqrt(share * (1 - share) / scenarios))

        mean = sums.sum() / scenarios
        standard_deviation = np.sqrt(max(self.sums_of_squares[year] / scenarios - mean**2, 0))
        summary = {
            "mean": float(100 * mean),
            "mean_error": float(100 * standard_deviation / np.sqrt(scenarios)),
        }
        for percentile in PERCENTILES:
            share = percentile / 100
            error = standard_error(share)
            summary[f"p{percentile}"] = quantile(share)
            summary[f"p{percentile}_error"] = (
                quantile(share + error) - quantile(share - error)
            ) / 2
        chance = self.event_counts[year] / scenarios
        summary["chance"] = float(100 * chance)
        summary["chance_error"] = 100 * standard_error(chance)
        return summary

    def by_whole_percent(self) -> list[dict[str, float]]:
        """The first year's share of outcomes in each band of one point."""
        used = self.counts[0] > 0
        counts = self.counts[0][used]
        floors = np.floor(100 * self.sums[0][used] / counts + 1e-9)
        return [
            {
                "from": float(floor),
                "share": float(100 * counts[floors == floor].sum() / counts.sum()),
            }
            for floor in np.unique(floors)
        ]
