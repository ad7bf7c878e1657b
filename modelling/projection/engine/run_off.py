"""How a closed fund's payments and liabilities fall away as its members age.

A return gives only totals and average ages, so the shape of the membership is assumed here. It is
then fitted to the fund's liabilities, so that the payments are worth exactly those.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from measures.outcome import NotAssessed

YEARS = 20
_YEARS_PAID = 90
# Seven groups stand for a bell curve of ages: each one's steps from the average, and its share.
_BELL = [(steps, math.comb(6, steps + 3) / 64) for steps in range(-3, 4)]
_STEP_FOR_PENSIONERS, _STEP_FOR_DEFERRED = 6.5, 5.0
# Gompertz's law, for a generation of men and women whose mortality is improving.
_MORTALITY_SLOPE = 0.09
# The share of a pension that goes on to a partner, allowing for those who have none.
_TO_PARTNER = 0.25
# Most partners who outlive a member are widows.
_PARTNER_YOUNGER_BY = 3
# A deferred member gives up a fifth of the pension, and takes three years of it as cash.
_PENSION_AGE, _PENSION_KEPT, _CASH_TAKEN = 65, 0.8, 3
# The ranges that are searched. An average age may be weighted in several ways, so it has leeway.
_PENSIONERS_AGES = (45, 95)
_LEEWAY_IN_AGE = 3
_REAL_RATES = (-0.06, 0.15)
_FORCES_AT_65 = (1e-4, 0.2)


class Members(NamedTuple):
    """What a return says of a closed fund. Amounts are in £m, and None is unknown."""

    liabilities: float
    deferred_liabilities: float
    pensions: float
    pensioners_age: float | None
    deferred_pensions: float | None
    deferred_age: float
    # At 65.
    life_expectancy: float


@dataclass(frozen=True)
class RunOff:
    """In £m for each year, if inflation is as assumed. Funds can be added."""

    # A year's benefits as they were reported, which these payments take the place of.
    reported_benefits: float
    # In the middle of each year.
    payments: Sequence[float]
    liabilities: Sequence[float]
    # The liabilities times their duration.
    weighted_terms: Sequence[float]

    @classmethod
    def total(cls, parts: Sequence[Self]) -> Self:
        def added(name: str) -> list[float]:
            by_fund = (getattr(each, name) for each in parts)
            return [sum(year) for year in zip(*by_fund, strict=True)]

        benefits = sum(each.reported_benefits for each in parts)
        return cls(benefits, added("payments"), added("liabilities"), added("weighted_terms"))


def _solve(falling: Callable[[float], float], wanted: float, low: float, high: float) -> float:
    """Where a falling function has the wanted value, or the nearer end of the range."""
    if falling(low) <= wanted:
        return low
    if falling(high) >= wanted:
        return high
    for _ in range(40):
        middle = (low + high) / 2
        if falling(middle) > wanted:
            low = middle
        else:
            high = middle
    return (low + high) / 2


def _chance_of_living(force_at_65: float, age: float, years: float) -> float:
    force_now = force_at_65 * math.exp(_MORTALITY_SLOPE * (age - 65))
    return math.exp(-force_now * math.expm1(_MORTALITY_SLOPE * years) / _MORTALITY_SLOPE)


def _survival(force_at_65: float, age: float) -> list[float]:
    """The chance of living to the middle of each year."""
    return [_chance_of_living(force_at_65, age, year + 0.5) for year in range(_YEARS_PAID)]


def _groups(
    force_at_65: float, average_age: float, step: float
) -> Iterator[tuple[float, list[float], list[float]]]:
    """Each group's age, its share that is alive in each year, and its partners' pensions."""
    for steps, share in _BELL:
        age = average_age + steps * step
        alive = _survival(force_at_65, age)
        # Older members are likelier to have outlived a partner already.
        to_partner = _TO_PARTNER * _chance_of_living(force_at_65, 65, max(age - 65, 0))
        partner_alive = _survival(force_at_65, age - _PARTNER_YOUNGER_BY)
        partners = [
            share * to_partner * (1 - member) * partner
            for member, partner in zip(alive, partner_alive, strict=True)
        ]
        yield age, [share * chance for chance in alive], partners


def _paid_to_pensioners(force_at_65: float, average_age: float) -> list[float]:
    """Each year's payments from pensions of 1 in all, at today's prices."""
    payments = [0.0] * _YEARS_PAID
    for _, alive, partners in _groups(force_at_65, average_age, _STEP_FOR_PENSIONERS):
        payments = [sum(year) for year in zip(payments, alive, partners, strict=True)]
    return payments


def _paid_to_deferred(force_at_65: float, average_age: float) -> list[float]:
    """The same, for deferred pensions. A year's payments include the cash taken at retirement."""
    payments = [0.0] * _YEARS_PAID
    for age, alive, partners in _groups(force_at_65, average_age, _STEP_FOR_DEFERRED):
        retired = 0.0
        for year in range(_YEARS_PAID):
            retiring = min(max(age + year + 1 - _PENSION_AGE, 0), 1) - retired
            retired += retiring
            own = retired * _PENSION_KEPT + retiring * _CASH_TAKEN
            payments[year] += alive[year] * own + partners[year]
    return payments


def _value(payments: Sequence[float], rate: float) -> float:
    return float(sum(paid / (1 + rate) ** (year + 0.5) for year, paid in enumerate(payments)))


def _deferred_payments(members: Members, force: float, real_rate: float | None) -> list[float]:
    """Their liabilities set the size only if their pensions are not given."""
    payments = _paid_to_deferred(force, members.deferred_age)
    pensions = members.deferred_pensions
    if not pensions:
        pensions = members.deferred_liabilities / _value(payments, real_rate or 0)
    return [pensions * paid for paid in payments]


def _pensioners_payments(
    members: Members, force: float, real_rate: float | None, deferred: Sequence[float]
) -> list[float]:
    """Their age is fitted to the liabilities that the deferred members leave unexplained."""

    def paid_at(age: float) -> list[float]:
        return [members.pensions * paid for paid in _paid_to_pensioners(force, age)]

    stated_age = members.pensioners_age
    if real_rate is None:
        if stated_age is None:
            raise NotAssessed(("members.pensioner.all.average_age",))
        return paid_at(stated_age)
    ages: tuple[float, float] = _PENSIONERS_AGES
    if stated_age is not None:
        ages = (stated_age - _LEEWAY_IN_AGE, stated_age + _LEEWAY_IN_AGE)
    unexplained = members.liabilities - _value(deferred, real_rate)
    return paid_at(_solve(lambda age: _value(paid_at(age), real_rate), unexplained, *ages))


def _real_rate_implied(payments: Sequence[float], liabilities: float) -> float:
    rate = _solve(lambda rate: _value(payments, rate), liabilities, *_REAL_RATES)
    if not math.isclose(_value(payments, rate), liabilities, rel_tol=1e-6):
        raise NotAssessed(
            reason="No likely discount rate makes its pensions worth its liabilities: check both, "
            "and its members' average ages."
        )
    return rate


def run_off(
    members: Members, benefits: float, inflation: float, discount_rate: float | None
) -> tuple[RunOff, float]:
    """The run-off, and the discount rate at which its payments are worth the liabilities.

    That is the rate given, unless there is none or the members' ages cannot be fitted to it.
    """
    force = _solve(lambda force: sum(_survival(force, 65)), members.life_expectancy, *_FORCES_AT_65)
    real_rate = None if discount_rate is None else (1 + discount_rate) / (1 + inflation) - 1
    deferred = _deferred_payments(members, force, real_rate)
    pensioners = _pensioners_payments(members, force, real_rate, deferred)
    at_todays_prices = [sum(year) for year in zip(deferred, pensioners, strict=True)]
    rate = (1 + _real_rate_implied(at_todays_prices, members.liabilities)) * (1 + inflation) - 1

    payments = [
        paid * (1 + inflation) ** (year + 0.5) for year, paid in enumerate(at_todays_prices)
    ]
    liabilities, weighted_terms = [], []
    for year in range(YEARS + 1):
        to_come = payments[year:]
        liabilities.append(_value(to_come, rate))
        weighted = [paid * (wait + 0.5) for wait, paid in enumerate(to_come)]
        weighted_terms.append(_value(weighted, rate))
    # The search ends a few pounds out.
    liabilities[0] = members.liabilities
    return RunOff(benefits, payments[:YEARS], liabilities, weighted_terms), rate
