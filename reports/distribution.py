"""Where a fund sits among the others. The bands are fixed, so that they give away no figure."""

from bisect import bisect_right
from collections import Counter, defaultdict
from typing import NamedTuple

from measures.register import MEASURES
from metrics.models import Result
from reviews.snapshot import FundRecord
from reviews.viewing import Viewing

EDGES = {key: each.comparison_edges for key, each in MEASURES.items() if each.comparison_edges}
# With fewer of other firms' funds than this, a band could be tied to one of them.
FEWEST = 5


class Band(NamedTuple):
    name: str
    funds: int
    # As a percentage of the fullest band.
    length: int
    own: bool


def _values_by_measure(viewing: Viewing) -> dict[str, dict[int, float]]:
    values: dict[str, dict[int, float]] = defaultdict(dict)
    if viewing.edition:
        rows = [
            (verdict["measure"], fund["entry_id"], verdict["outcome"]["value"])
            for fund in viewing.edition.results["funds"]
            for verdict in fund["verdicts"]
        ]
    else:
        results = Result.objects.filter(entry__round=viewing.round, current=True, measure__in=EDGES)
        rows = list(results.values_list("measure", "entry", "value"))
    for measure, entry, value in rows:
        if value is not None:
            values[measure][entry] = value
    return values


def _band_name(edges: tuple[float, ...], band: int) -> str:
    if band == 0:
        return f"Under {edges[0]}%"
    if band == len(edges):
        return f"{edges[-1]}% or more"
    return f"{edges[band - 1]} to {edges[band]}%"


def _bands(edges: tuple[float, ...], counts: Counter[int], own_band: int) -> list[Band]:
    fullest = max(counts.values())
    return [
        Band(
            name=_band_name(edges, band),
            funds=counts[band],
            length=100 * counts[band] // fullest,
            own=band == own_band,
        )
        for band in range(len(edges) + 1)
    ]


def distributions(viewing: Viewing, fund: FundRecord) -> dict[str, list[Band]]:
    """The bands of each measure on which the fund has enough others to be compared with."""
    own_entries: set[int] = set()
    fewest = 2
    if viewing.user.is_actuary and viewing.edition is None:
        own_entries = set(viewing.entries.values_list("pk", flat=True))
        fewest = FEWEST
    values = _values_by_measure(viewing)
    by_measure = {}
    for measure, edges in EDGES.items():
        band_of = {entry: bisect_right(edges, value) for entry, value in values[measure].items()}
        if fund.entry_id in band_of and len(band_of.keys() - own_entries) >= fewest:
            by_measure[measure] = _bands(edges, Counter(band_of.values()), band_of[fund.entry_id])
    return by_measure
