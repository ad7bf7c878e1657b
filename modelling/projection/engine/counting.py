"""Counting the outcomes of many scenarios, and packing the counts so that parts can be added."""

import io
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from modelling.parameters import BadParameter
from modelling.projection.engine.economy import Scenarios
from modelling.projection.engine.model import Course, course, project
from modelling.projection.engine.plan import Plan
from modelling.projection.engine.run_off import YEARS
from modelling.projection.engine.tally import ROW, Tally

SERIES = ("funding_level", "employer_rate")
RETURNS = "annualised_return"


def empty_tallies(plan: Plan) -> dict[str, Tally]:
    keys = (f"{strategy}.{series}" for strategy in plan.choices.strategies for series in SERIES)
    return {key: Tally(YEARS + 1) for key in keys} | {RETURNS: Tally(1, lowest=-0.5)}


def _years_counted(plan: Plan, strategy: str) -> tuple[list[slice], list[slice]]:
    """The years of the funding level, and of the rate, that do not repeat others.

    The strategies agree until the first new rate is paid, and a rate holds until the next.
    """
    first_new_rate = plan.cycle + 1
    new_rates = slice(first_new_rate, None, plan.cycle)
    if strategy == plan.choices.strategies[0]:
        return [slice(None)], [slice(first_new_rate), new_rates]
    return [slice(first_new_rate + 1, None)], [new_rates]


def counted_in(plan: Plan, key: str, year: int) -> tuple[str, int]:
    """The tally and year that hold a year's totals, which `_years_counted` may have left out."""
    if key == RETURNS:
        return key, year
    _, series = key.split(".")
    of_first_strategy = f"{plan.choices.strategies[0]}.{series}"
    years_of_new_rates = year - (plan.cycle + 1)
    if series == "funding_level":
        return (key if years_of_new_rates > 0 else of_first_strategy), year
    if years_of_new_rates < 0:
        return of_first_strategy, year
    return key, year - years_of_new_rates % plan.cycle


def _add_strategy(plan: Plan, path: Course, strategy: str, tallies: Mapping[str, Tally]) -> None:
    levels, rates = project(plan, path, strategy)
    years_of_levels, years_of_rates = _years_counted(plan, strategy)
    # The small margins keep rounding error from counting as an event.
    for years in years_of_levels:
        in_deficit = levels[years] < 1 - 1e-9
        tallies[f"{strategy}.funding_level"].add(levels[years], in_deficit, years)
    for years in years_of_rates:
        rate_is_high = rates[years] > plan.choices.high_rate / 100 + 1e-11
        tallies[f"{strategy}.employer_rate"].add(rates[years], rate_is_high, years)


def _rows(tallies: Mapping[str, Tally]) -> Iterator[tuple[int, str, int]]:
    """Each tally's years laid end to end: the place at which a row starts, its key and its year."""
    years = ((key, year) for key, tally in tallies.items() for year in range(len(tally.totals)))
    for row, (key, year) in enumerate(years):
        yield row * ROW, key, year


def packed(plan: Plan, tallies: Mapping[str, Tally]) -> bytes:
    places, values = [], []
    for first_place, key, year in _rows(tallies):
        counted_key, counted_year = counted_in(plan, key, year)
        used, totals = tallies[counted_key].sparse(counted_year)
        places.append(first_place + used)
        values.append(totals)
    buffer = io.BytesIO()
    np.savez(buffer, used=np.concatenate(places, dtype=np.int32), values=np.concatenate(values))
    return buffer.getvalue()


def add_packed(part: bytes, tallies: Mapping[str, Tally]) -> None:
    with np.load(io.BytesIO(part)) as sparse:
        places, values = sparse["used"].astype(np.intp), sparse["values"]
    for first_place, key, year in _rows(tallies):
        own = slice(*places.searchsorted([first_place, first_place + ROW]))
        tallies[key].add_sparse(year, places[own] - first_place, values[own])


def counted(plan: Plan, blocks: Iterable[Scenarios], opening_yield: float) -> dict[str, Tally]:
    tallies = empty_tallies(plan)
    for scenarios in blocks:
        path = course(plan, scenarios, opening_yield / 100)
        if not np.isfinite(path.liabilities).all() or path.liabilities.min() <= 0:
            raise BadParameter("The scenarios are too extreme to give liabilities: check them.")
        tallies[RETURNS].add(path.growth.prod(axis=0, keepdims=True) ** (1 / YEARS) - 1)
        for strategy in plan.choices.strategies:
            _add_strategy(plan, path, strategy, tallies)
    return tallies
