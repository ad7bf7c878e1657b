"""A fund's position: each input to the measures, taken from the first source that has it."""

import operator
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from funds.parameters import ASSET_CLASSES
from funds.reference import MEMBER_GROUPS, Reference
from funds.rulebook import RuleBook, per_rule_book
from metrics.engine.basis import Basis
from metrics.engine.inputs import Given, Input, absent, derive, need

_MIX = [f"mix.{name}" for name in ASSET_CLASSES]
INCLUDES_MEMBERS = "sab.future_service_cost_includes_members"


@dataclass(frozen=True)
class Figures:
    """A return's values by item key. Money is in £m, 4.8 means 4.8%, and answers are yes or no."""

    current: Mapping[str, float | str]
    previous: Mapping[str, float | str] = field(default_factory=dict)


@dataclass(slots=True)
class Position:
    open: bool
    guarantee: bool
    on_pay: bool
    has_active_members: bool
    assets: Input
    sab_liabilities: Input
    liabilities: Input
    pay: Input
    employer_rate: Input
    employer_cost: Input
    contributions: Input
    benefits: Input
    spending_power: Input
    non_statutory_share: Input
    tax_raising_share: Input
    return_seeking_share: Input
    expected_return: Input
    local_assets: Input
    local_liabilities: Input
    previous_employer_rate: Input
    deficit_end: Input
    previous_deficit_end: Input
    horizon_end: Input
    previous_horizon_end: Input

    def deficit(self) -> float:
        """On the best estimate basis; nil or less is a surplus."""
        assets, liabilities = need(self.assets, self.liabilities)
        return liabilities - assets


@cache
def _lacking(key: str, previous: bool) -> Input:
    return Input(None, missing=(f"{key} (previous)" if previous else key,))


@dataclass(slots=True)
class _Sources:
    figures: Figures
    reference: Reference

    def amount(self, key: str, previous: bool = False, per: float = 1) -> Input:
        if previous:
            value = self.figures.previous.get(key)
        else:
            value = self.figures.current.get(key) if "." in key else getattr(self.reference, key)
        if value is None:
            return _lacking(key, previous)
        return Input(float(value) / per, (Given(key, value, previous),))

    def rate(self, key: str, previous: bool = False) -> Input:
        return self.amount(key, previous, 100)

    def members(self, status: str, what: str) -> Input:
        whole = self.amount(f"members.{status}.all.{what}")
        if whole.value is not None:
            return whole
        by_sex = (self.amount(f"members.{status}.{sex}.{what}") for sex in ("male", "female"))
        summed = derive("male plus female", operator.add, *by_sex)
        return whole if summed.value is None else summed

    def share_of_members(self, how: str, *keys: str) -> Input:
        everyone = derive("", lambda *counts: sum(counts), *map(self.amount, MEMBER_GROUPS))
        if everyone.value == 0:
            return Input(None, missing=MEMBER_GROUPS)
        return derive(
            how, lambda total, *some: sum(some) / total, everyone, *map(self.amount, keys)
        )


def on_pay(reference: Reference, rules: RuleBook) -> bool:
    """Whether shocks are set against pay and not spending power (EW C.16, S C.20)."""
    return "pay" in (reference.shock_base, rules.choice("asset_shock.base"))


def position(figures: Figures, reference: Reference, rules: RuleBook) -> Position:
    source = _Sources(figures, reference)
    pay = source.members("active", "amount").otherwise(source.amount, "contributions.payroll_1")
    rate = source.rate("contributions.average_employer_rate")
    seeking = _return_seeking_share(source, rules)
    return Position(
        open=reference.open,
        guarantee=reference.guarantee,
        on_pay=on_pay(reference, rules),
        has_active_members=0 not in (pay.value, source.members("active", "number").value),
        assets=source.amount("sab.assets"),
        sab_liabilities=source.amount("sab.liabilities"),
        liabilities=source.amount("best_estimate_liabilities").otherwise(
            _restated_liabilities, source, rules
        ),
        pay=pay,
        employer_rate=rate,
        employer_cost=source.rate("best_estimate_employer_cost").otherwise(
            _restated_cost, source, rules
        ),
        contributions=source.amount("contributions.employer_paid_first_year").otherwise(
            derive, "the employer rate times pay", operator.mul, rate, pay
        ),
        benefits=source.amount("benefits_paid").otherwise(_pensions_in_payment, source),
        spending_power=source.amount("spending_power"),
        non_statutory_share=_non_statutory_share(source),
        tax_raising_share=source.rate("tax_raising_share").otherwise(
            source.share_of_members, "group 1 over all four groups", "members_group_1"
        ),
        return_seeking_share=seeking,
        expected_return=source.rate("expected_return")
        .otherwise(source.rate, "assets.expected_return")
        .otherwise(_weighted_return, seeking, rules),
        local_assets=source.amount("local.assets"),
        local_liabilities=source.amount("local.liabilities"),
        previous_employer_rate=source.rate("contributions.average_employer_rate", previous=True),
        deficit_end=source.amount("plan.deficit_end_year"),
        previous_deficit_end=source.amount("plan.deficit_end_year", previous=True),
        horizon_end=source.amount("plan.horizon_end_year"),
        previous_horizon_end=source.amount("plan.horizon_end_year", previous=True),
    )


def _non_statutory_share(source: _Sources) -> Input:
    """EW C.34 names groups 1 and 2, but its title, thresholds and results all mean 3 and 4."""
    if source.reference.members_without_backing is None:
        share = source.share_of_members("groups 3 and 4 over all four groups", *MEMBER_GROUPS[2:])
    else:
        how = "members without statutory backing over all four groups"
        share = source.share_of_members(how, "members_without_backing")
    return share.otherwise(source.rate, "other.non_statutory_share")


def _pensions_in_payment(source: _Sources) -> Input:
    pensions = [source.members("pensioner", "amount")]
    if (dependants := source.members("dependant", "amount")).value is not None:
        pensions.append(dependants)
    return derive("pensions in payment, which leave out lump sums", lambda *p: sum(p), *pensions)


@per_rule_book
def _return_seeking_classes(rules: RuleBook) -> list[str]:
    return [key for key in _MIX if rules.choice(key) == "return_seeking"]


def _return_seeking_share(source: _Sources, rules: RuleBook) -> Input:
    current = source.figures.current
    held = {key: float(current[key]) for key in _MIX if key in current}
    if not (total := sum(held.values())):
        stated = source.rate("assets.return_seeking_share")
        return Input(None, missing=("mix",)) if stated.value is None else stated
    seeking = sum(held.get(key, 0) for key in _return_seeking_classes(rules))
    given = tuple(map(Given, held, held.values()))
    return Input(seeking / total, given, "the return-seeking classes over the whole mix")


def _weighted_return(seeking: Input, rules: RuleBook) -> Input:
    high, low = rules.fraction("returns.return_seeking"), rules.fraction("returns.defensive")
    how = f"{high:.2%} on return-seeking and {low:.2%} on defensive assets, weighted by the mix"
    return derive(how, lambda share: share * high + (1 - share) * low, seeking)


@per_rule_book
def basis_ratios(rules: RuleBook) -> tuple[float, float]:
    """What a year's discounting and a year's pay growth gain in moving from the SAB basis."""
    sab, best = Basis.of(rules, "sab"), Basis.of(rules)
    return sab.real_discount / best.real_discount, best.real_earnings / sab.real_earnings


def _restated_liabilities(source: _Sources, rules: RuleBook) -> Input:
    x, y = basis_ratios(rules)
    total = source.amount("sab.liabilities")
    factors = {
        s: x ** rules.number(f"restatement.{s}") for s in ("active", "deferred", "pensioner")
    }
    factors["active"] *= y ** rules.number("restatement.active_pay")
    split = [source.amount(f"sab.liabilities_{status}") for status in factors]
    weights = [part.value for part in split if part.value is not None]
    if len(weights) == len(split) and any(weights):
        factor = sum(map(operator.mul, weights, factors.values())) / sum(weights)
        how = f"SAB liabilities × {factor:.6f}, from the durations of the three kinds of member"
        return derive(how, lambda amount, *_: amount * factor, total, *split)
    factor = x ** rules.number("restatement.whole_fund")
    how = f"SAB liabilities × {factor:.6f}, from one duration for the whole fund"
    return derive(how, lambda amount: amount * factor, total)


def _restated_cost(source: _Sources, rules: RuleBook) -> Input:
    factor = basis_ratios(rules)[0] ** rules.number("restatement.accrual")
    cost, members = (
        source.rate("sab.future_service_cost"),
        source.rate("contributions.employee_rate"),
    )
    answer = source.figures.current.get(INCLUDES_MEMBERS)
    if answer is None:
        return absent(cost, Input(None, missing=(INCLUDES_MEMBERS,)), members)
    left_out = Input(float(answer == "no"), (Given(INCLUDES_MEMBERS, answer),))
    whole = (
        "(SAB future service cost + member rate)" if left_out.value else "SAB future service cost"
    )
    how = f"{whole} × {factor:.6f}, less the member rate"
    return derive(how, lambda c, out, m: (c + out * m) * factor - m, cost, left_out, members)
