"""How far contributions or assets could move before a flag changed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from funds.rulebook import RuleBook
from metrics.engine.assess import assess_measure
from metrics.engine.outcome import Flag
from metrics.engine.position import Position
from metrics.engine.variation import Variation, varied

CONTRIBUTIONS, ASSETS = "contributions", "assets"
# The search covers an employer rate from nil to 100% of pay, and assets from 1% to double.
_STEPS = 50
_PRECISION = 1e-7
_COLOURS = (Flag.GREEN, Flag.AMBER, Flag.RED)
_UNMOVED = ("open_fund", "sab_funding_level", "non_statutory")


@dataclass(frozen=True)
class Headroom:
    """The smallest change one way, in % of pay or £m of assets, and the flag just beyond it."""

    lever: str
    change: float
    flag: Flag
    # For contributions, the same change in £m a year.
    yearly: float | None = None


def _first_change(flag_at: Callable[[float], Flag], points: list[float]) -> float | None:
    """Steps out before halving, since more assets can turn a shock amber and then green again."""
    now, near = flag_at(0), 0.0
    for far in points:
        if flag_at(far) != now:
            while abs(far - near) > _PRECISION:
                middle = (near + far) / 2
                near, far = (middle, far) if flag_at(middle) == now else (near, middle)
            return far
        near = far
    return None


def _paths(fund: Position, rules: RuleBook) -> Iterator[tuple[str, list[float]]]:
    def path(end: float, *stops: float) -> list[float]:
        points = [end * step / _STEPS for step in range(1, _STEPS + 1)]
        return sorted(points + [stop for stop in stops if 0 < stop / end < 1], key=abs)

    if (rate := fund.employer_rate.value) is not None:
        ends = min(0, -100 * rate), max(0, 100 - 100 * rate)
        yield from ((CONTRIBUTIONS, path(end)) for end in ends if end)
    if assets := fund.assets.value:
        kept = 1 - rules.fraction("asset_shock.fall") * (fund.return_seeking_share.value or 0)
        # Either side of where a surplus begins, so that no narrow band before it is stepped over.
        edges = [(fund.liabilities.value or 0) / share - assets for share in (1, kept) if share]
        stops = [edge + side for edge in edges for side in (-1e-6, 1e-6)]
        least = min(assets, fund.local_assets.value or assets)
        yield from ((ASSETS, path(end, *stops)) for end in (-0.99 * least, assets))


def headroom(measure: str, fund: Position, rules: RuleBook) -> list[Headroom]:
    """Nothing for a flag with no colour, or one that neither lever can change."""
    if measure in _UNMOVED or assess_measure(measure, fund, rules).flag not in _COLOURS:
        return []
    found = []
    for lever, points in _paths(fund, rules):

        def flag_at(change: float, lever: str = lever) -> Flag:
            moved = varied(fund, Variation(**{lever: change}), rules)
            return assess_measure(measure, moved, rules).flag

        if (change := _first_change(flag_at, points)) is not None:
            pay = fund.pay.value if lever == CONTRIBUTIONS else None
            found.append(Headroom(lever, change, flag_at(change), pay and change / 100 * pay))
    return found
