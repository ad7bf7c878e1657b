"""A projection's results, as charts and tables."""

from datetime import date
from typing import Any

from core.exhibits.charts import series
from core.exhibits.exhibit import Exhibit
from core.exhibits.table import Column, Table, Value
from core.words import counted
from modelling.projection import caveats
from modelling.projection.engine.calibrations import Calibration
from modelling.projection.engine.plan import STRATEGIES, Plan
from modelling.projection.engine.run_off import RunOff
from submissions.reading.cells import text_of

Results = dict[str, Any]
_FAN = "The line is the median. The dark band holds half of the scenarios, and the light band 90%."
_PERCENTILES = {
    "p5": "5th percentile",
    "p25": "25th percentile",
    "p50": "Median",
    "p75": "75th percentile",
    "p95": "95th percentile",
}
_STRATEGY_WORDS = {
    "none": "no surplus buffer or stability mechanism",
    "buffer": "a surplus buffer",
    "cap": "a stability mechanism",
    "both": "a surplus buffer and a stability mechanism",
}
_ERRORS = (
    "A standard error is the uncertainty that comes from using only so many scenarios. It does not "
    "measure how far the model itself may be wrong."
)


def _rows(results: Results, name: str) -> list[dict[str, Any]]:
    """A row for each strategy and year, of the funding level or the employer rate."""
    rows = []
    for strategy, title in STRATEGIES.items():
        if strategy in results["strategies"]:
            rows += [row | {"series": title} for row in results["strategies"][strategy][name]]
    return rows


def _table(name: str, rows: list[dict[str, Any]], headings: dict[str, str]) -> Table:
    columns = [Column(title, 2 if "error" in key else 1) for key, title in headings.items()]
    lines: list[list[Value]] = [
        [row["series"], row["year"], *(row[key] for key in headings)] for row in rows
    ]
    return Table(name, [Column("Strategy"), Column("Year"), *columns], lines, [_ERRORS])


def _source_of_scenarios(results: Results, seed: int) -> str:
    if results["scenario_file"]:
        return f"from the file {results['scenario_file']}"
    assumptions = "changed" if results["edited"] else "the usual"
    return f"generated with {assumptions} economic assumptions and seed {seed}"


def _first_strategy(results: Results) -> str:
    return next(name for name in STRATEGIES if name in results["strategies"])


def _answer(results: Results) -> str:
    strategy = _first_strategy(results)
    first, *_, last = results["strategies"][strategy]["funding_level"]
    return (
        f"With {_STRATEGY_WORDS[strategy]}, the median funding level goes from "
        f"{first['p50']:.1f}% in {first['year']} to {last['p50']:.1f}% in {last['year']}, when "
        f"the chance of a deficit is {last['chance']:.1f}%."
    )


def description(results: Results) -> list[str]:
    plan = Plan.from_data(results["plan"])
    choices = plan.choices
    funds = results["funds"]
    subject = f"{funds[0]} is" if len(funds) == 1 else f"{len(funds)} funds, taken as one, are"
    source = _source_of_scenarios(results, choices.seed)
    lines = [
        _answer(results),
        f"{subject} projected for 20 years under {counted(results['scenarios'], 'scenario')} "
        f"{source}. The method follows paragraphs E.7 to E.12 of GAD's 2022 review. These are "
        "illustrations and not forecasts, and are not the results of GAD's own model.",
        f"With the surplus buffer, only surplus above a funding level of {choices.buffer:g}% is "
        f"used. With the stability mechanism, the rate changes by at most {choices.cap:g}% of pay "
        "at a valuation. Both figures were chosen for this run, since GAD has not published its "
        "own.",
    ]
    if not results["scenario_file"]:
        lines += caveats.of_scenarios(plan, results.get("beside"))
    if choices.first_year_return is not None:
        lines.append(f"The first year's return is taken to be {choices.first_year_return:g}%.")
    lines += caveats.of_start(plan)
    if not plan.start.pay:
        lines.append("With no active members, no contributions are paid.")
    if results["outdated"]:
        run_on = text_of(date.fromisoformat(results["date"]))
        lines.append(
            f"The figures have changed since it was run on {run_on}, so it is out of date."
        )
    return lines


def _outlook(results: Results) -> Exhibit:
    high = results["plan"]["choices"]["high_rate"]
    levels = _rows(results, "funding_level")
    rates = _rows(results, "employer_rate")
    first, last = levels[0]["year"], levels[-1]["year"]
    rows: list[list[Value]] = [
        [
            level["series"],
            level["year"],
            level["p50"],
            level["chance"],
            rate["p50"],
            rate["p95"],
            rate["chance"],
        ]
        for level, rate in zip(levels, rates, strict=True)
        if level["year"] in (first + 10, last)
    ]
    headings = (
        "Median funding level (%)",
        "Chance of deficit (%)",
        "Median employer rate (% of pay)",
        "95th percentile of the rate (% of pay)",
        f"Chance of a rate over {high:g}% of pay (%)",
    )
    basis = "fund's local" if results["plan"]["start"].get("on_local_basis") else "best estimate"
    note = f"The funding level starts at {levels[0]['p50']:.1f}% on the {basis} basis."
    columns = [Column("Strategy"), Column("Year"), *(Column(heading, 1) for heading in headings)]
    return Exhibit("After 10 and 20 years", note, None, Table("Projection, outlook", columns, rows))


def _calibration_row(calibration: Calibration, outlook: Results) -> list[Value]:
    level = outlook["funding_level"]
    return [
        calibration.name,
        caveats.day_of(calibration),
        outlook["scenarios"],
        outlook["mean_return"],
        level["p50"],
        level["chance"],
        outlook["employer_rate"]["p50"],
    ]


def _calibrations(results: Results) -> Exhibit:
    strategy, beside = _first_strategy(results), results["beside"]
    own = {name: years[-1] for name, years in results["strategies"][strategy].items()}
    own |= {"scenarios": results["scenarios"], "mean_return": results["annualised_return"]["mean"]}
    rows = [
        _calibration_row(Calibration(**results["plan"]["calibration"]), own),
        _calibration_row(Calibration(**beside["calibration"]), beside),
    ]
    headings = (
        "Mean return (% a year)",
        "Median funding level (%)",
        "Chance of deficit (%)",
        "Median employer rate (% of pay)",
    )
    columns = [Column("Calibration"), Column("Dated"), Column("Scenarios", 0)]
    columns += [Column(heading, 1) for heading in headings]
    note = (
        f"These are the results in {own['funding_level']['year']}, with "
        f"{_STRATEGY_WORDS[strategy]}. All the other results use the first calibration."
    )
    table = Table("Projection, calibrations", columns, rows)
    return Exhibit("The two calibrations compared", note, None, table)


def _run_off(run_off: RunOff, first_year: int) -> Exhibit:
    payments = [*run_off.payments, None]
    rows: list[list[Value]] = [
        [first_year + year, run_off.liabilities[year], payments[year]]
        for year in range(0, len(payments), 5)
    ]
    columns = [
        Column("Year"),
        Column("Liabilities (£m)", 1),
        Column("Next year's benefits (£m)", 1),
    ]
    note = "These are the figures if inflation and gilt yields are as expected."
    return Exhibit(
        "Run-off of the members", note, None, Table("Projection, run-off", columns, rows)
    )


def _returns(results: Results) -> Exhibit:
    returns = results["annualised_return"]
    bands = [band | {"to": band["from"] + 1} for band in returns["bands"]]
    rows = [[band["from"], band["to"], band["share"]] for band in bands]
    columns = [Column("From (%)", 0), Column("To (%)", 0), Column("Scenarios (%)", 2)]
    return Exhibit(
        "Annualised return over 20 years",
        f"The mean is {returns['mean']:.2f}% a year, with a standard error of "
        f"{returns['mean_error']:.2f} percentage points. "
        f"Nine scenarios in ten lie from {returns['p5']:.1f}% to {returns['p95']:.1f}%. "
        "Chart E1 of GAD's 2022 review shows GAD's own scenarios.",
        series.histogram(bands, "Annualised return (%)", "Scenarios (%)"),
        Table("Projection, returns", columns, rows),
    )


def _fan(
    rows: list[dict[str, Any]], name: str, unit: str, *, steps: bool, mark: int | None
) -> Exhibit:
    headings = _PERCENTILES | {
        "mean": "Mean",
        "p50_error": "Error of the median",
        "mean_error": "Error of the mean",
    }
    chart = series.fans(rows, f"{name} ({unit})", steps, mark)
    return Exhibit(name, _FAN, chart, _table(f"Projection, {name.lower()}", rows, headings))


def _chance(rows: list[dict[str, Any]], event: str, short_name: str, *, steps: bool) -> Exhibit:
    points = [row | {"value": row["chance"]} for row in rows]
    headings = {"chance": "Chance (%)", "chance_error": "Standard error"}
    return Exhibit(
        f"Chance of {event}",
        "This is the share of the scenarios in which it happens, at each date.",
        series.lines(points, "Chance (%)", steps=steps),
        _table(f"Projection, {short_name}", rows, headings),
    )


def _left_out(reasons: dict[str, str]) -> Exhibit:
    rows: list[list[Value]] = [[fund, reason] for fund, reason in sorted(reasons.items())]
    table = Table("Projection, left out", [Column("Fund"), Column("Why")], rows)
    return Exhibit("Funds left out", table=table)


def exhibits(results: Results) -> list[Exhibit]:
    high_rate = results["plan"]["choices"]["high_rate"]
    levels = _rows(results, "funding_level")
    rates = _rows(results, "employer_rate")
    plan = Plan.from_data(results["plan"])
    shown = [_outlook(results)]
    if results.get("beside"):
        shown.append(_calibrations(results))
    if plan.start.run_off and not plan.start.pay:
        shown.append(_run_off(plan.start.run_off, plan.year))
    shown += [
        _fan(levels, "Funding level", "%", steps=False, mark=100),
        _fan(rates, "Employer rate", "% of pay", steps=True, mark=None),
        _chance(levels, "a deficit", "deficit", steps=False),
        _chance(rates, f"a rate over {high_rate:g}% of pay", "high rate", steps=True),
        _returns(results),
    ]
    if results["left_out"]:
        shown.append(_left_out(results["left_out"]))
    return shown


def tables(results: Results) -> list[Table]:
    return [exhibit.table for exhibit in exhibits(results) if exhibit.table]
