"""Assets, liabilities and employer rates, year by year, for many scenarios at once (EW E.7-12)."""

from typing import NamedTuple

import numpy as np

from modelling.projection.engine.economy import YEARS, Array, Scenarios
from modelling.projection.engine.plan import Plan


class Course(NamedTuple):
    """What no strategy changes. Each has a row for each year, from the valuation date."""

    liabilities: Array
    pay: Array
    # The change in the force of discount since the start.
    shift: Array
    # Members' contributions less benefits, and what 1 grows to in a year and in half of it.
    other_cash: Array
    growth: Array
    half_growth: Array


def course(plan: Plan, scenarios: Scenarios, start_yield: float) -> Course:
    """Liabilities roll forward on the first basis, then move to the day's discount rate."""
    start, basis, count = plan.start, plan.basis, scenarios.cpi.shape[1]
    interest, index = 1 + basis.discount_rate, np.ones((YEARS + 1, count))
    np.cumprod(1 + scenarios.earnings, axis=0, out=index[1:])
    accrual = (start.employer_cost + start.member_contributions) * interest**0.5
    # Active membership is stable, so what active liabilities gain beyond pay growth leaves them.
    leaving = index[1:] * (
        (start.active_liabilities * interest + accrual) / (1 + basis.earnings_growth)
        - start.active_liabilities
    )
    payout = start.benefits / start.other_liabilities
    kept = (interest - payout * interest**0.5) * (1 + scenarios.cpi) / (1 + basis.pension_increases)
    others = np.full((YEARS + 1, count), float(start.other_liabilities))
    for year in range(YEARS):
        others[year + 1] = others[year] * kept[year] + leaving[year]

    shift = np.zeros((YEARS + 1, count))
    np.log1p((scenarios.gilt_yield - start_yield) / interest, out=shift[1:])
    liabilities = start.active_liabilities * index * np.exp(-plan.durations[0] * shift)
    liabilities += others * np.exp(-plan.durations[1] * shift)

    seeking = start.return_seeking_assets / start.assets
    growth = 1 + seeking * scenarios.return_seeking + (1 - seeking) * scenarios.defensive
    if plan.choices.first_year_return is not None:
        growth[0] = 1 + plan.choices.first_year_return / 100
    cash = start.member_contributions * index[:-1] - payout * others[:-1]
    return Course(liabilities, start.pay * index, shift, cash, growth, np.sqrt(growth))


def _valuation(
    plan: Plan, strategy: str, path: Course, year: int, assets: Array, rate: Array
) -> Array:
    """The cost of accrual, and the deficit or surplus spread afresh."""
    start, choices, shift, owed = plan.start, plan.choices, path.shift[year], path.liabilities[year]
    whole_cost = (start.employer_cost + start.member_contributions) * np.exp(
        -plan.durations[2] * shift
    )
    force = plan.basis.force + shift
    force[force == 0] = 1e-12
    annuity = -np.expm1(-force * plan.spread) / force
    used_from = owed * (choices.buffer / 100 if strategy in ("buffer", "both") else 1)
    deficit = np.clip(assets, owed, used_from) - assets
    wanted = (whole_cost - start.member_contributions) / start.pay + deficit / (
        annuity * path.pay[year]
    )
    if strategy in ("cap", "both"):
        wanted = np.clip(wanted, rate - choices.cap / 100, rate + choices.cap / 100)
    new: Array = np.maximum(wanted, 0)
    return new


def project(plan: Plan, path: Course, strategy: str) -> tuple[Array, Array]:
    """The funding level at each date, and the employer rate for the year from it, as fractions."""
    start = plan.start
    assets, rates = np.full_like(path.pay, start.assets), np.zeros_like(path.pay)
    for year in range(plan.cycle + 1 if start.pay else 0):
        rates[year] = start.certified[min(year, len(start.certified) - 1)] / start.pay
    for year in range(YEARS):
        if start.pay and year and year % plan.cycle == 0:
            new = _valuation(plan, strategy, path, year, assets[year], rates[year])
            rates[year + 1 : year + 1 + plan.cycle] = new
        cash = rates[year] * path.pay[year] + path.other_cash[year]
        closing = assets[year] * path.growth[year] + cash * path.half_growth[year]
        np.maximum(closing, 0, out=assets[year + 1])
    return assets / path.liabilities, rates
