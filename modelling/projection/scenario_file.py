"""A file of economic scenarios: one row for each scenario and year, in percentages."""

from dataclasses import dataclass, field
from typing import Any

from submissions.findings import ERROR, WARNING, Finding, Refused, errors_first, has_errors
from submissions.reading.cells import text_of
from submissions.reading.formats import read_sheets
from submissions.reading.limits import Budget
from submissions.reading.tables.bulk import Bulk
from submissions.reading.tables.headed import find_table
from submissions.spec.items import COUNT, TEXT, Kind

YEARS = 20
_RATE, _RETURN = Kind("%", (-25, 60)), Kind("%", (-99, 500))
KINDS = {
    **dict.fromkeys(("cpi", "rpi", "earnings"), _RATE),
    "gilt_yield": Kind("%", (-10, 40)),
    **dict.fromkeys(("return_seeking", "defensive"), _RETURN),
}
_HEADINGS = {
    "scenario": ["trial", "simulation"],
    "year": ["timestep"],
    **{key: [f"{key} return"] if kind is _RETURN else [] for key, kind in KINDS.items()},
}


@dataclass
class ScenarioReading:
    findings: list[Finding]
    # In order of scenario, and then of year.
    columns: dict[str, list[float]] = field(default_factory=dict)
    start_yield: float = 0


def _order(bulk: Bulk, names: list[Any], years: list[Any], valuation_year: int) -> list[int]:
    """The rows' indexes, by scenario and then year. Reports any year that is repeated or missing.

    Years count from 1, or are the calendar years in which they end.
    """
    before = valuation_year if min(years) > 1900 else 0
    rows: dict[str, dict[int, int]] = {}
    for index, (name, year) in enumerate(zip(names, years, strict=True)):
        if not before < year <= before + YEARS:
            message = f"Year {year} is not from {before + 1} to {before + YEARS}: take the row out."
            bulk.report(ERROR, "wrong-year", message, index, "year")
        elif rows.setdefault(name, {}).setdefault(year, index) != index:
            bulk.report(
                ERROR,
                "conflict",
                f"Scenario {name} has year {year} twice: keep one.",
                index,
                "year",
            )
    wanted = range(before + 1, before + YEARS + 1)
    for name, by_year in rows.items():
        gaps = [str(year) for year in wanted if year not in by_year]
        if gaps:
            message = f"Scenario {name} has no row for year {', '.join(gaps)}: add it."
            bulk.report(ERROR, "gap", message, min(by_year.values()), "scenario")
    return [by_year[year] for by_year in rows.values() for year in wanted if year in by_year]


def _take_starting_yield(bulk: Bulk, valuation_year: int) -> float | None:
    """Remove any rows for the valuation date, which generators often give, and return its yield."""
    year_zero = ("0", str(valuation_year))
    years = (text_of(cell).removesuffix(".0") for cell in bulk.cells["year"])
    rows = [index for index, year in enumerate(years) if year in year_zero]
    unit = bulk.table.unit("gilt_yield", KINDS["gilt_yield"])
    yields = []
    for index in rows:
        cell = bulk.cells["gilt_yield"][index]
        if not text_of(cell):
            continue
        read = bulk.value(cell, KINDS["gilt_yield"], unit)
        if read.problem:
            bulk.report(*read.problem, index, "gilt_yield")
        elif read.value is not None:
            yields.append(float(read.value))
            if abs(yields[-1] - yields[0]) > 0.005:
                message = "Every scenario must start from the same yield: correct this one."
                bulk.report(ERROR, "conflict", message, index, "gilt_yield")
    bulk.drop(set(rows))
    bulk.failed.clear()
    return yields[0] if yields else None


def _mistaken_for(key: str, values: list[float]) -> str | None:
    """What a column seems to hold, if its values as a whole do not look like percentages."""
    if 0 < sum(map(abs, values)) / len(values) < 0.3:
        return "fractions"
    if key == "return_seeking" and min(values) > 0.3 and max(values) < 2:
        return "growth factors"
    if sum(values) / len(values) > 30:
        return "an index"
    return None


def _check_percentages(bulk: Bulk, columns: dict[str, list[float]]) -> None:
    for key, values in columns.items():
        mistake = _mistaken_for(key, values)
        if mistake:
            message = f"“{key}” looks like {mistake}: give 4.8 for 4.8% in the year."
            bulk.table.report(ERROR, "fraction", message, bulk.table.heading_row, key)


def _check_start(bulk: Bulk, yields: list[float], start: float) -> None:
    """Warn of a jump from the starting yield, which would move the discount rate as sharply."""
    mean = sum(yields) / len(yields)
    if abs(mean - start) > 0.5:
        message = (
            f"The yield averages {mean:.2f}% after a year, and starts at {start:g}%. Unless you "
            "mean that move, give your own starting yield in a row for year 0."
        )
        bulk.table.report(WARNING, "starting-yield", message, bulk.table.heading_row, "gilt_yield")


def _scenario_table(data: bytes, file: str) -> Bulk:
    required = [key for key in _HEADINGS if key not in ("cpi", "rpi")]
    bulk = Bulk(find_table(read_sheets(data, file, Budget(), tabular=True), _HEADINGS, required))
    if not bulk.cells.keys() & {"cpi", "rpi"}:
        raise Refused("no-table", "The table has no inflation: add a column headed “cpi” or “rpi”.")
    unnamed = (index for index, name in enumerate(bulk.cells["scenario"]) if name == "")
    bulk.drop(set(filter(bulk.is_blank, unnamed)))
    return bulk


def _read_columns(bulk: Bulk) -> dict[str, list[Any]]:
    kinds = {"scenario": TEXT, "year": COUNT}
    kinds |= {key: kind for key, kind in KINDS.items() if key in bulk.cells}
    columns = {key: bulk.read(key, kind) for key, kind in kinds.items()}
    for key, values in columns.items():
        bulk.require(
            key, values, "The cell is empty, and a scenario cannot have a gap: fill it in."
        )
    return columns


def read_scenarios(
    data: bytes, file: str, valuation_year: int, start_yield: float
) -> ScenarioReading:
    """`start_yield` applies unless the file gives its own."""
    bulk = _scenario_table(data, file)
    own_start = _take_starting_yield(bulk, valuation_year)
    if own_start is not None:
        start_yield = own_start
    if not bulk.numbers:
        raise Refused("no-rows", "The table has headings but no scenarios: add their rows.")
    columns = _read_columns(bulk)
    if has_errors(bulk.findings()):
        return ScenarioReading(errors_first(bulk.findings()))
    order = _order(bulk, columns.pop("scenario"), columns.pop("year"), valuation_year)
    _check_percentages(bulk, columns)
    if has_errors(bulk.findings()):
        return ScenarioReading(errors_first(bulk.findings()))
    ordered = {key: [values[index] for index in order] for key, values in columns.items()}
    _check_start(bulk, ordered["gilt_yield"][::YEARS], start_yield)
    return ScenarioReading(errors_first(bulk.findings()), ordered, start_yield)
