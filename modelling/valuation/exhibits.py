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
_VERDICTS = {"agrees": "Agrees", "warning": "Differs", "error": "Far apart", "": ""}


def description(results: Results) -> list[str]:
    main = results["valuations"][0]
    basis, cost = results["bases"][main["name"]], main["future_service_cost"]
    count = sum(status["number"] for status in results["members"].values())
    table = basis["mortality"].get("source")
    lines = [
        f"{main['name']}: liabilities of £{main['liabilities']['total'] / 1e6:,.1f}m for "
        f"{count:,} members"
        + ("." if cost is None else f", and a year's accrual costs {cost:.1f}% of pay."),
        f"Mortality is from {table}."
        if table
        else "Mortality is our law, fitted to four life expectancies.",
    ]
    if names := ", ".join(name.replace("_", " ") for name in main["illustrative"]):
        lines.insert(
            1,
            "These results are illustrative. They use our defaults, and no fund's experience, "
            f"for: {names}.",
        )
    if names := ", ".join(name.replace("_", " ") for name in main["taken_as_nil"]):
        lines.append(f"These were not in the basis, so they are taken as nil: {names}.")
    lines += [
        f"{figure} is {held} in these members, and {stated} in the signed return."
        for figure, held, stated, verdict in results["reconciliation"]
        if verdict in ("warning", "error")
    ]
    return lines


def _assumption(given: Any) -> str:
    if isinstance(given, list):
        return ", ".join(map(_assumption, given))
    if not isinstance(given, dict):
        return "" if given is None else str(given)
    # Ages are text, and the database may have put them in another order.
    pairs = sorted(given.items(), key=lambda pair: pair[0].zfill(3))
    return given.get("source") or "; ".join(
        f"{k.replace('_', ' ')}: {_assumption(v)}" for k, v in pairs
    )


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
        [status.capitalize(), held["number"], held["average_age"], held["amount"] / 1e6]
        for status, held in sorted(summary.items())
    ]
    columns = [
        Column("Status"),
        Column("Number", 0),
        Column("Average age", 1),
        Column("Pay or pensions (£m)", 2),
    ]
    yield Exhibit("The members", table=Table("Members", columns, rows))
    rows = [[*line[:3], _VERDICTS[line[3]]] for line in reconciliation]
    if rows:
        columns = [Column("Figure"), Column("Members", 0), Column("Return", 0), Column("Finding")]
        note = "Our tolerances are 2%, and 25% for figures that are far apart."
        yield Exhibit(
            "Against the signed return", note, None, Table("Reconciliation", columns, rows)
        )


def _less(first: float | None, second: float | None) -> float | None:
    return None if first is None or second is None else first - second


def _liabilities(results: Results) -> Table:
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
            *(given[p] for p in _PARTS),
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
        "that "
        "Appendix B of GAD's 2020 valuation of the Scottish firefighters' schemes gives for 2040, "
        "applied today."
    )
    return Exhibit(
        "Sensitivities",
        note,
        None,
        Table("Sensitivities", [Column("Change"), *(Column(h, 1) for h in headings)], rows),
    )


def exhibits(results: Results) -> list[Exhibit]:
    main, valuations = results["valuations"][0], results["valuations"]
    durations: list[list[Value]] = [
        [name, *(v["durations"][part] for v in valuations)] for part, name in _PARTS.items()
    ]
    payments: list[list[Value]] = [
        [str(row["year"]), *(row[part] / 1e6 for part in _PARTS)] for row in main["payments"]
    ]
    points = [
        {"series": name, "year": row["year"], "value": row[part] / 1e6}
        for part, name in _PARTS.items()
        for row in main["payments"][:90]
        if main["liabilities"][part]
    ]
    table = Table(
        "Payments",
        [Column("Year from"), *(Column(f"{name} (£m)", 2) for name in _PARTS.values())],
        payments,
    )
    return [
        Exhibit("Liabilities and cost", table=_liabilities(results)),
        *([_sensitivities(results)] if results["sensitivities"] else []),
        Exhibit(
            "Projected payments",
            "For benefits already built up, by today's status.",
            series.lines(points, "£m a year") if points else None,
            table,
        ),
        Exhibit(
            "Durations",
            table=Table(
                "Durations",
                [Column("Members"), *(Column(f"{v['name']} (years)", 1) for v in valuations)],
                durations,
            ),
        ),
        _basis(results),
        *members(results["members"], results["reconciliation"]),
    ]
