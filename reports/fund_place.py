"""A fund's place among the others, on funding against contributions (EW D.6)."""

from statistics import mean
from typing import NamedTuple

from funds.models import Round
from metrics.engine.ranks import LEVEL
from reviews.snapshot import FundRecord, Snapshot
from submissions.models import Submission
from submissions.parts import NAMES

_RATE = "contributions.average_employer_rate"
# The plot's edges, in the units of the picture in the template.
_LEFT, _RIGHT, _TOP, _BOTTOM = 46, 300, 12, 170


class Dot(NamedTuple):
    x: float
    y: float


class Axis(NamedTuple):
    lowest: float
    highest: float
    average: float

    @classmethod
    def of(cls, values: list[float]) -> "Axis":
        return cls(min(values), max(values), mean(values))

    def share(self, value: float) -> float:
        """How far along it the value lies, with a little room at each end."""
        span = self.highest - self.lowest
        return 0.04 + 0.92 * (value - self.lowest) / span if span else 0.5


class FundPlace(NamedTuple):
    level: float
    rate: float
    levels: Axis
    rates: Axis
    own: Dot
    average: Dot
    others: list[Dot]


def _employer_rates(round: Round) -> dict[int, float]:
    """Only this one figure is taken from each signed return, which is quicker than loading them."""
    paths = [f"part_data__{part}__found__figures__{_RATE}__current__value" for part in NAMES]
    signed = Submission.objects.filter(entry__round=round).in_force()
    rates = {}
    for entry_id, *in_each_part in signed.values_list("entry", *paths):
        given = [rate for rate in in_each_part if isinstance(rate, int | float)]
        if given:
            rates[entry_id] = given[0]
    return rates


def place_of(fund: FundRecord, round: Round, snapshot: Snapshot) -> FundPlace | None:
    """Among the ranked funds. None where it lacks either figure, or has none to be set against."""
    rates = _employer_rates(round)
    points = {}
    for each in snapshot.funds:
        verdict = each.verdicts.get(LEVEL)
        is_shown = each.ranked or each is fund
        if is_shown and verdict and verdict.outcome.value is not None and each.entry_id in rates:
            points[each.entry_id] = verdict.outcome.value, rates[each.entry_id]
    if fund.entry_id not in points or len(points) < 2:
        return None
    level_axis = Axis.of([level for level, _ in points.values()])
    rate_axis = Axis.of([rate for _, rate in points.values()])

    def dot(level: float, rate: float) -> Dot:
        x = _LEFT + (_RIGHT - _LEFT) * level_axis.share(level)
        y = _BOTTOM - (_BOTTOM - _TOP) * rate_axis.share(rate)
        return Dot(int(x), int(y))

    level, rate = points.pop(fund.entry_id)
    return FundPlace(
        level=level,
        rate=rate,
        levels=level_axis,
        rates=rate_axis,
        own=dot(level, rate),
        average=dot(level_axis.average, rate_axis.average),
        others=[dot(*point) for point in points.values()],
    )
