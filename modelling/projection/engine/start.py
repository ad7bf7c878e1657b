"""Where a projection starts: one fund, or the sum of many."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Self

from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.basis import Basis
from measures.inputs import need
from measures.outcome import NotAssessed
from measures.position import Figures, Position
from metrics.engine.position import position
from metrics.engine.sources import Sources
from modelling.projection.engine import figures as read
from modelling.projection.engine.run_off import RunOff, run_off

_NOT_AMOUNTS = ("certified", "run_off", "discount_rate", "on_local_basis")
_ONLY_ALONE = (
    "It has no liabilities on the SAB basis, so it can be projected only on its own, from its "
    "local basis."
)


@dataclass(frozen=True)
class Start:
    """Amounts are in £m, or £m a year. Funds on the best estimate basis can be added."""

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
    index_linked_assets: float = 0
    # The closed funds' part of the other liabilities, and of the benefits.
    run_off: RunOff | None = None
    # A fraction, for one fund that is closed or on its local basis. Others use the rule book's.
    discount_rate: float | None = None
    on_local_basis: bool = False

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        closed = data.get("run_off")
        return replace(cls(**data), run_off=RunOff(**closed) if closed else None)

    @property
    def open_other_liabilities(self) -> float:
        """The non-active liabilities of funds that still have active members."""
        if not self.run_off:
            return self.other_liabilities
        return self.other_liabilities - self.run_off.liabilities[0]

    @property
    def payout_rate(self) -> float:
        """The share of those that is paid as benefits each year."""
        if not self.open_other_liabilities:
            return 0
        closed_benefits = self.run_off.reported_benefits if self.run_off else 0
        return (self.benefits - closed_benefits) / self.open_other_liabilities


def _check_benefits(benefits: float, other_liabilities: float) -> None:
    if benefits >= 0.5 * other_liabilities:
        raise NotAssessed(reason="A year's benefits are over half its non-active liabilities.")


def _closed_start(
    fund: Position, source: Sources, rules: RuleBook, discount_rate: float | None
) -> Start:
    assets, seeking_share, liabilities, benefits = need(
        fund.assets, fund.return_seeking_share, fund.liabilities, fund.benefits
    )
    _check_benefits(benefits, liabilities)
    members = read.closed_members(source, liabilities, benefits)
    closed, rate = run_off(members, benefits, Basis.of(rules).pension_increases, discount_rate)
    return Start(
        assets=assets,
        return_seeking_assets=seeking_share * assets,
        active_liabilities=0,
        other_liabilities=liabilities,
        benefits=benefits,
        index_linked_assets=read.index_linked_share(source, rules) * assets,
        run_off=closed,
        discount_rate=rate,
    )


def _open_start(fund: Position, source: Sources, rules: RuleBook) -> Start:
    # Asked for together, so that a refusal names everything that is missing.
    assets, seeking_share, liabilities, benefits, active_share, *contribution_figures = need(
        fund.assets,
        fund.return_seeking_share,
        fund.liabilities,
        fund.benefits,
        read.share_of_liabilities(source, "active"),
        fund.pay,
        fund.employer_cost,
        fund.employer_rate,
        fund.contributions,
        source.amount("contributions.employee_rate"),
    )
    pay, employer_cost, average_rate, paid_now, member_percentage = contribution_figures
    active_liabilities = liabilities * active_share
    _check_benefits(benefits, liabilities - active_liabilities)
    certified = [pay * read.certified_rate(source, year, average_rate) for year in (1, 2, 3)]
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
        index_linked_assets=read.index_linked_share(source, rules) * assets,
    )


def _local_start(fund: Position, source: Sources, rules: RuleBook) -> Start:
    local = read.on_local_basis(fund, source)
    if fund.has_active_members:
        start = _open_start(local, source, rules)
        discount_rate = read.local_discount_rate(source, rules)
        return replace(start, discount_rate=discount_rate, on_local_basis=True)
    # A fund that is valued on a yield curve has no one rate, so its run-off has to imply one.
    stated_rate = None
    with suppress(NotAssessed):
        stated_rate = read.local_discount_rate(source, rules)
    return replace(_closed_start(local, source, rules, stated_rate), on_local_basis=True)


def start_of(figures: Figures, reference: Reference, rules: RuleBook, alone: bool = True) -> Start:
    """Raises NotAssessed, naming what the fund lacks."""
    fund, source = position(figures, reference, rules), Sources(figures, reference)
    if fund.liabilities.value is None and fund.local_liabilities.value is not None:
        # Liabilities on different bases cannot be added.
        if not alone:
            raise NotAssessed(reason=_ONLY_ALONE)
        return _local_start(fund, source, rules)
    if fund.has_active_members:
        return _open_start(fund, source, rules)
    return _closed_start(fund, source, rules, Basis.of(rules).discount_rate)


def whole_of(starts: Sequence[Start]) -> Start:
    """The funds added together as one."""
    if len(starts) == 1:
        return starts[0]
    amounts = [name for name in vars(starts[0]) if name not in _NOT_AMOUNTS]
    totals: dict[str, Any] = {name: sum(getattr(each, name) for each in starts) for name in amounts}
    closed = [start.run_off for start in starts if start.run_off]
    return Start(
        **totals,
        certified=[sum(year) for year in zip(*(start.certified for start in starts), strict=True)],
        run_off=RunOff.total(closed) if closed else None,
    )


def starts_of(
    funds: Mapping[str, tuple[Figures, Reference]], rules: RuleBook
) -> tuple[dict[str, Start], dict[str, NotAssessed]]:
    """The funds that can be projected together, and why each other cannot."""
    starts, left_out = {}, {}
    for name, (figures, reference) in funds.items():
        try:
            starts[name] = start_of(figures, reference, rules, alone=len(funds) == 1)
        except NotAssessed as gap:
            left_out[name] = gap
    return starts, left_out
