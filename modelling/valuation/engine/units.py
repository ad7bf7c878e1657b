"""The expected payments from a benefit of 1, year by year, for each group of like members.

Members retire at the start of a year. Those who stay in service then die, retire in ill health or
withdraw by its end, in that order: each rate applies to those whom the one before has left.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from modelling.valuation.engine.assumptions import Assumptions
from modelling.valuation.engine.benefits import FINAL_SALARY, Section
from modelling.valuation.engine.mortality import OLDEST, YEARS, Array

# FALLS_ILL is an active member whose benefit is paid only if they retire in ill health in the
# coming year. It is used to cost the ill-health enhancement.
ACTIVE, DEFERRED, PENSIONER, DEPENDANT, CHILD, FALLS_ILL = range(6)
CHILDREN_UNTIL = 23
# Twelve payments in advance fall, on average, this far through the year.
MONTHLY_DELAY = 11 / 24
# A younger partner may still be paid after the member would have reached the oldest age.
_YEARS_FOR_PARTNERS = 12
# The LGPS pays no death grant for a pensioner of this age or more.
_GUARANTEED_UNTIL = 75


class Groups(NamedTuple):
    """Arrays with an element for each group of members who are alike in all four."""

    status: Any
    sex: Any
    age: Any
    pension_age: Any

    @property
    def retired(self) -> Any:
        return (self.status >= PENSIONER) & (self.status <= CHILD)


class Units(NamedTuple):
    """Payments from a benefit of 1, with a row for each year and a column for each group."""

    pension: Array
    lump_sum: Array
    partner_after_death_before_retirement: Array
    partner_after_death_in_retirement: Array
    grant_on_death_in_deferment: Array
    grant_on_death_in_retirement: Array


class _Rates(NamedTuple):
    """What happens to each group, with a row for each year and a column for each group."""

    death: Array
    retirement: Array
    ill_health: Array
    withdrawal: Array
    # The share of the pension that is left after any reduction for retiring early.
    early_retirement_factor: Array
    deferred_pension_is_due: Any
    # The chance of surviving the year, times the year's revaluation of a benefit in service.
    survival_and_revaluation: Array


class Discounts(NamedTuple):
    """The present value of 1 paid in each year. Lump sums are paid at the year's start."""

    pensions: Array
    lump_sums: Array


def payment_delay(basis: Assumptions) -> float:
    """How far through the year its pension is paid, on average."""
    return MONTHLY_DELAY if basis.monthly else 0.0


def _death_rates(basis: Assumptions, groups: Groups, sex: Any, age: Any, years: Any) -> Array:
    """For a life of this sex and present age in each group: the member, or their partner."""
    scale = basis.mortality_scales[groups.retired.astype(int), sex]
    return basis.mortality.at(sex, age + years, years, scale)


def _chance_of_living_partner(basis: Assumptions, groups: Groups, years: Any) -> Array:
    """At the start of each year. Partners are of the other sex, and the man is older by the gap."""
    partner_sex = 1 - groups.sex
    years_older = np.where(partner_sex, -1, 1) * basis.partner_age_gap
    partner_age = np.maximum(groups.age + years_older, 0)
    death_rates = _death_rates(basis, groups, partner_sex, partner_age, years)
    survival = np.vstack([np.ones(len(partner_sex)), np.cumprod(1 - death_rates, axis=0)])
    is_dependant = np.isin(groups.status, (DEPENDANT, CHILD))
    chance: Array = np.where(is_dependant, 0, basis.partnered[groups.sex, groups.age]) * survival
    return chance


def _rates(basis: Assumptions, section: Section, groups: Groups, years: Any) -> _Rates:
    ages = groups.age + years
    death = _death_rates(basis, groups, groups.sex, groups.age, years)
    years_to_pension_age = (section.pension_age or groups.pension_age) - ages

    revaluation = basis.earnings_growth
    if section.revaluation == "prices":
        revaluation = basis.pension_increases
    survival_and_revaluation = (1 - death) * (1 + revaluation[years])
    if section.revaluation == FINAL_SALARY:
        survival_and_revaluation *= 1 + basis.promotional_pay[groups.sex, ages]

    return _Rates(
        death=death,
        # Everyone still in service retires at pension age.
        retirement=np.where(years_to_pension_age > 0, basis.early_retirement[groups.sex, ages], 1),
        ill_health=basis.ill_health[groups.sex, ages],
        withdrawal=basis.withdrawal[groups.sex, ages],
        early_retirement_factor=(1 - basis.early_reduction) ** np.maximum(years_to_pension_age, 0),
        deferred_pension_is_due=ages >= (section.deferred_pension_age or groups.pension_age),
        survival_and_revaluation=survival_and_revaluation,
    )


def _a_year_on(amounts: Array) -> Array:
    """Each year's row moved to the next year."""
    return np.vstack([np.zeros_like(amounts[:1]), amounts[:-1]])


def _balance_of_guarantee(
    basis: Assumptions, groups: Groups, death: Array, new_pensions: Array
) -> Array:
    """For each year's deaths in retirement, the guaranteed years of pension not yet paid."""
    years = np.arange(len(death))[:, None]
    survival_and_increase: Any = (1 - death) * (1 + basis.pension_increases[years])
    paid_in_year_of_death = 0.5 if basis.monthly else 1
    left_in_first_year = basis.pension_guarantee - paid_in_year_of_death

    in_payment = _a_year_on(np.cumprod(survival_and_increase, axis=0))
    in_payment[0] = 1
    years_retired = np.maximum(groups.age - basis.pensioners_retired_at, 0) + years
    years_left = np.maximum(left_in_first_year - years_retired, 0)
    at_risk = (groups.status == PENSIONER) * in_payment * years_left

    # Those yet to retire are followed from each year in which their pension may start.
    in_payment = new_pensions
    for years_paid in range(math.ceil(left_in_first_year)):
        at_risk += in_payment * (left_in_first_year - years_paid)
        in_payment = _a_year_on(in_payment * survival_and_increase)
    grants: Array = at_risk * death * (groups.age + years < _GUARANTEED_UNTIL)
    return grants


def _increases_withheld(
    basis: Assumptions, death: Array, retiring: Array, is_too_young: Any
) -> Array:
    """What is not paid while a pension stays level. It catches up once the member is old enough."""
    withheld = np.zeros_like(retiring)
    level = increased = np.zeros(retiring.shape[1])
    for year in np.flatnonzero(is_too_young.any(axis=1)):
        level = level + retiring[year]
        increased = increased + retiring[year]
        withheld[year] = (increased - level) * is_too_young[year]
        level = level * (1 - death[year])
        increased = increased * (1 - death[year]) * (1 + basis.pension_increases[year])
    return withheld * (1 - payment_delay(basis) * death)


def units(basis: Assumptions, section: Section, groups: Groups, increases_from: int) -> Units:
    """Follow a benefit of 1 through service, deferment and retirement, a year at a time.

    A pension taken from service in normal health is not increased before the age `increases_from`.
    """
    group_count = len(groups.status)
    horizon = min(YEARS, OLDEST + _YEARS_FOR_PARTNERS - groups.age.min())
    years = np.arange(horizon)[:, None]
    rates = _rates(basis, section, groups, years)
    living_partner = _chance_of_living_partner(basis, groups, years)
    delay = payment_delay(basis)
    # 0 for FALLS_ILL, whose benefit is lost on every way out of service but ill health.
    all_exits_count = np.where(groups.status == FALLS_ILL, 0.0, 1.0)

    # The expected amount of benefit in each state: its size, times the chance of being there.
    in_service = np.isin(groups.status, (ACTIVE, FALLS_ILL)).astype(float)
    deferred = (groups.status == DEFERRED).astype(float)
    in_payment = groups.retired.astype(float)
    # A partner's pension is based on the member's before any reduction for retiring early.
    in_payment_unreduced = in_payment.copy()
    retiring_in_ill_health = np.zeros(group_count)
    died_before_retirement = np.zeros(group_count)
    died_in_retirement = np.zeros(group_count)

    payments = Units(*np.zeros((len(Units._fields), YEARS, group_count)))
    from_service = np.zeros((horizon, group_count))
    in_deferment = np.zeros((horizon, group_count))
    for year in range(horizon):
        # 1. Retirements at the start of the year. Last year's ill-health cases have no reduction.
        retiring_from_service = in_service * rates.retirement[year]
        retiring_from_deferment = deferred * rates.deferred_pension_is_due[year]
        in_service = in_service - retiring_from_service
        deferred = deferred - retiring_from_deferment
        reduced = retiring_from_service * rates.early_retirement_factor[year]
        new_pensions = (
            reduced + retiring_from_deferment
        ) * all_exits_count + retiring_in_ill_health
        new_unreduced = (retiring_from_service + retiring_from_deferment) * all_exits_count
        from_service[year] = reduced
        in_deferment[year] = deferred
        in_payment = in_payment + new_pensions
        in_payment_unreduced = in_payment_unreduced + new_unreduced + retiring_in_ill_health

        # 2. Members' payments. Deaths are spread evenly, so some fall before the pension is paid.
        death_rate = rates.death[year]
        payments.lump_sum[year] = new_pensions
        payments.pension[year] = in_payment * (1 - delay * death_rate)

        # 3. Partners' payments, interpolated between the start of the year and its end.
        dying_before_retirement = (in_service + deferred) * death_rate * all_exits_count
        died_before_retirement_by_end = died_before_retirement + dying_before_retirement
        died_in_retirement_by_end = died_in_retirement + in_payment_unreduced * death_rate
        start_weight = (1 - delay) * living_partner[year]
        end_weight = delay * living_partner[year + 1]
        payments.partner_after_death_before_retirement[year] = (
            died_before_retirement * start_weight + died_before_retirement_by_end * end_weight
        )
        payments.partner_after_death_in_retirement[year] = (
            died_in_retirement * start_weight + died_in_retirement_by_end * end_weight
        )

        # 4. Exits from service by the end of the year: death, then ill health, then withdrawal.
        in_service = in_service * rates.survival_and_revaluation[year]
        retiring_in_ill_health = in_service * rates.ill_health[year]
        in_service = in_service - retiring_in_ill_health
        withdrawing = in_service * rates.withdrawal[year] * all_exits_count
        in_service = (in_service - withdrawing) * all_exits_count

        # 5. Benefits out of service get the pension increase, and pass to next year's survivors.
        pension_increase = 1 + basis.pension_increases[year]
        survival_and_increase = (1 - death_rate) * pension_increase
        deferred = deferred * survival_and_increase + withdrawing
        in_payment = in_payment * survival_and_increase
        in_payment_unreduced = in_payment_unreduced * survival_and_increase
        died_before_retirement = died_before_retirement_by_end * pension_increase
        died_in_retirement = died_in_retirement_by_end * pension_increase

    if increases_from:
        is_too_young = groups.age + years < increases_from
        payments.pension[:horizon] -= _increases_withheld(
            basis, rates.death, from_service, is_too_young
        )
    # Death grants are paid at the end of the year of death.
    if basis.deferred_death_grant:
        grants = basis.deferred_death_grant * in_deferment * rates.death
        payments.grant_on_death_in_deferment[:horizon] = _a_year_on(grants)
    if basis.pension_guarantee:
        grants = _balance_of_guarantee(basis, groups, rates.death, payments.lump_sum[:horizon])
        payments.grant_on_death_in_retirement[:horizon] = _a_year_on(grants)

    child_is_too_old = (groups.status == CHILD) & (groups.age + years >= CHILDREN_UNTIL)
    payments.pension[:horizon][child_is_too_old] = 0
    return payments


def discounts(basis: Assumptions) -> Discounts:
    to_start_of_year = np.append(1, np.cumprod(1 / (1 + basis.discount_rate[:-1])))
    interest_until_paid = (1 + basis.discount_rate) ** payment_delay(basis)
    return Discounts(pensions=to_start_of_year / interest_until_paid, lump_sums=to_start_of_year)
