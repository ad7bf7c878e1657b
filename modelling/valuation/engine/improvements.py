"""Improvements in mortality that vary by age and calendar year."""

from dataclasses import replace
from typing import Any

import numpy as np

from modelling.parameters import BadParameter, not_fractions, number, only
from modelling.valuation.engine.mortality import AGES, OLDEST, SEXES, YEARS, Array, Mortality

KEY = "mortality_improvement"
FIRST_YEAR, LAST_YEAR = 1950, 2200
# Wide enough for a single year of a pandemic.
WIDEST = 30


def varies_by_year(given: Any) -> bool:
    """Whether it is more than one rate, or one rate for each sex."""
    if not isinstance(given, dict):
        return False
    return any(key not in SEXES or isinstance(rates, dict) for key, rates in given.items())


def _in_order(name: str, table: dict[str, Any], low: int, high: int) -> list[str]:
    for key in table:
        if not (key.isascii() and key.isdecimal() and len(key) < 5 and low <= int(key) <= high):
            raise BadParameter(
                f"“{name}” has “{key[:40]}” where a figure from {low} to {high} should be: give "
                "years and then ages, like { 2023 = { 60 = 2, 90 = 1 }, 2040 = 1.5 }.",
                name,
            )
    return sorted(table, key=int)


def _for_each_age(name: str, given: Any) -> Array:
    table = given if isinstance(given, dict) and given else {"0": given}
    ages = _in_order(name, table, 0, OLDEST)
    rates = [number(name, table[age], -WIDEST, WIDEST) for age in ages]
    return np.interp(AGES, list(map(int, ages)), rates)


def _for_each_age_and_year(name: str, given: Any, calendar: Any) -> Array:
    """Percentages, joined by straight lines and level beyond the table's edges."""
    table = given if isinstance(given, dict) and given else {str(FIRST_YEAR): given}
    years = _in_order(name, table, FIRST_YEAR, LAST_YEAR)
    by_year = np.array([_for_each_age(name, table[year]) for year in years])
    not_fractions(name, by_year.ravel(), 0.1)
    given_years = list(map(int, years))
    return np.array([np.interp(calendar, given_years, rates) for rates in by_year.T])


def check_table(name: str, given: dict[str, Any]) -> None:
    _rates(name, given, [FIRST_YEAR])


def _rates(name: str, given: dict[str, Any], calendar: Any) -> Array:
    """Fractions by sex, age and calendar year."""
    tables: list[Any] = [given, given]
    if given.keys() & set(SEXES):
        only(name, given, (*SEXES, "source"))
        tables = [given.get(sex) for sex in SEXES]
    return np.array([_for_each_age_and_year(name, table, calendar) for table in tables]) / 100


def improved(base: Mortality, given: dict[str, Any], base_year: int, year: int) -> Mortality:
    """`base` has the rates of `base_year`. A year's improvement is from the year before it."""
    first = min(base_year, year)
    calendar = np.arange(first, max(base_year + 1, year + YEARS))
    level = np.cumprod(1 - _rates(KEY, given, calendar), axis=2)
    today = level[:, :, year - first]
    to_today = today / level[:, :, base_year - first]
    rates = np.where(base.rates < 1, np.minimum(base.rates * to_today, 1), 1.0)
    trend = level[:, :, year - first :] / today[:, :, None]
    return replace(base, rates=rates, improvement=np.zeros(len(SEXES)), trend=trend)
