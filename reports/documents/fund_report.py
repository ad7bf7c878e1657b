"""One fund's results, for its pensions committee."""

from collections.abc import Iterator

from core.exhibits.documents.blocks import Block, Cell, Document, Grid, Heading, Paragraph
from measures.outcome import Flag
from measures.register import MEASURES
from metrics.case import Case
from metrics.workings.limits import moves, reason_for
from reports.documents import flag_blocks, words
from reports.documents.round_report import new_document
from reports.flag_data import proposed
from reports.material import Material
from reviews.snapshot import FundRecord, Snapshot
from submissions.returns import show
from submissions.spec import PERIODS, SECTIONS


def _headline(snapshot: Snapshot, fund: FundRecord) -> str:
    verdicts = [v for m, v in fund.verdicts.items() if not snapshot.rules.is_proposed(m)]
    said = [
        f"{words}: {', '.join(names)}."
        for flag, words in (
            (Flag.RED, "It has a red flag on"),
            (Flag.AMBER, "It has an amber flag on"),
            (Flag.WHITE, "It has an advisory white flag on"),
            (Flag.NOT_ASSESSED, "It could not be assessed on"),
        )
        if (names := [MEASURES[v.measure].name for v in verdicts if v.flag == flag])
    ]
    green = sum(verdict.flag == Flag.GREEN for verdict in verdicts)
    initial = ["GAD has not yet decided all these flags."] * any(v.undecided for v in verdicts)
    return " ".join([f"The fund is green on {green} of {len(verdicts)} measures.", *said, *initial])


def _flags(snapshot: Snapshot, fund: FundRecord) -> Grid:
    rows = []
    for measure, verdict in fund.verdicts.items():
        why = [reason_for(measure, verdict.outcome, snapshot.rules, fund.on_pay)]
        why += [f"GAD changed it to {verdict.flag}."] * verdict.revised
        why += [f"GAD's reason: {verdict.reason}"] * bool(verdict.reason)
        why += ["The result is close."] * verdict.outcome.close
        name = f"{MEASURES[measure].name}{proposed(snapshot, measure)}"
        rows.append(
            [
                *(Cell(name), Cell(MEASURES[measure].meaning)),
                Cell(verdict.shown + (f"\nrank {rank}" if (rank := fund.rank(measure)) else "")),
                *(flag_blocks.flag_cell(verdict.flag), Cell(" ".join(why))),
            ]
        )
    return Grid(
        ["Measure", "What it asks", "Result", "Flag", "Why"], [1.7, 3.6, -1.6, 1.2, 3.4], rows
    )


def _headroom(fund: FundRecord, case: Case) -> Iterator[Block]:
    rows = [
        [
            MEASURES[measure].name,
            "\n".join(f"{m.flag.replace('_', ' ').capitalize()} if {m.words}." for m in found),
        ]
        for measure in fund.verdicts
        if (found := moves(measure, case))
    ]
    yield Heading("What would change the initial flags", 1)
    if rows:
        yield Paragraph("Each change is taken alone, with all else as it is.")
        yield Grid(["Measure", "The flag would be"], [1, 4], rows)
    else:
        yield Paragraph("No change in contributions or assets alone would move a flag.")


def _dashboard(case: Case) -> Iterator[Block]:
    yield Heading("The valuation's dashboard", 1)
    years = [str(case.rules.year), str(case.rules.previous_year)]
    for section in (section for section in SECTIONS if section.part == "dashboard"):
        rows = [
            [item.label, *(show(f.value, item.kind) if f else "" for f in figures)]
            for item in section.items
            if any(figures := [case.fund_return.get(item.key, period) for period in PERIODS])
        ]
        if rows:
            yield Grid([section.title, *years], [6, -2.4, -1.2], rows)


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
    if case := material.cases.get(fund.entry_id):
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
