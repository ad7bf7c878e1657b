"""A member valuation's results, as charts and tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from core.exhibits.charts import series
from core.exhibits.exhibit import Exhibit
from core.exhibits.table import Column, Table, Value

Results = dict[str, Any]
_PARTS = {
    "active": "Active",
    "deferred": "Deferred",
    "pensioner": "Pensioner and dependant",
    "total": "Total",
}
_YEARS_CHARTED = 90
_VERDICTS = {"agrees": "Agrees", "warning": "Differs", "error": "Far apart", "": ""}


def _in_words(assumptions: list[str]) -> str:
    return ", ".join(assumptions).replace("_", " ")


def _headline(results: Results) -> str:
    main = results["valuations"][0]
    count = sum(status["number"] for status in results["members"].values())
    total = main["liabilities"]["total"] / 1e6
    headline = f"{main['name']}: liabilities of £{total:,.1f}m for {count:,} members"
    if main["future_service_cost"] is None:
        return f"{headline}."
    return f"{headline}, and a year's accrual costs {main['future_service_cost']:.1f}% of pay."


def description(results: Results) -> list[str]:
    main = results["valuations"][0]
    lines = [_headline(results)]
    if main["illustrative"]:
        lines.append(
            "These results are illustrative. They use our defaults, and no fund's experience, "
            f"for: {_in_words(main['illustrative'])}."
        )
    mortality_table = results["bases"][main["name"]]["mortality"].get("source")
    if mortality_table:
        lines.append(f"Mortality is from {mortality_table}.")
    else:
        lines.append("Mortality is our law, fitted to four life expectancies.")
    if main["taken_as_nil"]:
        names = _in_words(main["taken_as_nil"])
        lines.append(f"These were not in the basis, so they are taken as nil: {names}.")
    for figure, counted, stated, verdict in results["reconciliation"]:
        if verdict in ("warning", "error"):
            lines.append(
                f"{figure} is {counted} in these members, and {stated} in the signed return."
            )
    return lines


def _assumption(given: Any) -> str:
    if isinstance(given, list):
        return ", ".join(map(_assumption, given))
    if given is None:
        return ""
    if not isinstance(given, dict):
        return str(given)
    if given.get("source"):
        return str(given["source"])
    # Ages are text, and the database may have put them in another order.
    pairs = sorted(given.items(), key=lambda pair: pair[0].zfill(3))
    return "; ".join(f"{key.replace('_', ' ')}: {_assumption(value)}" for key, value in pairs)


def _basis(results: Results) -> Exhibit:
    bases = {each["name"]: results["bases"][each["name"]] for each in results["valuations"]}
    given = bases.values()
    rows: list[list[Value]] = [
        [key.replace("_", " ").capitalize(), *(_assumption(basis.get(key)) for basis in given)]
        for key in sorted(set().union(*given) - {"defaults"})
    ]
    table = Table("Basis", [Column("Assumption"), *map(Column, bases)], rows)
    return Exhibit("The basis", "Rates and shares are percentages. Tables are by age.", None, table)


def members(
    summary: Mapping[str, Mapping[str, float]], reconciliation: Sequence[Sequence[str]]
) -> Iterator[Exhibit]:
    rows: list[list[Value]] = [
        [status.capitalize(), totals["number"], totals["average_age"], totals["amount"] / 1e6]
        for status, totals in sorted(summary.items())
    ]
    columns = [
        Column("Status"),
        Column("Number", 0),
        Column("Average age", 1),
        Column("Pay or pensions (£m)", 2),
    ]
    yield Exhibit("The members", table=Table("Members", columns, rows))
    rows = [[*figures, _VERDICTS[verdict]] for *figures, verdict in reconciliation]
    if rows:
        columns = [Column("Figure"), Column("Members", 0), Column("Return", 0), Column("Finding")]
        note = "Our tolerances are 2%, and 25% for figures that are far apart."
        yield Exhibit(
            "Against the signed return", note, None, Table("Reconciliation", columns, rows)
        )


def _less(first: float | None, second: float | None) -> float | None:
    return None if first is None or second is None else first - second


def _liabilities(results: Results) -> Table:
    """A column for each basis, with the signed return's figures beside them if there is one."""
    given = results["return"] or {}
    labels = [
        *(f"{name} (£m)" for name in _PARTS.values()),
        "A year's accrual (% of pay)",
        "The employer's share of that",
    ]
    columns: dict[str, list[Value]] = {}
    for each in results["valuations"]:
        cost = each["future_service_cost"]
        figures = [each["liabilities"][part] / 1e6 for part in _PARTS]
        columns[f"{each['name']}, from members"] = [
            *figures,
            cost,
            _less(cost, given.get("member_rate")),
        ]
        if given and len(columns) == 1:
            columns["Best estimate, restated"] = [
                None,
                None,
                None,
                given["restated_total"],
                None,
                given["restated_employer_cost"],
            ]
    if given:
        columns["SAB basis, in the return"] = [
            *(given[part] for part in _PARTS),
            given["cost"],
            _less(given["cost"], given["member_rate"]),
        ]
    rows: list[list[Value]] = [
        [label, *row] for label, *row in zip(labels, *columns.values(), strict=True) if any(row)
    ]
    return Table("Liabilities", [Column("Figure"), *(Column(name, 1) for name in columns)], rows)


def _sensitivities(results: Results) -> Exhibit:
    main = results["valuations"][0]
    rows: list[list[Value]] = [
        [
            each["name"],
            each["liabilities"]["total"] / 1e6,
            100 * (each["liabilities"]["total"] / (main["liabilities"]["total"] or 1) - 1),
            each["future_service_cost"],
            _less(each["future_service_cost"], main["future_service_cost"]),
        ]
        for each in results["sensitivities"]
    ]
    headings = ("Liabilities (£m)", "Change (%)", "A year's accrual (% of pay)", "Change (points)")
    note = (
        f"Each is taken alone, against “{main['name']}”. The climate scenarios are the changes "
        "that Appendix B of GAD's 2020 valuation of the Scottish firefighters' schemes gives for "
        "2040, applied today."
    )
    columns = [Column("Change"), *(Column(heading, 1) for heading in headings)]
    return Exhibit("Sensitivities", note, None, Table("Sensitivities", columns, rows))


def _payments(main: Results) -> Exhibit:
    rows: list[list[Value]] = [
        [str(row["year"]), *(row[part] / 1e6 for part in _PARTS)] for row in main["payments"]
    ]
    columns = [Column("Year from"), *(Column(f"{name} (£m)", 2) for name in _PARTS.values())]
    points = [
        {"series": name, "year": row["year"], "value": row[part] / 1e6}
        for part, name in _PARTS.items()
        if main["liabilities"][part]
        for row in main["payments"][:_YEARS_CHARTED]
    ]
    return Exhibit(
        "Projected payments",
        "For benefits already built up, by today's status.",
        series.lines(points, "£m a year") if points else None,
        Table("Payments", columns, rows),
    )


def _durations(valuations: list[Results]) -> Exhibit:
    columns = [Column(f"{valuation['name']} (years)", 1) for valuation in valuations]
    rows: list[list[Value]] = [
        [name, *(valuation["durations"][part] for valuation in valuations)]
        for part, name in _PARTS.items()
    ]
    return Exhibit("Durations", table=Table("Durations", [Column("Members"), *columns], rows))


def exhibits(results: Results) -> list[Exhibit]:
    shown = [Exhibit("Liabilities and cost", table=_liabilities(results))]
    if results["sensitivities"]:
        shown.append(_sensitivities(results))
    return [
        *shown,
        _payments(results["valuations"][0]),
        _durations(results["valuations"]),
        _basis(results),
        *members(results["members"], results["reconciliation"]),
    ]
