"""Where a projection starts: one fund, or the sum of many."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.inputs import Input, need
from measures.outcome import NotAssessed
from measures.position import Figures
from metrics.engine.position import position

_STATUSES = ("active", "deferred", "pensioner")


@dataclass(frozen=True)
class Start:
    """All in £m, or £m a year, on the best estimate basis, so that funds simply add."""

    assets: float
    return_seeking_assets: float
    active_liabilities: float
    other_liabilities: float
    benefits: float
    pay: float = 0
    employer_cost: float = 0
    member_contributions: float = 0
    # On today's pay: for the year before the certificate starts, and for each of its three.
    certified: Sequence[float] = (0, 0, 0, 0)


def _given(figures: Figures, key: str) -> Input:
    value = figures.current.get(key)
    return Input(None, missing=(key,)) if value is None else Input(float(value))


def _active_share(figures: Figures) -> Input:
    """Ours: best estimate liabilities split as the SAB ones do, or else as the local ones."""
    for basis in ("sab", "local"):
        parts = [_given(figures, f"{basis}.liabilities_{status}").value for status in _STATUSES]
        if None not in parts and (total := sum(filter(None, parts))):
            return Input((parts[0] or 0) / total)
    return Input(None, missing=tuple(f"sab.liabilities_{status}" for status in _STATUSES))


def _certified_rate(figures: Figures, year: int, average: float) -> float:
    total, payroll = (
        _given(figures, f"contributions.{n}_{year}").value for n in ("total", "payroll")
    )
    return total / payroll if total is not None and payroll else average


def start_of(figures: Figures, reference: Reference, rules: RuleBook) -> Start:
    """Raises NotAssessed, naming what the fund lacks."""
    fund = position(figures, reference, rules)
    every = (fund.assets, fund.return_seeking_share, fund.liabilities, fund.benefits)
    members = _given(figures, "contributions.employee_rate")
    paying = (fund.pay, fund.employer_cost, fund.employer_rate, fund.contributions, members)
    more = (_active_share(figures), *paying) if fund.has_active_members else ()
    assets, seeking, liabilities, benefits, *rest = need(*every, *more)
    active = liabilities * rest[0] if rest else 0
    if benefits >= 0.5 * (liabilities - active):
        raise NotAssessed(reason="A year's benefits are over half its non-active liabilities.")
    if not rest:
        return Start(assets, seeking * assets, 0, liabilities, benefits)
    _, pay, cost, rate, paid, member_rate = rest
    certified = [paid, *(pay * _certified_rate(figures, year, rate) for year in (1, 2, 3))]
    return Start(
        *(assets, seeking * assets, active, liabilities - active, benefits),
        *(pay, cost * pay, member_rate / 100 * pay),
        certified=certified,
    )


def whole_of(starts: Sequence[Start]) -> Start:
    amounts = [name for name in vars(starts[0]) if name != "certified"]
    return Start(
        **{name: sum(getattr(start, name) for start in starts) for name in amounts},
        certified=[sum(year) for year in zip(*(start.certified for start in starts), strict=True)],
    )


def starts_of(
    funds: Mapping[str, tuple[Figures, Reference]], rules: RuleBook
) -> tuple[dict[str, Start], dict[str, NotAssessed]]:
    """The funds that can be projected, and why each other cannot."""
    starts, left_out = {}, {}
    for name, (figures, reference) in funds.items():
        try:
            starts[name] = start_of(figures, reference, rules)
        except NotAssessed as gap:
            left_out[name] = gap
    return starts, left_out
