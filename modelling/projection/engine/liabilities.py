"""Liabilities roll forward on the starting basis, then move to each date's discount rate."""

from typing import NamedTuple

import numpy as np

from modelling.projection.engine.economy import Array, Scenarios
from modelling.projection.engine.plan import Plan
from modelling.projection.engine.run_off import YEARS, RunOff


class Liabilities(NamedTuple):
    """Each has a row for each year from the valuation date, and a column for each scenario."""

    total: Array
    benefits: Array
    pay_index: Array
    # The change in the force of discount since the start.
    discount_shift: Array
    # One plus the year's inflation, over one plus the pension increase that was assumed.
    unexpected_inflation: Array


def _index_of(growth: Array) -> Array:
    """It starts at 1. A loop over the rows is several times as fast as numpy's `cumprod`."""
    index = np.ones((YEARS + 1, growth.shape[1]))
    for year in range(YEARS):
        np.multiply(index[year], growth[year], out=index[year + 1])
    return index


def _other_liabilities(plan: Plan, unexpected_inflation: Array, pay_index: Array) -> Array:
    """Open funds' deferred members' and pensioners' liabilities, at the starting discount rate."""
    start = plan.start
    interest = 1 + plan.discount_rate
    # Accrual and benefits fall at mid-year.
    half_year_interest = interest**0.5
    accrual = (start.employer_cost + start.member_contributions) * half_year_interest
    # Active membership is stable, so what active liabilities gain beyond pay growth leaves them.
    active_rolled_forward = (start.active_liabilities * interest + accrual) / (
        1 + plan.basis.earnings_growth
    )
    from_leavers = pay_index[1:] * (active_rolled_forward - start.active_liabilities)
    carried_forward = (interest - start.payout_rate * half_year_interest) * unexpected_inflation

    liabilities = np.full_like(pay_index, start.open_other_liabilities)
    for year in range(YEARS):
        liabilities[year + 1] = liabilities[year] * carried_forward[year] + from_leavers[year]
    return liabilities


def _of_closed_funds(
    run_off: RunOff, unexpected_inflation: Array, discount_shift: Array
) -> tuple[Array, Array]:
    """Their liabilities, whose duration shortens as they run off, and their benefits."""
    prices = _index_of(unexpected_inflation)
    expected = np.array(run_off.liabilities)[:, None]
    durations = np.array(run_off.weighted_terms)[:, None] / expected
    liabilities = expected * prices * np.exp(-durations * discount_shift)
    return liabilities, np.array(run_off.payments)[:, None] * prices[:-1]


def liabilities_of(plan: Plan, scenarios: Scenarios, start_yield: float) -> Liabilities:
    start = plan.start
    pay_index = _index_of(1 + scenarios.earnings)
    unexpected_inflation = (1 + scenarios.cpi) / (1 + plan.basis.pension_increases)
    other_liabilities = _other_liabilities(plan, unexpected_inflation, pay_index)
    benefits = start.payout_rate * other_liabilities[:-1]

    # The discount rate moves point for point with the gilt yield.
    discount_shift = np.zeros_like(pay_index)
    change_in_yield = scenarios.gilt_yield - start_yield
    np.log1p(change_in_yield / (1 + plan.discount_rate), out=discount_shift[1:])
    active_duration, other_duration, _ = plan.durations
    total = start.active_liabilities * pay_index * np.exp(-active_duration * discount_shift)
    total += other_liabilities * np.exp(-other_duration * discount_shift)
    if start.run_off:
        closed, paid = _of_closed_funds(start.run_off, unexpected_inflation, discount_shift)
        total += closed
        benefits += paid
    return Liabilities(total, benefits, pay_index, discount_shift, unexpected_inflation)
