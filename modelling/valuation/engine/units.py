"""The expected payments from a benefit of 1, year by year, for each group of like members."""

from typing import Any, NamedTuple

import numpy as np

from modelling.valuation.engine.assumptions import YEARS, Assumptions
from modelling.valuation.engine.benefits import Section
from modelling.valuation.engine.mortality import OLDEST, Array

# The last is an active member, counted only if they retire in ill health in the coming year.
ACTIVE, DEFERRED, PENSIONER, DEPENDANT, CHILD, FALLS_ILL = range(6)
CHILDREN_UNTIL = 23
# Twelve payments in advance fall, on average, this far through the year.
MONTHLY_DELAY = 11 / 24


class Groups(NamedTuple):
    status: Any
    sex: Any
    age: Any
    pension_age: Any

    @property
    def retired(self) -> Any:
        return (self.status >= PENSIONER) & (self.status <= CHILD)


class Units(NamedTuple):
    """Each has a row for each year and a column for each group."""

    pension: Array
    lump_sum: Array
    # A partner's pension, after a death before or after retirement.
    partner_before: Array
    partner_after: Array


def _survival_of_partners(basis: Assumptions, groups: Groups, years: Any, scales: Array) -> Array:
    """Partners are of the other sex, and a man is the older by the age gap."""
    sex = 1 - groups.sex
    age = np.maximum(groups.age + np.where(sex, -1, 1) * basis.partner_age_gap, 0)
    rates = basis.mortality.at(sex, age + years, years, scales[np.arange(len(sex)), sex])
    partnered = basis.partnered[groups.age] * ~np.isin(groups.status, (DEPENDANT, CHILD))
    alive: Array = partnered * np.vstack([np.ones(len(sex)), np.cumprod(1 - rates, axis=0)])
    return alive


def units(basis: Assumptions, section: Section, groups: Groups) -> Units:
    """People retire at the start of a year, and leave, fall ill or die by its end."""
    status, count = groups.status, len(groups.status)
    years = np.arange(min(YEARS, OLDEST + 12 - groups.age.min()))[:, None]
    ages, retired = groups.age + years, groups.retired
    scales = basis.scales[retired.astype(int)]
    deaths = basis.mortality.at(groups.sex, ages, years, scales[np.arange(count), groups.sex])
    partners = _survival_of_partners(basis, groups, years, scales)
    to_go = (section.pension_age or groups.pension_age) - ages
    retiring = np.where(to_go > 0, basis.early_retirement[ages], 1)
    reduced = (1 - basis.early_reduction) ** np.maximum(to_go, 0)
    due = ages >= (section.deferred_pension_age or groups.pension_age)
    growth = (
        1
        + (basis.pension_increases if section.revaluation == "prices" else basis.earnings_growth)[
            years
        ]
    )
    promoted = 1 + basis.promotional_pay[ages] * (section.revaluation == "final salary")
    staying = (1 - deaths) * growth * promoted
    delay, counted = MONTHLY_DELAY * basis.monthly, status != FALLS_ILL

    # Expected amounts: in service, deferred, in payment, and that before any early reduction.
    active, deferred = 1.0 * ((status == ACTIVE) | ~counted), 1.0 * (status == DEFERRED)
    paid, unreduced = 1.0 * retired, 1.0 * retired
    ill, left_before, left_after = np.zeros((3, count))
    found = Units(*np.zeros((4, YEARS, count)))
    for year, (dying, age) in enumerate(zip(deaths, ages, strict=True)):
        leaving, starting = active * retiring[year], deferred * due[year]
        active, deferred = active - leaving, deferred - starting
        found.lump_sum[year] = new = (leaving * reduced[year] + starting) * counted + ill
        paid, unreduced = paid + new, unreduced + (leaving + starting) * counted + ill
        found.pension[year] = paid * (1 - delay * dying)
        now, then = (1 - delay) * partners[year], delay * partners[year + 1]
        before, after = (
            left_before + (active + deferred) * dying * counted,
            left_after + unreduced * dying,
        )
        found.partner_before[year] = left_before * now + before * then
        found.partner_after[year] = left_after * now + after * then

        increase = 1 + basis.pension_increases[year]
        surviving, active = (1 - dying) * increase, active * staying[year]
        ill = active * basis.ill_health[age]
        withdrawing = (active - ill) * basis.withdrawal[age] * counted
        active, deferred = (
            (active - ill - withdrawing) * counted,
            deferred * surviving + withdrawing,
        )
        paid, unreduced = paid * surviving, unreduced * surviving
        left_before, left_after = before * increase, after * increase
    found.pension[: len(years)] *= (status != CHILD) | (ages < CHILDREN_UNTIL)
    return found


def discounts(basis: Assumptions) -> tuple[Array, Array]:
    """For each year's pensions, and for its lump sums, which are paid at its start."""
    start = np.append(1, np.cumprod(1 / (1 + basis.discount_rate[:-1])))
    return start / (1 + basis.discount_rate) ** (MONTHLY_DELAY * basis.monthly), start
