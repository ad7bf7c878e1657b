"""Assets, liabilities and employer rates, year by year, for many scenarios at once (EW E.7-12)."""

from typing import NamedTuple

import numpy as np

from modelling.projection.engine.economy import YEARS, Array, Scenarios
from modelling.projection.engine.plan import Plan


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
    pay: Array
    member_contributions_less_benefits: Array
    # What 1 of assets grows to in the year, and in half of it.
    growth: Array
    half_year_growth: Array
    # By year. There are none without active members, since no rate is then set.
    valuations: dict[int, Valuation]


def _other_liabilities(plan: Plan, scenarios: Scenarios, pay_index: Array) -> Array:
    """Deferred members' and pensioners' liabilities, at the starting discount rate."""
    start, basis = plan.start, plan.basis
    interest = 1 + basis.discount_rate
    # Accrual and benefits fall at mid-year.
    half_year_interest = interest**0.5
    accrual = (start.employer_cost + start.member_contributions) * half_year_interest
    # Active membership is stable, so what active liabilities gain beyond pay growth leaves them.
    active_rolled_forward = (start.active_liabilities * interest + accrual) / (
        1 + basis.earnings_growth
    )
    from_leavers = pay_index[1:] * (active_rolled_forward - start.active_liabilities)
    after_benefits = interest - start.payout_rate * half_year_interest
    # Actual inflation takes the place of the pension increase that was assumed.
    carried_forward = after_benefits * (1 + scenarios.cpi) / (1 + basis.pension_increases)

    liabilities = np.full_like(pay_index, start.other_liabilities)
    for year in range(YEARS):
        liabilities[year + 1] = liabilities[year] * carried_forward[year] + from_leavers[year]
    return liabilities


def _asset_growth(plan: Plan, scenarios: Scenarios) -> Array:
    """The asset mix is restored each year."""
    seeking_share = plan.start.return_seeking_assets / plan.start.assets
    growth = (
        1 + seeking_share * scenarios.return_seeking + (1 - seeking_share) * scenarios.defensive
    )
    if plan.choices.first_year_return is not None:
        growth[0] = 1 + plan.choices.first_year_return / 100
    return growth


def _valuation(plan: Plan, discount_shift: Array, pay: Array) -> Valuation:
    start = plan.start
    _, _, accrual_duration = plan.durations
    starting_cost = start.employer_cost + start.member_contributions
    cost_of_accrual = starting_cost * np.exp(-accrual_duration * discount_shift)
    net_force = plan.basis.force + discount_shift
    net_force[net_force == 0] = 1e-12  # The annuity divides by it.
    annuity = -np.expm1(-net_force * plan.spread) / net_force
    return Valuation((cost_of_accrual - start.member_contributions) / start.pay, annuity * pay)


def course(plan: Plan, scenarios: Scenarios, start_yield: float) -> Course:
    """Liabilities roll forward on the starting basis, then move to each date's discount rate."""
    start = plan.start
    shape = (YEARS + 1, scenarios.cpi.shape[1])
    pay_index = np.ones(shape)
    np.cumprod(1 + scenarios.earnings, axis=0, out=pay_index[1:])
    other_liabilities = _other_liabilities(plan, scenarios, pay_index)

    # The change in the force of discount, as its rate moves point for point with the gilt yield.
    discount_shift = np.zeros(shape)
    change_in_yield = scenarios.gilt_yield - start_yield
    np.log1p(change_in_yield / (1 + plan.basis.discount_rate), out=discount_shift[1:])
    active_duration, other_duration, _ = plan.durations
    liabilities = start.active_liabilities * pay_index * np.exp(-active_duration * discount_shift)
    liabilities += other_liabilities * np.exp(-other_duration * discount_shift)

    growth = _asset_growth(plan, scenarios)
    benefits = start.payout_rate * other_liabilities[:-1]
    pay = start.pay * pay_index
    valuation_years = range(plan.cycle, YEARS, plan.cycle) if start.pay else ()
    return Course(
        liabilities=liabilities,
        pay=pay,
        member_contributions_less_benefits=start.member_contributions * pay_index[:-1] - benefits,
        growth=growth,
        half_year_growth=np.sqrt(growth),
        valuations={
            year: _valuation(plan, discount_shift[year], pay[year]) for year in valuation_years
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
    floored_rate: Array = np.maximum(rate, 0)
    return floored_rate


def project(plan: Plan, path: Course, strategy: str) -> tuple[Array, Array]:
    """The funding level at each date, and the employer rate for the year from it, as fractions."""
    start = plan.start
    assets = np.full_like(path.pay, start.assets)
    rates = np.zeros_like(path.pay)
    if start.pay:
        # The certified rates are paid until the first projected valuation takes effect.
        for year in range(plan.cycle + 1):
            rates[year] = start.certified[min(year, len(start.certified) - 1)] / start.pay
    for year in range(YEARS):
        if year in path.valuations:
            new_rate = _new_employer_rate(plan, strategy, path, year, assets[year], rates[year])
            # It takes effect a year after the valuation date.
            rates[year + 1 : year + 1 + plan.cycle] = new_rate
        cash_flow = rates[year] * path.pay[year] + path.member_contributions_less_benefits[year]
        closing = assets[year] * path.growth[year] + cash_flow * path.half_year_growth[year]
        np.maximum(closing, 0, out=assets[year + 1])
    return assets / path.liabilities, rates
