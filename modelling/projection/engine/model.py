"""Assets, liabilities and employer rates, year by year, for many scenarios at once (EW E.7-12)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from modelling.projection.engine.assets import asset_growth
from modelling.projection.engine.economy import Array, Scenarios
from modelling.projection.engine.liabilities import liabilities_of
from modelling.projection.engine.plan import Plan
from modelling.projection.engine.run_off import YEARS


class Valuation(NamedTuple):
    """What a valuation finds in each scenario, apart from the assets."""

    primary_rate: Array
    # The value of the pay over which a deficit or surplus is spread.
    value_of_pay: Array


class Course(NamedTuple):
    """The parts of a projection that are the same under every contribution strategy.

    Each has a row for each year from the valuation date, and a column for each scenario.
    """

    liabilities: Array
    # What 1 of assets grows to in the year.
    growth: Array
    # These are paid at mid-year, and have the rest of the year's growth.
    grown_pay: Array
    grown_member_contributions_less_benefits: Array
    # By year. There are none without active members, since no rate is then set.
    valuations: dict[int, Valuation]


def _valuation(plan: Plan, discount_shift: Array, pay: Array) -> Valuation:
    start = plan.start
    _, _, accrual_duration = plan.durations
    starting_cost = start.employer_cost + start.member_contributions
    cost_of_accrual = starting_cost * np.exp(-accrual_duration * discount_shift)
    net_force = replace(plan.basis, discount_rate=plan.discount_rate).force + discount_shift
    net_force[net_force == 0] = 1e-12  # The annuity divides by it.
    annuity = -np.expm1(-net_force * plan.spread) / net_force
    return Valuation((cost_of_accrual - start.member_contributions) / start.pay, annuity * pay)


def course(plan: Plan, scenarios: Scenarios, start_yield: float) -> Course:
    start = plan.start
    owed = liabilities_of(plan, scenarios, start_yield)
    growth = asset_growth(plan, scenarios, owed)
    half_year_growth = np.sqrt(growth)
    pay_index = owed.pay_index[:-1]
    net_cash_flow = start.member_contributions * pay_index - owed.benefits
    valuation_years = range(plan.cycle, YEARS, plan.cycle) if start.pay else ()
    return Course(
        liabilities=owed.total,
        growth=growth,
        grown_pay=start.pay * pay_index * half_year_growth,
        grown_member_contributions_less_benefits=net_cash_flow * half_year_growth,
        valuations={
            year: _valuation(plan, owed.discount_shift[year], start.pay * pay_index[year])
            for year in valuation_years
        },
    )


def _new_employer_rate(
    plan: Plan, strategy: str, path: Course, year: int, assets: Array, current_rate: Array
) -> Array:
    """The rate that a valuation sets: the cost of accrual, and the deficit or surplus spread."""
    choices, valuation = plan.choices, path.valuations[year]
    liabilities = path.liabilities[year]

    target = liabilities
    if strategy in ("buffer", "both"):
        # Within the buffer, there is neither a deficit nor a surplus to spread.
        target = np.minimum(np.maximum(assets, liabilities), liabilities * (choices.buffer / 100))
    rate = valuation.primary_rate + (target - assets) / valuation.value_of_pay
    if strategy in ("cap", "both"):
        largest_change = choices.cap / 100
        lowest, highest = current_rate - largest_change, current_rate + largest_change
        rate = np.minimum(np.maximum(rate, lowest), highest)
    floored_rate: Array = rate.clip(0, np.inf)
    return floored_rate


def project(plan: Plan, path: Course, strategy: str) -> tuple[Array, Array]:
    """The funding level at each date, and the employer rate for the year from it, as fractions."""
    start = plan.start
    assets = np.empty_like(path.liabilities)
    assets[0] = start.assets
    rates = np.zeros_like(assets)
    # numpy compares two arrays much faster than an array and a number.
    nil = np.zeros_like(assets[0])
    if start.pay:
        # The certified rates are paid until the first projected valuation takes effect.
        for year in range(plan.cycle + 1):
            rates[year] = start.certified[min(year, len(start.certified) - 1)] / start.pay
    for year in range(YEARS):
        if year in path.valuations:
            new_rate = _new_employer_rate(plan, strategy, path, year, assets[year], rates[year])
            # It takes effect a year after the valuation date.
            rates[year + 1 : year + 1 + plan.cycle] = new_rate
        closing = np.multiply(assets[year], path.growth[year], out=assets[year + 1])
        closing += rates[year] * path.grown_pay[year]
        closing += path.grown_member_contributions_less_benefits[year]
        np.maximum(closing, nil, out=closing)
    return np.divide(assets, path.liabilities, out=assets), rates
