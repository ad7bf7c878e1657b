"""A member valuation's results, as charts and tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from core.exhibits.charts import series
from core.exhibits.exhibit import Exhibit
from core.exhibits.table import Column, Table, Value
from core.words import counted, listed
from modelling.valuation.basis_fields import LABELS, LIVES
from modelling.valuation.engine.benefits import SHIPPED
from modelling.valuation.scaling import scaling_of

Results = dict[str, Any]
_PARTS = {
    "active": "Active",
    "deferred": "Deferred",
    "pensioner": "Pensioner and dependant",
    "total": "Total",
}
_ON_TWO_BASES = (
    "The SAB basis is the Scheme Advisory Board's standard basis. The restated figures are worked "
    "out from the return's totals, and the flags use them unless a valuation is adopted."
)
_YEARS_CHARTED = 90
_VERDICTS = {"agrees": "Agrees", "warning": "Differs", "error": "Far apart", "": ""}


def _label(assumption: str) -> str:
    return LABELS.get(assumption) or assumption.replace("_", " ").capitalize()


def _in_words(assumptions: list[str]) -> str:
    return listed(_label(name).lower() for name in assumptions)


def _headline(results: Results) -> str:
    main = results["valuations"][0]
    count = sum(status["number"] for status in results["members"].values())
    total = main["liabilities"]["total"] / 1e6
    basis = "the best estimate basis" if results["return"] else "your basis"
    headline = f"On {basis}, the liabilities for {counted(count, 'member')} are £{total:,.1f}m"
    if main["future_service_cost"] is None:
        return f"{headline}."
    return f"{headline}, and a year's new benefits cost {main['future_service_cost']:.1f}% of pay."


def _on_two_bases(results: Results) -> list[str]:
    lines = []
    gaps = scaling_of(results["valuations"], results["return"]).gaps
    if gaps:
        lines.append(" ".join(gaps))
    first, second = (basis.get("mortality_improvement") for basis in results["bases"].values())
    if first == second:
        lines.append(
            "Both bases have the same improvements in mortality, so the difference between them "
            "allows nothing for life expectancy."
        )
    return lines


def description(results: Results) -> list[str]:
    main = results["valuations"][0]
    lines = [_headline(results)]
    if results["return"]:
        lines += _on_two_bases(results)
    if main["illustrative"]:
        lines.append(
            "These results are illustrative. Some assumptions are this service's defaults, which "
            "are not GAD's and come from no fund's experience. They are those for "
            f"{_in_words(main['illustrative'])}."
        )
    mortality_table = results["bases"][main["name"]]["mortality"].get("source")
    if mortality_table:
        lines.append(f"Mortality is from {mortality_table}.")
    else:
        lines.append(
            "Mortality follows a curve that is assumed here, fitted to four life expectancies."
        )
    basis = results["bases"][main["name"]]
    if basis.get("pension_guarantee") and "pensioners_retired_at" not in basis:
        lines.append("For their guarantee, today's pensioners are assumed to have retired at 65.")
    if main["taken_as_nil"]:
        names = _in_words(main["taken_as_nil"])
        lines.append(f"No assumption was given for {names}. Anything not given is taken as nil.")
    differing = [line for line in results["reconciliation"] if line[-1] in ("warning", "error")]
    if differing:
        figure, in_files, stated, _ = differing[0]
        lines.append(
            "The membership files differ from the signed return in "
            f"{counted(len(differing), 'figure')}. For example, they give {in_files} for "
            f"“{figure}”, where the return gives {stated}."
        )
    return lines


def _assumption(given: Any) -> str:
    if isinstance(given, list):
        return ", ".join(map(_assumption, given))
    if given is None:
        return ""
    if not isinstance(given, dict):
        return SHIPPED.get(str(given), str(given))
    if given.get("source"):
        return str(given["source"])
    # Ages are text, and the database may have put them in another order.
    pairs = sorted(given.items(), key=lambda pair: pair[0].zfill(3))
    return "; ".join(f"{LIVES.get(key) or _label(key)}: {_inner(value)}" for key, value in pairs)


def _inner(given: Any) -> str:
    return f"({_assumption(given)})" if isinstance(given, dict) else _assumption(given)


def _basis(results: Results) -> Exhibit:
    bases = {each["name"]: results["bases"][each["name"]] for each in results["valuations"]}
    given = bases.values()
    rows: list[list[Value]] = [
        [_label(key), *(_assumption(basis.get(key)) for basis in given)]
        for key in sorted(set().union(*given) - {"defaults"})
    ]
    table = Table("Basis", [Column("Assumption"), *map(Column, bases)], rows)
    note = (
        "Rates and shares are percentages, and “40: 6” means 6% at age 40. Life expectancies are "
        "in years from age 65."
    )
    return Exhibit("The assumptions", note, None, table)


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
        columns = [
            Column("Figure"),
            Column("In the files", 0),
            Column("In the return", 0),
            Column("Check"),
        ]
        note = (
            "Figures agree if they are within 2% of each other, and are far apart beyond 25%. "
            "These limits are assumed here, and are not GAD's."
        )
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
        "Cost of a year's new benefits (% of pay)",
        "The employers' share of that (% of pay)",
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
    headings = (
        "Liabilities (£m)",
        "Change (%)",
        "Cost of a year's new benefits (% of pay)",
        "Change (% of pay)",
    )
    note = (
        f"Each change is made alone, and compared with “{main['name']}”. The climate scenarios "
        "are the changes that Appendix B of GAD's 2020 valuation of the Scottish firefighters' "
        "schemes gives for 2040, applied today."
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
        "These are the payments for benefits already built up, by each member's status today.",
        series.lines(points, "£m a year") if points else None,
        Table("Payments", columns, rows),
    )


def _durations(valuations: list[Results]) -> Exhibit:
    columns = [Column(f"{valuation['name']} (years)", 1) for valuation in valuations]
    rows: list[list[Value]] = [
        [name, *(valuation["durations"][part] for valuation in valuations)]
        for part, name in _PARTS.items()
    ]
    note = "A duration is the average time until the benefits are paid, weighted by their value."
    return Exhibit("Durations", note, None, Table("Durations", [Column("Members"), *columns], rows))


def exhibits(results: Results) -> list[Exhibit]:
    note = _ON_TWO_BASES if results["return"] else ""
    shown = [Exhibit("Liabilities and cost", note, None, _liabilities(results))]
    if results["sensitivities"]:
        shown.append(_sensitivities(results))
    return [
        *shown,
        _payments(results["valuations"][0]),
        _durations(results["valuations"]),
        _basis(results),
        *members(results["members"], results["reconciliation"]),
    ]
