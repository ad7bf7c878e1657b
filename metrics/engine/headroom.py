"""How far contributions or assets could move before a flag changed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from funds.rulebook import RuleBook
from measures.measure import Measure
from measures.outcome import Flag
from measures.position import Position
from measures.solvency.asset_shock import FALL
from metrics.engine.assess import assess_measure
from metrics.engine.variation import Variation, varied

# The two levers, named as the fields of `Variation`.
CONTRIBUTIONS, ASSETS = "contributions", "assets"
_STEPS = 50
_PRECISION = 1e-7
_COLOURS = (Flag.GREEN, Flag.AMBER, Flag.RED)
_INPUTS_MOVED = {"assets", "local_assets", "employer_rate", "contributions"}


@dataclass(frozen=True)
class Headroom:
    """The smallest change one way, in % of pay or £m of assets, and the flag just beyond it."""

    lever: str
    change: float
    flag: Flag
    # For contributions, the same change in £m a year.
    yearly: float | None = None


def _first_change(flag_at: Callable[[float], Flag], points: list[float]) -> float | None:
    """The smallest change that alters the flag, or None if none does as far as the last point.

    It tries each point in turn before bisecting, since more assets can turn a shock amber and then
    green again. A root finder might stop just short of the change, and this must lie just beyond.
    """
    flag_now = flag_at(0)
    near = 0.0
    for far in points:
        if flag_at(far) == flag_now:
            near = far
            continue
        while abs(far - near) > _PRECISION:
            middle = (near + far) / 2
            if flag_at(middle) == flag_now:
                near = middle
            else:
                far = middle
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


def headroom(measure: Measure, fund: Position, rules: RuleBook) -> list[Headroom]:
    """Nothing for a flag with no colour, or one that neither lever can change."""
    if measure.every_input.isdisjoint(_INPUTS_MOVED):
        return []
    if assess_measure(measure, fund, rules).flag not in _COLOURS:
        return []

    def flag_after(lever: str, change: float) -> Flag:
        moved = varied(fund, Variation(**{lever: change}), rules)
        return assess_measure(measure, moved, rules).flag

    rooms = []
    for lever, points in _searches(fund, rules):
        change = _first_change(partial(flag_after, lever), points)
        if change is None:
            continue
        yearly = None
        if lever == CONTRIBUTIONS and fund.pay.value is not None:
            yearly = change / 100 * fund.pay.value
        rooms.append(Headroom(lever, change, flag_after(lever, change), yearly))
    return rooms
