"""How far contributions or assets could move before a flag changed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from funds.rulebook import RuleBook
from measures.measure import Measure
from measures.outcome import Flag
from measures.position import Position
from measures.solvency.asset_shock import FALL
from metrics.engine.assess import assess_measure
from metrics.engine.variation import Variation, varied

# The levers, named as the fields of `Variation`.
CONTRIBUTIONS, ASSETS, RETURN_SEEKING = "contributions", "assets", "return_seeking_share"
_STEPS = 50
_PRECISION = 1e-7
_COLOURS = (Flag.GREEN, Flag.AMBER, Flag.RED)
_INPUTS_MOVED = {"assets", "local_assets", "employer_rate", "contributions"}


@dataclass(frozen=True)
class Headroom:
    """The smallest change one way, in the unit of `Variation`, and the flag just beyond it."""

    lever: str
    change: float
    flag: Flag
    # For contributions, the same change in £m a year.
    yearly: float | None = None


def _first_change(
    is_enough: Callable[[float], bool], points: list[float], precision: float = _PRECISION
) -> float | None:
    """The smallest change that is enough, or None if none is as far as the last point.

    It tries each point in turn before bisecting, since more assets can turn a shock amber and then
    green again. A root finder might stop just short of the change, and this must lie just beyond.
    """
    near = 0.0
    for far in points:
        if not is_enough(far):
            near = far
            continue
        while abs(far - near) > precision:
            middle = (near + far) / 2
            if is_enough(middle):
                far = middle
            else:
                near = middle
        return far
    return None


def _points_towards(end: float, extra: Sequence[float] = ()) -> list[float]:
    points = [end * step / _STEPS for step in range(1, _STEPS + 1)]
    points += [point for point in extra if 0 < point / end < 1]
    return sorted(points, key=abs)


def _changes_at_which_surplus_begins(fund: Position, rules: RuleBook) -> Iterator[float]:
    """Changes in assets just either side of a surplus, both before and after the shock."""
    left_after_shock = 1 - rules.fraction(FALL.key) * (fund.return_seeking_share.value or 0)
    for share in filter(None, (1, left_after_shock)):
        change = (fund.liabilities.value or 0) / share - (fund.assets.value or 0)
        yield change - 1e-6
        yield change + 1e-6


def _searches(fund: Position, rules: RuleBook) -> Iterator[tuple[str, list[float]]]:
    """The changes to try, for a rate from nil to 100% of pay and assets from 1% to double."""
    rate = fund.employer_rate.value
    if rate is not None:
        if rate > 0:
            yield CONTRIBUTIONS, _points_towards(-100 * rate)
        if rate < 1:
            yield CONTRIBUTIONS, _points_towards(100 - 100 * rate)
    assets = fund.assets.value
    if assets:
        extra = list(_changes_at_which_surplus_begins(fund, rules))
        least = min(assets, fund.local_assets.value or assets)
        yield ASSETS, _points_towards(-0.99 * least, extra)
        yield ASSETS, _points_towards(assets, extra)


@dataclass(frozen=True)
class _Lever:
    """One way of changing a fund, as it bears on one measure."""

    name: str
    measure: Measure
    fund: Position
    rules: RuleBook

    def flag_after(self, change: float) -> Flag:
        moved = varied(self.fund, Variation(**{self.name: change}), self.rules)
        return assess_measure(self.measure, moved, self.rules).flag

    def turns_green(self, change: float) -> bool:
        return self.flag_after(change) is Flag.GREEN

    def room(self, change: float) -> Headroom:
        yearly = None
        if self.name == CONTRIBUTIONS and self.fund.pay.value is not None:
            yearly = change / 100 * self.fund.pay.value
        return Headroom(self.name, change, self.flag_after(change), yearly)

    def rooms(self, flag_now: Flag, points: list[float]) -> Iterator[Headroom]:
        """The first change of flag, and for a red that only becomes amber, the change to green."""
        change = _first_change(lambda change: self.flag_after(change) != flag_now, points)
        if change is None:
            return
        first = self.room(change)
        yield first
        if flag_now is Flag.RED and first.flag is Flag.AMBER:
            to_green = _first_change(self.turns_green, points)
            if to_green is not None:
                yield self.room(to_green)


def headroom(measure: Measure, fund: Position, rules: RuleBook) -> list[Headroom]:
    """Nothing for a flag with no colour, or one that neither contributions nor assets change."""
    flag_now = assess_measure(measure, fund, rules).flag
    if measure.every_input.isdisjoint(_INPUTS_MOVED) or flag_now not in _COLOURS:
        return []
    rooms: list[Headroom] = []
    for name, points in _searches(fund, rules):
        rooms += _Lever(name, measure, fund, rules).rooms(flag_now, points)
    return rooms


def _remedies(
    measure: Measure, fund: Position, rules: RuleBook
) -> Iterator[tuple[str, float, list[float]]]:
    """Each lever with its present level and the changes to try, the most usual remedy first."""
    rate, share, assets = fund.employer_rate, fund.return_seeking_share, fund.assets
    moves_with_the_rate = measure.every_input & {"employer_rate", "contributions"}
    if moves_with_the_rate and rate.value is not None and rate.value < 1:
        yield CONTRIBUTIONS, 100 * rate.value, _points_towards(100 - 100 * rate.value)
    if RETURN_SEEKING in measure.every_input and share.value:
        yield RETURN_SEEKING, 100 * share.value, _points_towards(-100 * share.value)
    if "assets" in measure.every_input and assets.value:
        extra = list(_changes_at_which_surplus_begins(fund, rules))
        yield ASSETS, assets.value, _points_towards(assets.value, extra)


def way_to_green(measure: Measure, fund: Position, rules: RuleBook) -> Headroom | None:
    """The smallest change that makes the flag green and leaves the lever on a whole tenth."""
    for name, level, points in _remedies(measure, fund, rules):
        lever = _Lever(name, measure, fund, rules)
        change = _first_change(lever.turns_green, points, precision=0.05)
        if change is None:
            continue
        nearest_tenth = round(10 * (level + change))
        nearby = [(nearest_tenth + step) / 10 - level for step in (-1, 0, 1)]
        enough = [each for each in nearby if lever.turns_green(each)]
        if enough:
            return lever.room(min(enough, key=abs))
    return None
