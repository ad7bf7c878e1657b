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


def _values(viewing: Viewing) -> dict[str, dict[int, float]]:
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


def _name(edges: tuple[float, ...], band: int) -> str:
    if band == 0:
        return f"Under {edges[0]}%"
    return f"{edges[-1]}% or more" if band == len(edges) else f"{edges[band - 1]} to {edges[band]}%"


def distributions(viewing: Viewing, fund: FundRecord) -> dict[str, list[Band]]:
    values, found = _values(viewing), {}
    guarded = viewing.user.is_actuary and viewing.edition is None
    own = set(viewing.entries.values_list("pk", flat=True)) if guarded else set()
    for measure, edges in EDGES.items():
        bands = {entry: bisect_right(edges, value) for entry, value in values[measure].items()}
        if fund.entry_id in bands and len(bands.keys() - own) >= (FEWEST if guarded else 2):
            counts = Counter(bands.values())
            most, mine = max(counts.values()), bands[fund.entry_id]
            found[measure] = [
                Band(_name(edges, band), counts[band], 100 * counts[band] // most, band == mine)
                for band in range(len(edges) + 1)
            ]
    return found
