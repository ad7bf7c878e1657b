"""The round's report, in the order of GAD's own."""

from collections import Counter
from collections.abc import Iterator
from itertools import count

from core.exhibits.documents.blocks import (
    Block,
    Bullets,
    Document,
    Grid,
    Heading,
    Paragraph,
    paragraphs,
    picture,
    table_blocks,
)
from core.exhibits.exhibit import exhibit_blocks
from measures.measure import Aim
from measures.outcome import Flag
from measures.register import MEASURES
from metrics.workings.limits import thresholds
from modelling.projection import exhibits as projections
from reports import data_tables, overview, review_tables
from reports.charts.catalogue import Chart, charts_of, tables_of
from reports.documents import flag_blocks, words
from reports.flag_data import measure_title
from reports.material import Material
from reviews.adjustments.listing import ListedAdjustment
from reviews.compliance_tables import ComplianceTables
from reviews.consistency import surplus_screen
from reviews.remedial import Recommended
from reviews.snapshot import Snapshot
from submissions.reading.cells import text_of

NO_RETURNS = "This part is absent: it needs the funds' returns, and the round holds none."
_PARTS_ON_A_NEW_PAGE = ("Summary", "Compliance", "Solvency", "Long-term cost efficiency")
# Every other chart goes in the part on consistency.
_CHARTS_IN_OTHER_PARTS = ("flags", "sab-funding", "funding-and-contributions")


def new_document(material: Material, title: str, subtitle: str) -> Document:
    snapshot = material.snapshot
    dated_status = material.status
    if not snapshot.from_report:
        dated_status += f" Dated {text_of(material.dated)}."
    front = [
        f"{snapshot.scheme}. Valuations as at {text_of(snapshot.rules.valuation_date)}.",
        dated_status,
    ]
    if material.correction:
        front.append(f"Correction: {material.correction}")
    front += [snapshot.notice, words.INDEPENDENT]
    status = material.status if material.published else f"DRAFT. {material.status}"
    return Document(title, subtitle, list(filter(None, front)), status, snapshot.notice)


class _Charts:
    """The round's charts, numbered in the order in which they are placed."""

    def __init__(self, material: Material) -> None:
        self.all = charts_of(material.figures)
        self._numbers = count(1)

    def blocks(self, *keys: str) -> Iterator[Block]:
        for chart in self.all:
            if chart.key in keys:
                yield from self._chart_blocks(chart)

    def _chart_blocks(self, chart: Chart) -> Iterator[Block]:
        specs = chart.drawings()
        if not specs:
            yield Paragraph(f"The chart “{chart.title}” is absent. {chart.absence}", small=True)
            return
        number = next(self._numbers)
        for part, spec in enumerate(specs, 1):
            caption = f"Chart {number}: {chart.title}"
            if len(specs) > 1:
                caption += f" ({part} of {len(specs)})"
            yield picture(spec, caption, chart.note)


def _concerns(snapshot: Snapshot) -> list[list[str]]:
    """A row for each fund with a red or amber flag, other than on a proposed measure."""
    rows = []
    for fund in snapshot.funds:
        measures = [
            f"{MEASURES[measure].name} ({verdict.flag})"
            for measure, verdict in fund.verdicts.items()
            if verdict.flag in (Flag.RED, Flag.AMBER) and not snapshot.rules.is_proposed(measure)
        ]
        if measures:
            rows.append([fund.name, "; ".join(measures)])
    return rows


def _key_points(snapshot: Snapshot, funds_of_concern: int) -> list[str]:
    counted = [
        verdict
        for verdict in snapshot.verdicts()
        if not snapshot.rules.is_proposed(verdict.measure)
    ]
    flags = Counter(verdict.flag for verdict in counted)
    assessed = [fund for fund in snapshot.funds if fund.verdicts]
    points = [
        f"Funds with results: {len(assessed)} of {len(snapshot.funds)}.",
        f"Funds with a red or amber flag: {funds_of_concern}.",
        f"Flags: {flags[Flag.RED]} red, {flags[Flag.AMBER]} amber, {flags[Flag.WHITE]} white, "
        f"{flags[Flag.GREEN]} green and {flags[Flag.NOT_ASSESSED]} not assessed.",
    ]
    undecided = sum(verdict.undecided for verdict in counted)
    if undecided:
        points.append(
            f"Flags that GAD has yet to decide, shown in their initial colour: {undecided}."
        )
    return points


def _summary(material: Material, charts: _Charts) -> Iterator[Block]:
    concerns = _concerns(material.snapshot)
    yield Paragraph(words.PURPOSE)
    yield Bullets(_key_points(material.snapshot, len(concerns)))
    for title, name in (("GAD's commentary", "summary"), ("Recommendations", "recommendations")):
        yield Heading(title)
        yield from paragraphs(material.commentary.get(name, "").strip() or "None is recorded here.")
    yield Heading("The scheme as a whole")
    totals = overview.totals(material.figures)
    if totals.rows:
        yield from table_blocks(totals)
    else:
        yield Paragraph(NO_RETURNS)
    yield Heading("Flags")
    yield from table_blocks(overview.flag_counts(material.figures))
    if concerns:
        yield Heading("Funds with a red or amber flag")
        yield Grid(["Fund", "Red and amber flags"], [2, 5], concerns)
    yield from charts.blocks("flags")


def _compliance(material: Material) -> Iterator[Block]:
    number = int(material.snapshot.rules.number("valuation.regulation"))
    regulation = words.REGULATIONS.get(number, f"Regulation {number}")
    yield Paragraph(f"Valuations are checked against {regulation}.")
    tables = ComplianceTables(material.snapshot, material.details)
    if not tables.findings:
        yield Paragraph(NO_RETURNS)
        return
    yield Heading("Checked from every fund's return")
    rows = [
        [line.requirement, line.source, str(met), str(not_met), str(not_shown)]
        for line, met, not_met, not_shown in tables.tallies
    ]
    headings = ["Requirement", "Source", "Met", "Not met", "Not shown"]
    yield Grid(headings, [5, 3, -1, -1, -1.3], rows)
    yield from _sample_checklists(tables)
    if tables.failures:
        failed = [[fund.name, line.requirement, line.evidence] for fund, line in tables.failures]
        yield Heading("Requirements not met")
        yield Grid(["Fund", "Requirement", "Evidence"], [2, 3, 4], failed)


def _sample_checklists(tables: ComplianceTables) -> Iterator[Block]:
    yield Heading("Checked from one sample fund's report for each firm")
    if not tables.samples:
        yield Paragraph("No sample fund has been chosen.")
        return
    funds = [f"{fund.name} ({fund.firm})" for fund in tables.samples]
    rows = [
        [requirement.words, *(finding.words for finding in findings)]
        for requirement, findings in tables.sample_rows
    ]
    yield Grid(["Requirement", *funds], [3, *(1.5 for _ in funds)], rows)
    statements = [
        [fund.name, line.evidence]
        for fund, line in tables.findings
        if line.key == "statement" and line.met
    ]
    if statements:
        yield Grid(["Fund", "Statement of compliance"], [2, 6], statements)


def adjustment_blocks(adjustments: list[ListedAdjustment]) -> Iterator[Block]:
    if not adjustments:
        return
    yield Paragraph(
        "An adjustment is a change to a fund's data or to the rules that can alter flags."
    )
    rows = [
        [
            each.fund or "Every fund",
            f"{each.kind_in_words}. {each.change}",
            f"{each.reason}\n{each.state_in_words}.",
            "\n".join(map(str, each.moves)) or "None",
        ]
        for each in adjustments
    ]
    yield Grid(["Fund", "Adjustment", "Reason", "Flags that it moved"], [2, 3, 3, 3], rows)


def remedial_blocks(steps: list[Recommended]) -> Iterator[Block]:
    if steps:
        yield Paragraph("These steps are recommended under section 13(6) of the Act.")
        yield from table_blocks(review_tables.remedial_steps(steps))


def _consistency(material: Material, charts: _Charts) -> Iterator[Block]:
    if not material.details:
        yield Paragraph(f"{NO_RETURNS} So are its charts of funding bases and assumptions.")
        return
    spreads, outliers = data_tables.assumptions(material)
    if spreads.rows:
        yield from table_blocks(spreads)
    if outliers.rows:
        yield Heading("Outliers")
        yield from table_blocks(outliers)
    yield from charts.blocks(
        *(chart.key for chart in charts.all if chart.key not in _CHARTS_IN_OTHER_PARTS)
    )


def _cost_efficiency(material: Material, charts: _Charts) -> Iterator[Block]:
    yield from flag_blocks.aim_blocks(Aim.COST_EFFICIENCY, material.snapshot)
    yield from charts.blocks("funding-and-contributions")
    listed = surplus_screen(material.snapshot, material.details)
    if listed:
        yield Heading("Large surpluses")
        yield Paragraph("This screen raises no flag (EW D.41-43). Its cut-offs are the software's.")
        rows = [[fund.name, ". ".join(reasons)] for fund, _, reasons in listed]
        yield Grid(["Fund", "Why it is listed"], [2, 5], rows)


def _threshold_lines(snapshot: Snapshot, measure: str, on_pay: bool) -> list[str]:
    return [
        f"{threshold.flag.capitalize()} if {threshold.when} ({threshold.source})."
        for threshold in thresholds(measure, snapshot.rules, on_pay)
    ]


def _thresholds(snapshot: Snapshot, measure: str) -> str:
    """Where only some funds are measured on pay, their own thresholds follow the others."""
    on_pay = {fund.on_pay for fund in snapshot.funds}
    lines = _threshold_lines(snapshot, measure, on_pay=on_pay == {True})
    if on_pay == {True, False}:
        lines_on_pay = _threshold_lines(snapshot, measure, on_pay=True)
        lines += [f"Measured on pay: {line}" for line in lines_on_pay if line not in lines]
    return "\n".join(lines) or "No threshold applies."


def _method(material: Material) -> Iterator[Block]:
    snapshot = material.snapshot
    rows = [
        [
            measure_title(snapshot, key),
            MEASURES[key].meaning_under(snapshot.rules),
            _thresholds(snapshot, key),
        ]
        for key in snapshot.measures
    ]
    yield Paragraph(f"{words.CAUTION} Thresholds give the initial flags, which GAD then reviews.")
    yield Grid(["Measure", "What it asks", "Thresholds"], [1.6, 3.2, 4.2], rows)
    yield Heading("Sources")
    yield Bullets(words.SOURCES)


def _assumptions(material: Material) -> Iterator[Block]:
    snapshot = material.snapshot
    yield Paragraph(f"The round uses version {snapshot.rules_version} of its rule book.")
    groups = ["valuation", "best_estimate", "sab"]
    if material.details:
        yield Paragraph(words.RESTATEMENT)
        groups += ["returns", "mix", "restatement"]
    table = data_tables.rule_book(snapshot.rules, groups)
    rows = [[str(value) for value in row] for row in table.rows]
    yield Grid([column.heading for column in table.columns], [5, -1.6, 1, 3], rows)


def _data_received(material: Material) -> Iterator[Block]:
    if material.details:
        yield from table_blocks(data_tables.received(material))
    else:
        yield Paragraph(NO_RETURNS)


def _solvency(material: Material, charts: _Charts) -> Iterator[Block]:
    yield from flag_blocks.aim_blocks(Aim.SOLVENCY, material.snapshot)
    yield from charts.blocks("sab-funding")


def _projections(material: Material) -> Iterator[Block]:
    if not material.projection:
        return
    yield from map(Paragraph, projections.description(material.projection))
    yield from exhibit_blocks(projections.exhibits(material.projection), chart_tables=False)
    yield Paragraph("The figures behind these charts are in the report's data files.", small=True)


def _chart_figures(charts: _Charts) -> Iterator[Block]:
    for table in tables_of(charts.all):
        yield Heading(table.name)
        yield from table_blocks(table)


def round_report(material: Material) -> Document:
    charts = _Charts(material)
    parts = {
        "Summary": _summary(material, charts),
        "Compliance": _compliance(material),
        "Consistency": _consistency(material, charts),
        "Solvency": _solvency(material, charts),
        "Long-term cost efficiency": _cost_efficiency(material, charts),
        "Reasons for flags": flag_blocks.reason_blocks(material.snapshot),
        "Adjustments": adjustment_blocks(material.adjustments),
        "Remedial steps": remedial_blocks(material.remedial_steps),
        "Projections": _projections(material),
        "Method": _method(material),
        "Assumptions": _assumptions(material),
        "Data received": _data_received(material),
        "Figures behind the charts": _chart_figures(charts),
    }
    document = new_document(material, "Section 13 report", material.snapshot.name)
    document.contents = True
    numbers = count(1)
    for title, part in parts.items():
        blocks = list(part)
        if not blocks:
            continue
        has_table = any(isinstance(block, Grid) for block in blocks)
        new_page = has_table and title in _PARTS_ON_A_NEW_PAGE
        document.blocks += [Heading(f"{next(numbers)}. {title}", 1, new_page), *blocks]
    return document
