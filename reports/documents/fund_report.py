"""One fund's results, for its pensions committee."""

from collections.abc import Iterator

from core.exhibits.documents.blocks import Block, Bullets, Cell, Document, Grid, Heading, Paragraph
from core.words import listed
from measures.outcome import Flag
from metrics.case import Case
from metrics.wording import FLAG_MEANINGS, FLAG_WORDS
from metrics.workings.remedies import effect_of_earlier_rate
from reports.documents import flag_blocks, words
from reports.documents.round_report import adjustment_blocks, new_document, remedial_blocks
from reports.material import Material
from reviews.adjustments.listing import bearing_on
from reviews.fund_verdict import reasons_by_measure, summary_of
from reviews.key_figures import key_figures
from reviews.measure_rows import MeasureRow, MeasureRows
from reviews.snapshot import FundRecord
from submissions.returns import show
from submissions.spec import PERIODS, SECTIONS

_WHAT_THIS_IS = (
    "Every three years the Government Actuary's Department (GAD) reviews each fund's valuation, "
    "under section 13 of the Public Service Pensions Act 2013. Each measure below has a flag."
)


def _what_follows(fund: FundRecord) -> Iterator[str]:
    for flag in (Flag.RED, Flag.AMBER, Flag.WHITE):
        if flag in fund.flags():
            yield f"{FLAG_WORDS[flag]}: {FLAG_MEANINGS[flag]}"
    if not fund.is_decided:
        yield "GAD has not yet decided all these flags, so they may change."


def _in_brief(fund: FundRecord, case: Case | None) -> Iterator[Block]:
    yield Heading("What the committee needs to know", 1)
    yield Paragraph(str(summary_of(fund)), is_lead=True)
    points = list(_what_follows(fund))
    insight = effect_of_earlier_rate(case) if case else None
    if insight:
        points.append(str(insight))
    for reason, measures in reasons_by_measure(fund).items():
        points.append(f"GAD's reason for {listed(measures)}: {reason}")
    if points:
        yield Bullets(points)
    figures = key_figures(case.fund_return, case.rules.previous_year) if case else []
    if figures:
        cells = [Cell(f"{each.value} {each.unit}".strip(), note=each.note) for each in figures]
        yield Grid([each.name for each in figures], [1] * len(figures), [cells])


def _measure_cells(row: MeasureRow) -> list[Cell]:
    verdict = row.verdict
    notes = [verdict.shown.after, row.place]
    if row.earlier:
        earlier = ", ".join(
            filter(None, (row.earlier.shown.amount, FLAG_WORDS[row.earlier.flag].lower()))
        )
        notes.append(f"In {row.earlier.yardstick.rules.year}: {earlier}")
    against = Cell(" ".join(row.facts))
    if row.bar:
        against = Cell(verdict.why, svg=row.bar.svg)
    return [
        Cell(FLAG_WORDS[verdict.flag], verdict.flag.value, note="\n".join(row.notes)),
        Cell(verdict.yardstick.title, note=verdict.yardstick.meaning),
        Cell(verdict.shown.amount, note="\n".join(filter(None, notes))),
        against,
        Cell(str(row.remedy)),
    ]


def _measures(rows: MeasureRows) -> Iterator[Block]:
    yield Heading("The measures", 1)
    yield Paragraph(_WHAT_THIS_IS)
    headings = ["Flag", "Measure", "Value", "Against the thresholds", "What would make it green"]
    for aim, own in rows.by_aim():
        yield Heading(aim.heading)
        yield Paragraph(aim.question)
        yield Grid(headings, [1.15, 2.5, 1.9, 3.7, 2.4], [_measure_cells(row) for row in own])
    yield Paragraph(
        f"Each change is taken alone, with all else as it is. {words.CAUTION}", small=True
    )


def _dashboard(case: Case) -> Iterator[Block]:
    yield Heading("The valuation's dashboard", 1)
    years = [str(case.rules.year), str(case.rules.previous_year)]
    for section in SECTIONS:
        if section.part != "dashboard":
            continue
        rows = []
        for item in section.items:
            figures = [case.fund_return.get(item.key, period) for period in PERIODS]
            if any(figures):
                shown = [show(figure.value, item.kind) if figure else "" for figure in figures]
                rows.append([item.label, *shown])
        if rows:
            yield Grid([section.title, *years], [6, -2.4, -1.2], rows)


def _from_the_review(material: Material, fund: FundRecord) -> Iterator[Block]:
    steps = [step for step in material.remedial_steps if step.entry_id == fund.entry_id]
    if steps:
        yield Heading("Remedial steps", 1)
        yield from remedial_blocks(steps)
    adjustments = bearing_on(material.adjustments, fund.entry_id)
    if adjustments:
        yield Heading("Adjustments", 1)
        yield from adjustment_blocks(adjustments)


def fund_report(material: Material, slug: str) -> Document:
    snapshot = material.snapshot
    fund = next(fund for fund in snapshot.funds if fund.slug == slug)
    document = new_document(material, fund.name, f"Section 13 summary: {snapshot.name}")
    case = material.figures.cases.get(fund.entry_id)
    earlier = material.previous.snapshot.fund_with_slug(slug) if material.previous else None
    # A firm gets this file too, and may see other funds' figures only once they are published.
    rows = MeasureRows(fund, snapshot, material.published, case, earlier)
    document.blocks += [*_in_brief(fund, case), *_from_the_review(material, fund), *_measures(rows)]
    if case:
        document.blocks += _dashboard(case)
    else:
        document.blocks.append(Paragraph("The dashboard is absent, because no return is held."))
    document.blocks += [Heading("What the flags mean", 1), *flag_blocks.key()]
    if case and case.position.liabilities.ours:
        restated = "Best estimate liabilities are the software's restatement, and not GAD's figure."
        document.blocks.append(Paragraph(restated, small=True))
    document.blocks += [Paragraph(source, small=True) for source in words.SOURCES]
    return document
