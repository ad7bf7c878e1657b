"""A run in parts, which give the same result however many workers share them."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from modelling.projection.engine.calibrations import Calibration
from modelling.projection.engine.counting import (
    RETURNS,
    SERIES,
    add_packed,
    counted,
    counted_in,
    empty_tallies,
    packed,
)
from modelling.projection.engine.economy import Array, Scenarios, economy_of
from modelling.projection.engine.plan import STRATEGIES, Plan
from modelling.projection.engine.run_off import YEARS

# A block fits in the processor's cache, and a part takes a worker a second or two. Changing either
# changes every run's scenarios.
BLOCK, BLOCKS_IN_PART = 2_000, 100
# Enough to show how two calibrations differ, without doubling the time of a long run.
_MOST_COMPARED = 10_000


def parts_in(plan: Plan) -> int:
    return math.ceil(plan.choices.scenarios / (BLOCK * BLOCKS_IN_PART))


def start_yield(plan: Plan) -> float:
    """As a percentage."""
    return economy_of(plan).values["gilt_yield.start"]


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
    return packed(plan, counted(plan, _drawn_blocks(plan, part), start_yield(plan)))


def run_given(plan: Plan, columns: Mapping[str, Sequence[float]], opening_yield: float) -> bytes:
    """On a user's scenarios: percentages, in order of scenario and then year."""
    given = {name: np.array(values).reshape(-1, YEARS).T / 100 for name, values in columns.items()}
    if "cpi" not in given:
        given["cpi"] = given["rpi"] - economy_of(plan).rpi_less_cpi(plan.year)
    return packed(plan, counted(plan, _given_blocks(given), opening_yield))


def results(plan: Plan, parts: Iterable[bytes]) -> dict[str, Any]:
    """The parts must come in order, since adding floats in another changes a last digit."""
    tallies = empty_tallies(plan)
    for part in parts:
        add_packed(part, tallies)
    returns = tallies[RETURNS]
    overall = {name: value for name, value in returns.summary(0).items() if "chance" not in name}
    return {
        "scenarios": int(returns.counts.sum()),
        RETURNS: overall | {"bands": returns.by_whole_percent()},
        "strategies": {
            strategy: {
                series: [
                    {"year": plan.year + year, **tallies[f"{strategy}.{series}"].summary(year)}
                    for year in range(YEARS + 1)
                ]
                for series in SERIES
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
    tallies = counted(other, _drawn_blocks(other, 0), start_yield(other))

    def last_year_of(series: str) -> dict[str, float]:
        key, year = counted_in(other, f"{strategy}.{series}", YEARS)
        return tallies[key].summary(year)

    return {
        "calibration": asdict(calibration),
        "scenarios": scenarios,
        "strategy": strategy,
        "mean_return": tallies[RETURNS].summary(0)["mean"],
        **{series: last_year_of(series) for series in SERIES},
    }


def drawn_results(plan: Plan, parts: Iterable[bytes]) -> dict[str, Any]:
    """The results of generated scenarios, with the outlook on any other calibration beside them."""
    beside = _outlook_on(plan, plan.beside) if plan.beside else None
    return results(plan, parts) | {"beside": beside}


def run(plan: Plan) -> dict[str, Any]:
    return drawn_results(plan, (run_part(plan, part) for part in range(parts_in(plan))))
