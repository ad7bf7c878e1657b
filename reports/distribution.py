"""Where a fund sits among the others. The bands are fixed, so that they give away no figure."""

from bisect import bisect_right
from collections import Counter
from typing import NamedTuple

from measures.register import MEASURES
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
    """The bands of each measure on which the fund has enough others to be compared with.

    A reader who may see every fund has them on the threshold bars instead.
    """
    if viewing.sees_every_fund:
        return {}
    by_measure = {}
    for measure, edges in EDGES.items():
        values = {each.entry_id: each.value(measure) for each in viewing.whole_round.snapshot.funds}
        band_of = {
            pk: bisect_right(edges, value) for pk, value in values.items() if value is not None
        }
        if fund.entry_id in band_of and len(band_of.keys() - viewing.own_entry_ids) >= FEWEST:
            by_measure[measure] = _bands(edges, Counter(band_of.values()), band_of[fund.entry_id])
    return by_measure
