"""One fund's results, for its pensions committee."""

from collections.abc import Iterator

from core.exhibits.documents.blocks import Block, Cell, Document, Grid, Heading, Paragraph
from measures.outcome import Flag
from measures.register import MEASURES
from metrics.case import Case
from metrics.wording import FLAG_WORDS
from metrics.workings.limits import moves, reason_for
from reports.documents import flag_blocks, words
from reports.documents.round_report import adjustment_blocks, new_document, remedial_blocks
from reports.flag_data import measure_title
from reports.material import Material
from reviews.adjustments.listing import bearing_on
from reviews.snapshot import FundRecord, Snapshot, Verdict
from submissions.returns import show
from submissions.spec import PERIODS, SECTIONS

_HEADLINE_OPENINGS = {
    Flag.RED: "It has a red flag on",
    Flag.AMBER: "It has an amber flag on",
    Flag.WHITE: "It has an advisory white flag on",
    Flag.NOT_ASSESSED: "It could not be assessed on",
}


def _headline(snapshot: Snapshot, fund: FundRecord) -> str:
    verdicts = [
        verdict
        for measure, verdict in fund.verdicts.items()
        if not snapshot.rules.is_proposed(measure)
    ]
    green = sum(verdict.flag == Flag.GREEN for verdict in verdicts)
    sentences = [f"The fund is green on {green} of {len(verdicts)} measures."]
    for flag, opening in _HEADLINE_OPENINGS.items():
        names = [MEASURES[verdict.measure].name for verdict in verdicts if verdict.flag == flag]
        if names:
            sentences.append(f"{opening}: {', '.join(names)}.")
    if any(verdict.undecided for verdict in verdicts):
        sentences.append("GAD has not yet decided all these flags.")
    return " ".join(sentences)


def _why(snapshot: Snapshot, fund: FundRecord, verdict: Verdict) -> str:
    sentences = [reason_for(verdict.measure, verdict.outcome, snapshot.rules, fund.on_pay)]
    if verdict.revised:
        sentences.append(f"GAD changed it to {verdict.flag}.")
    if verdict.reason:
        sentences.append(f"GAD's reason: {verdict.reason}")
    if verdict.outcome.close:
        sentences.append("The result is close.")
    return " ".join(sentences)


def _flags(snapshot: Snapshot, fund: FundRecord) -> Grid:
    rows = []
    for measure, verdict in fund.verdicts.items():
        result = verdict.shown
        rank = fund.rank(measure)
        if rank:
            result += f"\nrank {rank}"
        rows.append(
            [
                Cell(measure_title(snapshot, measure)),
                Cell(MEASURES[measure].meaning),
                Cell(result),
                flag_blocks.flag_cell(verdict.flag),
                Cell(_why(snapshot, fund, verdict)),
            ]
        )
    headings = ["Measure", "What it asks", "Result", "Flag", "Why"]
    return Grid(headings, [1.7, 3.6, -1.6, 1.2, 3.4], rows)


def _headroom(fund: FundRecord, case: Case) -> Iterator[Block]:
    rows = []
    for measure in fund.verdicts:
        lines = [
            f"{move.flag.replace('_', ' ').capitalize()} if {move.words}."
            for move in moves(measure, case)
        ]
        if lines:
            rows.append([MEASURES[measure].name, "\n".join(lines)])
    yield Heading("What would change the initial flags", 1)
    if rows:
        yield Paragraph("Each change is taken alone, with all else as it is.")
        yield Grid(["Measure", "The flag would be"], [1, 4], rows)
    else:
        yield Paragraph("No change in contributions or assets alone would move a flag.")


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


def _last_round(material: Material, fund: FundRecord) -> Iterator[Block]:
    earlier = material.previous.snapshot.fund_with_slug(fund.slug) if material.previous else None
    if earlier is None or not earlier.verdicts:
        return
    yield Heading(f"The flags in {material.snapshot.rules.previous_year}", 1)
    rows = [
        [MEASURES[measure].name, verdict.shown, FLAG_WORDS[verdict.flag]]
        for measure, verdict in earlier.verdicts.items()
    ]
    yield Grid(["Measure", "Value", "Flag"], [3, 3, 2], rows)


def _from_the_review(material: Material, fund: FundRecord) -> Iterator[Block]:
    steps = [step for step in material.remedial_steps if step.entry_id == fund.entry_id]
    if steps:
        yield Heading("Remedial steps", 1)
        yield from remedial_blocks(steps)
    adjustments = bearing_on(material.adjustments, fund.entry_id)
    if adjustments:
        yield Heading("Adjustments", 1)
        yield from adjustment_blocks(adjustments)
    yield from _last_round(material, fund)


def fund_report(material: Material, slug: str) -> Document:
    snapshot = material.snapshot
    fund = next(fund for fund in snapshot.funds if fund.slug == slug)
    document = new_document(material, fund.name, f"Section 13 summary: {snapshot.name}")
    document.blocks += [
        Heading("The flags", 1),
        Paragraph(_headline(snapshot, fund)),
        _flags(snapshot, fund),
        Paragraph(words.CAUTION, small=True),
    ]
    document.blocks += _from_the_review(material, fund)
    case = material.cases.get(fund.entry_id)
    if case:
        document.blocks += [*_headroom(fund, case), *_dashboard(case)]
    else:
        document.blocks.append(
            Paragraph("The dashboard and headroom are absent: no return is held.")
        )
    document.blocks += [Heading("What the flags mean", 1), *flag_blocks.key()]
    if case and case.position.liabilities.ours:
        restated = "Best estimate liabilities are the software's restatement, and not GAD's figure."
        document.blocks.append(Paragraph(restated, small=True))
    document.blocks += [Paragraph(source, small=True) for source in words.SOURCES]
    return document
