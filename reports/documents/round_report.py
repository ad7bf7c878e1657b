"""The round's report, in the order of GAD's own."""

from collections import Counter
from collections.abc import Iterator, Sequence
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
from reports import data_tables, overview
from reports.charts.catalogue import Chart, charts_of, tables_of
from reports.documents import flag_blocks, words
from reports.flag_data import proposed
from reports.material import Material
from reviews.consistency import surplus_screen
from submissions.reading.cells import text_of

NO_RETURNS = "This part is absent: it needs the funds' returns, and the round holds none."
_NEW_PAGE = ("Summary", "Compliance", "Solvency", "Long-term cost efficiency")
_ELSEWHERE = ("flags", "sab-funding", "funding-and-contributions")


def new_document(material: Material, title: str, subtitle: str) -> Document:
    snapshot = material.snapshot
    front = [
        f"{snapshot.scheme}. Valuations as at {text_of(snapshot.rules.valuation_date)}.",
        material.status + ("" if snapshot.from_report else f" Dated {text_of(material.dated)}."),
        f"Correction: {material.correction}" if material.correction else "",
        snapshot.notice,
        words.INDEPENDENT,
    ]
    status = material.status if material.published else f"DRAFT. {material.status}"
    return Document(title, subtitle, list(filter(None, front)), status, snapshot.notice)


class _Charts:
    def __init__(self, material: Material) -> None:
        self.all, self.numbers = charts_of(material), count(1)

    def blocks(self, *keys: str) -> Iterator[Block]:
        for chart in (chart for chart in self.all if chart.key in keys):
            if specs := chart.specs():
                yield from self._pictures(chart, specs, next(self.numbers))
            else:
                yield Paragraph(f"The chart “{chart.title}” is absent. {chart.absence}", small=True)

    def _pictures(
        self, chart: Chart, specs: Sequence[dict[str, object]], number: int
    ) -> Iterator[Block]:
        for part, spec in enumerate(specs, 1):
            which = f" ({part} of {len(specs)})" * (len(specs) > 1)
            yield picture(spec, f"Chart {number}: {chart.title}{which}", chart.note)


def _summary(material: Material, charts: _Charts) -> Iterator[Block]:
    snapshot = material.snapshot
    counted = [v for v in snapshot.verdicts() if not snapshot.rules.is_proposed(v.measure)]
    flags, ids = Counter(v.flag for v in counted), {v.id for v in counted}
    assessed = [fund for fund in snapshot.funds if fund.verdicts]
    concerns = {
        fund.name: [
            f"{MEASURES[v.measure].name} ({v.flag})"
            for v in fund.verdicts.values()
            if v.id in ids and v.flag in (Flag.RED, Flag.AMBER)
        ]
        for fund in assessed
    }
    rows = [[name, "; ".join(measures)] for name, measures in concerns.items() if measures]
    yield Paragraph(words.PURPOSE)
    points = [
        f"Funds with results: {len(assessed)} of {len(snapshot.funds)}.",
        f"Funds with a red or amber flag: {len(rows)}.",
        f"Flags: {flags[Flag.RED]} red, {flags[Flag.AMBER]} amber, {flags[Flag.WHITE]} white, "
        f"{flags[Flag.GREEN]} green and {flags[Flag.NOT_ASSESSED]} not assessed.",
    ]
    if undecided := sum(verdict.undecided for verdict in counted):
        points.append(
            f"Flags that GAD has yet to decide, shown in their initial colour: {undecided}."
        )
    yield Bullets(points)
    for title, name in (("GAD's commentary", "summary"), ("Recommendations", "recommendations")):
        yield Heading(title)
        yield from paragraphs(material.commentary.get(name, "").strip() or "None is recorded here.")
    yield Heading("The scheme as a whole")
    totals = overview.totals(material)
    yield from table_blocks(totals) if totals.rows else [Paragraph(NO_RETURNS)]
    yield Heading("Flags")
    yield from table_blocks(overview.flag_counts(material))
    if rows:
        yield Heading("Funds with a red or amber flag")
        yield Grid(["Fund", "Red and amber flags"], [2, 5], rows)
    yield from charts.blocks("flags")


def _compliance(material: Material) -> Iterator[Block]:
    number = int(material.snapshot.rules.number("valuation.regulation"))
    yield Paragraph(
        f"Valuations are checked against {words.REGULATIONS.get(number, f'Regulation {number}')}."
    )
    lines = [(fund, line) for fund, detail in material.returns() for line in detail.compliance]
    if not lines:
        yield Paragraph(NO_RETURNS)
        return
    counts = Counter((line.key, line.met) for _, line in lines)
    rows = [
        [line.requirement, line.source, *(str(counts[key, met]) for met in (True, False, None))]
        for key, line in {line.key: line for _, line in lines}.items()
    ]
    yield Grid(
        ["Requirement", "Source", "Met", "Not met", "Not checked"], [5, 3, -1, -1, -1.3], rows
    )
    if failed := [
        [f.name, line.requirement, line.evidence] for f, line in lines if line.met is False
    ]:
        yield Heading("Requirements not met")
        yield Grid(["Fund", "Requirement", "Evidence"], [2, 3, 4], failed)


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
    yield from charts.blocks(*(chart.key for chart in charts.all if chart.key not in _ELSEWHERE))


def _cost_efficiency(material: Material, charts: _Charts) -> Iterator[Block]:
    yield from flag_blocks.aim_blocks(Aim.COST_EFFICIENCY, material.snapshot)
    yield from charts.blocks("funding-and-contributions")
    if listed := surplus_screen(material.snapshot, material.details):
        yield Heading("Large surpluses")
        yield Paragraph("This screen raises no flag (EW D.41-43). Its cut-offs are the software's.")
        yield Grid(
            ["Fund", "Why it is listed"], [2, 5], [[f.name, ". ".join(w)] for f, _, w in listed]
        )


def _method(material: Material) -> Iterator[Block]:
    snapshot, rows = material.snapshot, []
    bases = sorted({fund.on_pay for fund in snapshot.funds})
    for measure in snapshot.measures:
        limits = [
            [
                f"{t.flag.capitalize()} if {t.when} ({t.source})."
                for t in thresholds(measure, snapshot.rules, base)
            ]
            for base in bases or [False]
        ]
        on_pay = [f"Measured on pay: {line}" for line in limits[-1] if line not in limits[0]]
        lines = "\n".join(limits[0] + on_pay) or "No threshold applies."
        rows.append(
            [MEASURES[measure].name + proposed(snapshot, measure), MEASURES[measure].meaning, lines]
        )
    yield Paragraph(f"{words.CAUTION} Thresholds give the initial flags, which GAD then reviews.")
    yield Grid(["Measure", "What it asks", "Thresholds"], [1.6, 3.2, 4.2], rows)
    yield Heading("Sources")
    yield Bullets(words.SOURCES)


def _assumptions(material: Material) -> Iterator[Block]:
    snapshot = material.snapshot
    yield Paragraph(f"The round uses version {snapshot.rules_version} of its rule book.")
    if material.details:
        yield Paragraph(words.RESTATEMENT)
    groups = ("valuation", "best_estimate", "sab")
    more = ("returns", "mix", "restatement") if material.details else ()
    table = data_tables.rule_book(snapshot.rules, (*groups, *more))
    rows = [[str(value) for value in row] for row in table.rows]
    yield Grid([column.heading for column in table.columns], [5, -1.6, 1, 3], rows)


def _data(material: Material) -> Iterator[Block]:
    yield from (
        table_blocks(data_tables.received(material))
        if material.details
        else [Paragraph(NO_RETURNS)]
    )


def round_report(material: Material) -> Document:
    snapshot, charts = material.snapshot, _Charts(material)
    document = new_document(material, "Section 13 report", snapshot.name)
    parts: dict[str, list[Block]] = {}
    parts["Summary"] = [*_summary(material, charts)]
    parts["Compliance"] = [*_compliance(material)]
    parts["Consistency"] = [*_consistency(material, charts)]
    parts["Solvency"] = [
        *flag_blocks.aim_blocks(Aim.SOLVENCY, snapshot),
        *charts.blocks("sab-funding"),
    ]
    parts["Long-term cost efficiency"] = [*_cost_efficiency(material, charts)]
    parts["Reasons for flags"] = [*flag_blocks.reason_blocks(snapshot)]
    if results := material.projection:
        parts["Projections"] = [
            *map(Paragraph, projections.description(results)),
            *exhibit_blocks(projections.exhibits(results), chart_tables=False),
            Paragraph(
                "The figures behind these charts are in the report's data files.", small=True
            ),
        ]
    parts["Method"] = [*_method(material)]
    parts["Assumptions"] = [*_assumptions(material)]
    parts["Data received"] = [*_data(material)]
    parts["Figures behind the charts"] = [
        block
        for table in tables_of(charts.all)
        for block in (Heading(table.name), *table_blocks(table))
    ]
    for number, (title, blocks) in enumerate(((t, b) for t, b in parts.items() if b), 1):
        document.blocks += [
            Heading(
                f"{number}. {title}",
                1,
                new_page=title in _NEW_PAGE and any(isinstance(b, Grid) for b in blocks),
            ),
            *blocks,
        ]
    document.contents = True
    return document
