"""The figures that a projection reads from a return, beyond those that the measures use."""

from dataclasses import replace
from statistics import fmean

from funds.parameters import ASSET_CLASSES
from funds.rulebook import RuleBook
from measures.basis import Basis
from measures.inputs import Input, need
from measures.position import Position
from metrics.engine.sources import Sources
from modelling.projection.engine.run_off import Members

_STATUSES = ("active", "deferred", "pensioner")
_SEXES = ("male", "female")
# Assumed here, for a closed fund whose return does not give them.
_DEFERRED_AGE, _LIFE_EXPECTANCY = 55, 22.5


def share_of_liabilities(source: Sources, status: str) -> Input:
    """Assumed here: best estimate liabilities split like the SAB ones, or else the local ones."""
    for basis in ("sab", "local"):
        parts = {each: source.amount(f"{basis}.liabilities_{each}").value for each in _STATUSES}
        total = sum(filter(None, parts.values()))
        if None not in parts.values() and total:
            return Input((parts[status] or 0) / total)
    return Input(None, missing=tuple(f"sab.liabilities_{each}" for each in _STATUSES))


def certified_rate(source: Sources, year: int, average: float) -> float:
    total = source.amount(f"contributions.total_{year}").value
    payroll = source.amount(f"contributions.payroll_{year}").value
    if total is None or not payroll:
        return average
    return total / payroll


def index_linked_share(source: Sources, rules: RuleBook) -> float:
    """Of all the assets. Assumed here: the return's inflation linked bonds are all gilts."""
    bonds = source.amount("mix.bonds").value
    if not bonds or rules.choice("mix.bonds") != "defensive":
        return 0
    whole_mix = sum(source.amount(f"mix.{name}").value or 0 for name in ASSET_CLASSES)
    return bonds / whole_mix * (source.rate("bonds.inflation_linked").value or 0)


def _average_age(source: Sources, status: str) -> float | None:
    group = f"members.{status}"
    stated = source.amount(f"{group}.all.average_age").value
    if stated:
        return stated
    ages, numbers = [], []
    for sex in _SEXES:
        age = source.amount(f"{group}.{sex}.average_age").value
        if age:
            ages.append(age)
            numbers.append(source.amount(f"{group}.{sex}.number").value or 1)
    return fmean(ages, numbers) if ages else None


def closed_members(source: Sources, liabilities: float, benefits: float) -> Members:
    """A year's benefits stand in for the pensions in payment, if those are not given."""
    pensions = source.members("pensioner", "amount").value
    dependants = source.members("dependant", "amount").value or 0
    deferred_share = share_of_liabilities(source, "deferred").value or 0
    lives = [source.amount(f"life.pensioner_{sex}").value for sex in _SEXES]
    return Members(
        liabilities=liabilities,
        deferred_liabilities=deferred_share * liabilities,
        pensions=benefits if pensions is None else pensions + dependants,
        pensioners_age=_average_age(source, "pensioner"),
        deferred_pensions=source.members("deferred", "amount").value,
        deferred_age=_average_age(source, "deferred") or _DEFERRED_AGE,
        life_expectancy=fmean([life or _LIFE_EXPECTANCY for life in lives]),
    )


def on_local_basis(fund: Position, source: Sources) -> Position:
    """The primary rate is the local cost of a year's benefits."""
    return replace(
        fund,
        assets=fund.assets.otherwise(source.amount, "local.assets"),
        liabilities=fund.local_liabilities,
        employer_cost=source.rate("contributions.primary_rate"),
    )


def local_discount_rate(source: Sources, rules: RuleBook) -> float:
    """Moved to the rule book's inflation, which the scenarios follow, with its real rate kept."""
    discount_rate, increases = need(
        source.rate("local.discount_rate_past"), source.rate("local.pension_increases")
    )
    return (1 + discount_rate) / (1 + increases) * (1 + Basis.of(rules).pension_increases) - 1
