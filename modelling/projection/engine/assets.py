"""What the assets earn in each year of each scenario."""

import numpy as np

from modelling.projection.engine.economy import Array, Scenarios
from modelling.projection.engine.liabilities import Liabilities
from modelling.projection.engine.plan import Plan


def _matching_growth(owed: Liabilities) -> Array:
    """The growth that takes each year's liabilities, less its benefits, to the next year's."""
    opening, closing, benefits = owed.total[:-1], owed.total[1:], owed.benefits
    # Benefits are paid at mid-year, so this is a quadratic in half a year's growth.
    half_year: Array = (benefits + np.sqrt(benefits**2 + 4 * opening * closing)) / (2 * opening)
    return half_year**2


def _index_linked_growth(plan: Plan, owed: Liabilities) -> Array:
    """They move with inflation and the gilt yield as the non-active liabilities do."""
    if plan.start.run_off and plan.start.discount_rate is not None:
        # A closed fund holds the gilts whose payments fall when its own do.
        unexpected = _matching_growth(owed) / (1 + plan.discount_rate)
    else:
        _, duration, _ = plan.durations
        opening_shift, closing_shift = owed.discount_shift[:-1], owed.discount_shift[1:]
        change_in_price = np.exp(duration * opening_shift - (duration - 1) * closing_shift)
        unexpected = owed.unexpected_inflation * change_in_price
    growth: Array = (1 + plan.index_linked_return) * unexpected
    return growth


def asset_growth(plan: Plan, scenarios: Scenarios, owed: Liabilities) -> Array:
    """What 1 grows to in each year. The asset mix is restored each year."""
    start = plan.start
    seeking_share = start.return_seeking_assets / start.assets
    growth = (
        1 + seeking_share * scenarios.return_seeking + (1 - seeking_share) * scenarios.defensive
    )
    if start.index_linked_assets:
        over_other_defensive = _index_linked_growth(plan, owed) - 1 - scenarios.defensive
        growth += start.index_linked_assets / start.assets * over_other_defensive
    if plan.choices.first_year_return is not None:
        growth[0] = 1 + plan.choices.first_year_return / 100
    return growth
