"""A run in parts, which give the same result however many workers share them."""

import io
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from modelling.parameters import BadParameter
from modelling.projection.engine.calibrations import Calibration
from modelling.projection.engine.economy import Array, Scenarios, economy_of
from modelling.projection.engine.model import Course, course, project
from modelling.projection.engine.plan import STRATEGIES, Plan
from modelling.projection.engine.run_off import YEARS
from modelling.projection.engine.tally import Tally

# A block fits in the processor's cache, and a part takes a worker a second or two. Changing either
# changes every run's scenarios.
BLOCK, BLOCKS_IN_PART = 2_000, 100
_SERIES = ("funding_level", "employer_rate")
_RETURNS = "annualised_return"
# Enough to show how two calibrations differ, without doubling the time of a long run.
_MOST_COMPARED = 10_000


def parts_in(plan: Plan) -> int:
    return math.ceil(plan.choices.scenarios / (BLOCK * BLOCKS_IN_PART))


def _tallies(plan: Plan) -> dict[str, Tally]:
    keys = (f"{strategy}.{series}" for strategy in plan.choices.strategies for series in _SERIES)
    return {key: Tally(YEARS + 1) for key in keys} | {_RETURNS: Tally(1, lowest=-0.5)}


def start_yield(plan: Plan) -> float:
    """As a percentage."""
    return economy_of(plan).values["gilt_yield.start"]


def _years_counted(plan: Plan, strategy: str) -> tuple[list[slice], list[slice]]:
    """The years of the funding level, and of the rate, that do not repeat others.

    The strategies agree until the first new rate is paid, and a rate holds until the next.
    """
    first_new_rate = plan.cycle + 1
    new_rates = slice(first_new_rate, None, plan.cycle)
    if strategy == plan.choices.strategies[0]:
        return [slice(None)], [slice(first_new_rate), new_rates]
    return [slice(first_new_rate + 1, None)], [new_rates]


def _fill_in_repeats(plan: Plan, tallies: Mapping[str, Tally]) -> None:
    """Copy the totals of the years that `_years_counted` leaves out."""
    first_new_rate = plan.cycle + 1
    first_levels, first_rates = (
        tallies[f"{plan.choices.strategies[0]}.{series}"].totals for series in _SERIES
    )
    for strategy in plan.choices.strategies:
        levels, rates = (tallies[f"{strategy}.{series}"].totals for series in _SERIES)
        levels[: first_new_rate + 1] = first_levels[: first_new_rate + 1]
        rates[:first_new_rate] = first_rates[:first_new_rate]
        for year in range(first_new_rate, YEARS + 1, plan.cycle):
            rates[year + 1 : year + plan.cycle] = rates[year]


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


def _packed(tallies: Mapping[str, Tally]) -> bytes:
    """The non-zero totals, and their places among all the tallies' totals laid end to end."""
    places, values, first_place = [], [], 0
    for tally in tallies.values():
        totals = tally.totals.ravel()
        used = np.flatnonzero(totals != 0)
        places.append(used + first_place)
        values.append(totals[used])
        first_place += totals.size
    buffer = io.BytesIO()
    np.savez(buffer, used=np.concatenate(places, dtype=np.int32), values=np.concatenate(values))
    return buffer.getvalue()


def _add_packed(part: bytes, tallies: Mapping[str, Tally]) -> None:
    with np.load(io.BytesIO(part)) as sparse:
        places, values = sparse["used"], sparse["values"]
    first_place = 0
    for tally in tallies.values():
        totals = tally.totals.reshape(-1)
        own = slice(*places.searchsorted([first_place, first_place + totals.size]))
        totals[places[own] - first_place] += values[own]
        first_place += totals.size


def _counted(plan: Plan, blocks: Iterable[Scenarios], opening_yield: float) -> dict[str, Tally]:
    tallies = _tallies(plan)
    for scenarios in blocks:
        path = course(plan, scenarios, opening_yield / 100)
        if not np.isfinite(path.liabilities).all() or path.liabilities.min() <= 0:
            raise BadParameter("The scenarios are too extreme to give liabilities: check them.")
        tallies[_RETURNS].add(path.growth.prod(axis=0, keepdims=True) ** (1 / YEARS) - 1)
        for strategy in plan.choices.strategies:
            _add_strategy(plan, path, strategy, tallies)
    _fill_in_repeats(plan, tallies)
    return tallies


def _drawn_blocks(plan: Plan, part: int) -> Iterator[Scenarios]:
    economy, choices = economy_of(plan), plan.choices
    first_block = part * BLOCKS_IN_PART
    blocks_in_run = math.ceil(choices.scenarios / BLOCK)
    for block in range(first_block, min(first_block + BLOCKS_IN_PART, blocks_in_run)):
        count = min(BLOCK, choices.scenarios - block * BLOCK)
        yield economy.draw(plan.basis, choices.seed, block, count)


def _given_blocks(given: Mapping[str, Array]) -> Iterator[Scenarios]:
    for first in range(0, given["cpi"].shape[1], BLOCK):
        yield Scenarios(*(given[name][:, first : first + BLOCK] for name in Scenarios._fields))


def run_part(plan: Plan, part: int) -> bytes:
    return _packed(_counted(plan, _drawn_blocks(plan, part), start_yield(plan)))


def run_given(plan: Plan, columns: Mapping[str, Sequence[float]], opening_yield: float) -> bytes:
    """On a user's scenarios: percentages, in order of scenario and then year."""
    given = {name: np.array(values).reshape(-1, YEARS).T / 100 for name, values in columns.items()}
    if "cpi" not in given:
        given["cpi"] = given["rpi"] - economy_of(plan).rpi_less_cpi(plan.year)
    return _packed(_counted(plan, _given_blocks(given), opening_yield))


def results(plan: Plan, parts: Iterable[bytes]) -> dict[str, Any]:
    """The parts must come in order, since adding floats in another changes a last digit."""
    tallies = _tallies(plan)
    for part in parts:
        _add_packed(part, tallies)
    returns = tallies[_RETURNS]
    overall = {name: value for name, value in returns.summary(0).items() if "chance" not in name}
    return {
        "scenarios": int(returns.counts.sum()),
        _RETURNS: overall | {"bands": returns.by_whole_percent()},
        "strategies": {
            strategy: {
                series: [
                    {"year": plan.year + year, **tallies[f"{strategy}.{series}"].summary(year)}
                    for year in range(YEARS + 1)
                ]
                for series in _SERIES
            }
            for strategy in plan.choices.strategies
        },
    }


def _outlook_on(plan: Plan, calibration: Calibration) -> dict[str, Any]:
    """The last year of the run's first strategy, on the first of the same random numbers."""
    strategy = next(name for name in STRATEGIES if name in plan.choices.strategies)
    scenarios = min(plan.choices.scenarios, _MOST_COMPARED)
    choices = replace(
        plan.choices, economy=calibration.economy, strategies=(strategy,), scenarios=scenarios
    )
    other = replace(plan, choices=choices)
    tallies = _counted(other, _drawn_blocks(other, 0), start_yield(other))
    return {
        "calibration": asdict(calibration),
        "scenarios": scenarios,
        "strategy": strategy,
        "mean_return": tallies[_RETURNS].summary(0)["mean"],
        **{series: tallies[f"{strategy}.{series}"].summary(YEARS) for series in _SERIES},
    }


def drawn_results(plan: Plan, parts: Iterable[bytes]) -> dict[str, Any]:
    """The results of generated scenarios, with the outlook on any other calibration beside them."""
    beside = _outlook_on(plan, plan.beside) if plan.beside else None
    return results(plan, parts) | {"beside": beside}


def run(plan: Plan) -> dict[str, Any]:
    return drawn_results(plan, (run_part(plan, part) for part in range(parts_in(plan))))
