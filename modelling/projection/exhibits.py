"""A projection's results, as charts and tables."""

from datetime import date
from typing import Any

from core.exhibits.charts import series
from core.exhibits.exhibit import Exhibit
from core.exhibits.table import Column, Table, Value
from modelling.projection.engine.plan import STRATEGIES, Choices
from submissions.reading.cells import text_of

Results = dict[str, Any]
_FAN = "The line is the median. The dark band holds half the scenarios, and the light one 90%."
_PERCENTILES = {
    "p5": "5th percentile",
    "p25": "25th",
    "p50": "Median",
    "p75": "75th",
    "p95": "95th",
}
_ERRORS = (
    "A standard error is the uncertainty from using only so many scenarios, and not the model's."
)


def _rows(results: Results, name: str) -> list[dict[str, Any]]:
    held = results["strategies"]
    return [
        row | {"series": title}
        for key, title in STRATEGIES.items()
        if key in held
        for row in held[key][name]
    ]


def _table(name: str, rows: list[dict[str, Any]], headings: dict[str, str]) -> Table:
    columns = [Column(title, 2 if "error" in key else 1) for key, title in headings.items()]
    lines: list[list[Value]] = [
        [row["series"], row["year"], *(row[key] for key in headings)] for row in rows
    ]
    return Table(name, [Column("Strategy"), Column("Year"), *columns], lines, [_ERRORS])


def description(results: Results) -> list[str]:
    choices, funds = Choices(**results["plan"]["choices"]), results["funds"]
    source = (
        f"from the file {results['scenario_file']}"
        if results["scenario_file"]
        else (
            "from the software's own generator, with "
            f"{'edited' if results['edited'] else 'its usual'} parameters and seed {choices.seed}"
        )
    )
    first, run_on = choices.first_year_return, text_of(date.fromisoformat(results["date"]))
    lines = [
        f"{funds[0] if len(funds) == 1 else f'{len(funds)} funds as one'}, projected for 20 years "
        f"under {results['scenarios']:,} scenarios {source}, by the method of EW E.7-12. These are "
        "illustrations and not forecasts, and are not the results of GAD's own model.",
        f"With the surplus buffer, only surplus above a funding level of {choices.buffer:g}% is "
        "used. "
        f"With the stability mechanism, the rate changes by at most {choices.cap:g}% of pay at a "
        "valuation. GAD's report gives neither figure: they were chosen for this run.",
        "" if first is None else f"The first year's return is taken to be {first:g}%.",
        ""
        if results["plan"]["start"]["pay"]
        else "With no active members, no contributions are paid.",
        f"The figures have changed since it was run, on {run_on}." * results["outdated"],
    ]
    return list(filter(None, lines))


def _outlook(results: Results) -> Exhibit:
    high = results["plan"]["choices"]["high_rate"]
    levels, rates = _rows(results, "funding_level"), _rows(results, "employer_rate")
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
        *("Median funding level (%)", "Chance of deficit (%)", "Median rate (% of pay)"),
        *("95th percentile rate", f"Chance of a rate over {high:g}%"),
    )
    note = f"The funding level starts at {levels[0]['p50']:.1f}% on the best estimate basis."
    columns = [Column("Strategy"), Column("Year"), *(Column(heading, 1) for heading in headings)]
    return Exhibit("After 10 and 20 years", note, None, Table("Projection, outlook", columns, rows))


def _returns(results: Results) -> Exhibit:
    returns = results["annualised_return"]
    bands = [band | {"to": band["from"] + 1} for band in returns["bands"]]
    columns = [Column("From (%)", 0), Column("To (%)", 0), Column("Scenarios (%)", 2)]
    return Exhibit(
        "Annualised return over 20 years",
        f"The mean is {returns['mean']:.2f}%, with a standard error of "
        f"{returns['mean_error']:.2f}. "
        f"Nine scenarios in ten lie from {returns['p5']:.1f}% to {returns['p95']:.1f}%. "
        "For GAD's own scenarios, see EW Chart E1.",
        series.histogram(bands, "Annualised return (%)", "Scenarios (%)"),
        Table("Projection, returns", columns, [[b["from"], b["to"], b["share"]] for b in bands]),
    )


def exhibits(results: Results) -> list[Exhibit]:
    high, fans, chances = results["plan"]["choices"]["high_rate"], [], []
    spread = _PERCENTILES | {
        "mean": "Mean",
        "p50_error": "Error of the median",
        "mean_error": "Error of the mean",
    }
    for key, name, unit, event, short in (
        ("funding_level", "Funding level", "%", "a deficit", "deficit"),
        (
            "employer_rate",
            "Employer rate",
            "% of pay",
            f"a rate over {high:g}% of pay",
            "high rate",
        ),
    ):
        rows = _rows(results, key)
        steps = key == "employer_rate"
        chart = series.fans(rows, f"{name} ({unit})", steps, None if steps else 100)
        fans.append(Exhibit(name, _FAN, chart, _table(f"Projection, {name.lower()}", rows, spread)))
        chart = series.lines(
            [row | {"value": row["chance"]} for row in rows], "Chance (%)", steps=steps
        )
        table = _table(
            f"Projection, {short}", rows, {"chance": "Chance (%)", "chance_error": "Standard error"}
        )
        chances.append(
            Exhibit(f"Chance of {event}", "The share of scenarios, at each date.", chart, table)
        )
    found = [_outlook(results), *fans, *chances, _returns(results)]
    if left_out := results["left_out"]:
        table = Table(
            "Projection, left out",
            [Column("Fund"), Column("Why")],
            [[*p] for p in sorted(left_out.items())],
        )
        found.append(Exhibit("Funds left out", table=table))
    return found


def tables(results: Results) -> list[Table]:
    return [exhibit.table for exhibit in exhibits(results) if exhibit.table]
