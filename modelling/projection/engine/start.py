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
    """All in £m, or £m a year, on the best estimate basis, so that funds can be added."""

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

    @property
    def payout_rate(self) -> float:
        """The share of non-active liabilities that is paid as benefits each year."""
        return self.benefits / self.other_liabilities


def _given(figures: Figures, key: str) -> Input:
    value = figures.current.get(key)
    return Input(None, missing=(key,)) if value is None else Input(float(value))


def _active_share(figures: Figures) -> Input:
    """Assumed here: best estimate liabilities split like the SAB ones, or else the local ones."""
    for basis in ("sab", "local"):
        parts = [_given(figures, f"{basis}.liabilities_{status}").value for status in _STATUSES]
        total = sum(filter(None, parts))
        if None not in parts and total:
            return Input((parts[0] or 0) / total)
    return Input(None, missing=tuple(f"sab.liabilities_{status}" for status in _STATUSES))


def _certified_rate(figures: Figures, year: int, average: float) -> float:
    total = _given(figures, f"contributions.total_{year}").value
    payroll = _given(figures, f"contributions.payroll_{year}").value
    if total is None or not payroll:
        return average
    return total / payroll


def _check_benefits(benefits: float, other_liabilities: float) -> None:
    if benefits >= 0.5 * other_liabilities:
        raise NotAssessed(reason="A year's benefits are over half its non-active liabilities.")


def start_of(figures: Figures, reference: Reference, rules: RuleBook) -> Start:
    """Raises NotAssessed, naming what the fund lacks."""
    fund = position(figures, reference, rules)
    of_every_fund = (fund.assets, fund.return_seeking_share, fund.liabilities, fund.benefits)
    if not fund.has_active_members:
        assets, seeking_share, liabilities, benefits = need(*of_every_fund)
        _check_benefits(benefits, liabilities)
        return Start(assets, seeking_share * assets, 0, liabilities, benefits)

    # Asked for together, so that a refusal names everything that is missing.
    assets, seeking_share, liabilities, benefits, active_share, *contribution_figures = need(
        *of_every_fund,
        _active_share(figures),
        fund.pay,
        fund.employer_cost,
        fund.employer_rate,
        fund.contributions,
        _given(figures, "contributions.employee_rate"),
    )
    pay, employer_cost, average_rate, paid_now, member_percentage = contribution_figures
    active_liabilities = liabilities * active_share
    _check_benefits(benefits, liabilities - active_liabilities)
    certified = [pay * _certified_rate(figures, year, average_rate) for year in (1, 2, 3)]
    return Start(
        assets=assets,
        return_seeking_assets=seeking_share * assets,
        active_liabilities=active_liabilities,
        other_liabilities=liabilities - active_liabilities,
        benefits=benefits,
        pay=pay,
        employer_cost=employer_cost * pay,
        member_contributions=member_percentage / 100 * pay,
        certified=[paid_now, *certified],
    )


def whole_of(starts: Sequence[Start]) -> Start:
    """The funds added together as one."""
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
