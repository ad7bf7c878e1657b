"""Outcomes counted in fine bands, so that memory does not grow and parts of a run simply add."""

from typing import Any

import numpy as np

from modelling.projection.engine.economy import Array

# A band is a two-thousandth of one plus the value: 0.1 of a point at a funding level of 100%.
_FINENESS, BANDS = 2000, 12_000
PERCENTILES = (5, 25, 50, 75, 95)


class Tally:
    """By year: a count and a sum in each band, the sum of squares, and a count past a line."""

    def __init__(self, years: int, lowest: float = 0) -> None:
        self.lowest = lowest
        self.held = np.zeros((years, 2 * BANDS + 2))
        self.counts, self.sums = self.held[:, :BANDS], self.held[:, BANDS:-2]

    def add(self, values: Array, past: Any = None) -> None:
        place = np.log1p(np.maximum(values - self.lowest, 0), dtype=np.float32) * _FINENESS
        bands = np.minimum(place, BANDS - 1).astype(np.intp)
        for year, (band, row) in enumerate(zip(bands, values, strict=True)):
            counts = np.bincount(band)
            self.counts[year, : len(counts)] += counts
            self.sums[year, : len(counts)] += np.bincount(band, row)
        self.held[:, -2] += np.einsum("ij,ij->i", values, values)
        self.held[:, -1] += 0 if past is None else np.count_nonzero(past, axis=1)

    def summary(self, year: int) -> dict[str, float]:
        """In percentages. A percentile is the mean of its band, so one shared value is exact."""
        counts, sums = self.counts[year], self.sums[year]
        running = np.cumsum(counts)
        total = running[-1]

        def at(share: float) -> float:
            band = np.searchsorted(running, min(max(share * total, 0.5), total))
            return float(100 * sums[band] / counts[band])

        def error(share: float) -> float:
            return float(np.sqrt(share * (1 - share) / total))

        mean, past = sums.sum() / total, self.held[year, -1] / total
        spread = np.sqrt(max(self.held[year, -2] / total - mean**2, 0))
        found = {"mean": float(100 * mean), "mean_error": float(100 * spread / np.sqrt(total))}
        for percentile in PERCENTILES:
            share = percentile / 100
            found[f"p{percentile}"] = at(share)
            found[f"p{percentile}_error"] = (
                at(share + error(share)) - at(share - error(share))
            ) / 2
        return found | {"chance": float(100 * past), "chance_error": 100 * error(past)}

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
