"""The round's results as tables of data."""

from typing import Any

from core.exhibits.table import Column, Table, Value
from funds.parameters import title_of
from funds.rulebook import RuleBook
from measures.measure import Aim
from modelling.projection import exhibits as projections
from reports import overview, review_tables
from reports.charts.catalogue import charts_of, tables_of
from reports.documents import words
from reports.flag_data import every_flag, flag_table, unit_of
from reports.material import Material
from reviews.commentary import AIMS
from reviews.compliance_tables import ComplianceTables
from reviews.consistency import Comparison, compare_assumptions
from reviews.snapshot import FundRecord, Verdict
from submissions.services.documents import missing_documents
from submissions.spec.fuller import DOCUMENTS

FORMAT = 1
FRONT = ("title", "addressee", "date", "authors", "signatory")


def assumptions(comparisons: list[Comparison], decimals: int = 2) -> tuple[Table, Table]:
    """The spread of each assumption, and the funds that lie outside it."""
    spreads: list[list[Value]] = []
    outliers: list[list[Value]] = []
    for assumption in comparisons:
        name = f"{assumption.name} ({assumption.unit.strip()})"
        spreads.append([name, *assumption.overall])
        outliers += [
            [name, point.fund.name, point.value, assumption.overall.median, point.firm.median]
            for point in assumption.outliers
        ]
    spread = ("Lowest", "Lower quartile", "Median", "Upper quartile", "Highest")
    medians = ("Its figure", "Median of all", "Median of its firm")
    note = "An outlier lies far from all funds, or from its own firm's. The test is assumed here."
    return (
        Table(
            "Assumptions",
            [
                Column("Assumption"),
                Column("Funds", 0),
                *(Column(heading, decimals) for heading in spread),
            ],
            spreads,
        ),
        Table(
            "Outliers",
            [
                Column("Assumption"),
                Column("Fund"),
                *(Column(heading, decimals) for heading in medians),
            ],
            outliers,
            [note],
        ),
    )


def compliance(material: Material) -> Table:
    findings = ComplianceTables(material.snapshot, material.details).findings
    rows: list[list[Value]] = [
        [each.fund.name, each.line.requirement, each.line.source, each.words, each.line.evidence]
        for each in findings
    ]
    headings = ("Fund", "Requirement", "Source", "Finding", "Evidence")
    return Table("Compliance", [Column(heading) for heading in headings], rows)


def received(material: Material) -> Table:
    rows: list[list[Value]] = []
    for fund in material.snapshot.funds:
        detail = material.details.get(fund.entry_id)
        if detail:
            missing = len(missing_documents(set(detail.documents)))
            given = len(detail.fund_return.values())
            rows.append([fund.name, fund.firm, str(detail.signed_on), fund.version, given, missing])
        else:
            rows.append([fund.name, fund.firm, "No signed return", None, None, None])
    counts = (Column(heading, 0) for heading in ("Version", "Items given", "Documents missing"))
    asked = "; ".join(name for name in DOCUMENTS.values() if name in missing_documents(set()))
    columns = [*map(Column, ("Fund", "Firm", "Signed")), *counts]
    return Table("Data received", columns, rows, [f"The documents asked for are: {asked}."])


def rule_book(rules: RuleBook) -> Table:
    rows: list[list[Value]] = []
    for key, parameter in rules.stated.items():
        value = rules.values[key]
        if isinstance(value, str):
            value = value.replace("_", " ")
        unit = "" if parameter.unit in ("choice", "count", "date") else parameter.unit
        rows.append([title_of(key), value, unit, rules.sources[key]])
    return Table("Rule book", [*map(Column, ("Parameter", "Value", "Unit", "Source"))], rows)


def all_tables(material: Material) -> list[Table]:
    snapshot = material.snapshot
    tables = [
        *(flag_table(aim, snapshot, snapshot.funds) for aim in Aim),
        every_flag(snapshot),
        overview.flag_counts(material.figures),
        overview.totals(material.figures),
        *tables_of(charts_of(material.figures)),
        *assumptions(compare_assumptions(snapshot, material.details)),
        compliance(material),
        review_tables.adjustments(material.adjustments),
        review_tables.remedial_steps(material.remedial_steps),
    ]
    if material.details:
        tables.append(received(material))
    if material.projection:
        tables += projections.tables(material.projection)
    tables.append(rule_book(snapshot.rules))
    return [table for table in tables if table.rows]


def notes(material: Material) -> list[str]:
    lines = [material.notice]
    if material.correction:
        lines.append(f"Correction: {material.correction}")
    lines.append("Money is in £m, and 4.8 means 4.8%. Numbers are unrounded.")
    if material.details:
        lines.append("Figures come from the funds' signed returns and GAD's reference data.")
    if material.projection:
        lines += projections.description(material.projection)
    lines += [*words.SOURCES, words.INDEPENDENT]
    return [line for line in lines if line]


def _measure_data(fund: FundRecord, verdict: Verdict) -> dict[str, Any]:
    return verdict.outcome.to_data() | {
        "unit": unit_of(verdict),
        "rank": fund.rank(verdict.measure),
        "initial_flag": verdict.outcome.flag,
        "flag": verdict.flag,
        "state": verdict.state or None,
        "reason": verdict.reason,
    }


def _fund_data(fund: FundRecord) -> dict[str, Any]:
    return {
        "fund": fund.name,
        "firm": fund.firm or None,
        "best_estimate": {"liabilities": fund.liabilities, "employer_cost": fund.employer_cost},
        "measures": {key: _measure_data(fund, verdict) for key, verdict in fund.verdicts.items()},
    }


def _table_data(table: Table) -> dict[str, Any]:
    return {
        "name": table.name,
        "columns": [column.heading for column in table.columns],
        "rows": table.rows,
        "notes": table.notes,
    }


def _flag_changes(material: Material) -> dict[str, list[dict[str, str]]] | None:
    movement = material.movement
    if movement is None:
        return None
    return {
        name.lower().replace(" ", "_"): [
            {"fund": each.fund.name, "measure": each.measure} for each in changes
        ]
        for name, changes in movement.groups
    }


def as_data(material: Material) -> dict[str, Any]:
    """The report as JSON data."""
    snapshot = material.snapshot
    return {
        "format": FORMAT,
        "round": snapshot.name,
        "scheme": snapshot.scheme,
        "valuation_date": snapshot.rules.valuation_date.isoformat(),
        "published": material.published,
        "notes": notes(material),
        "commentary": material.text.columns,
        "front": {name: material.text[name] for name in FRONT},
        "opinions": {aim: material.text.opinion_on(aim) for aim in AIMS},
        "recommendations": [each._asdict() for each in material.text.recommendations],
        "flag_changes": _flag_changes(material),
        "funds": [_fund_data(fund) for fund in snapshot.funds],
        "adjustments": [each.to_data() for each in material.adjustments],
        "remedial_steps": [step.to_data() for step in material.remedial_steps],
        "tables": [_table_data(table) for table in all_tables(material)],
    }
