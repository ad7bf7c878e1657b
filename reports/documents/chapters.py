"""The report's chapters."""

from collections.abc import Iterator

from core.exhibits.documents.blocks import (
    Block,
    Bullets,
    Callout,
    Grid,
    Heading,
    Paragraph,
    Span,
    Text,
    see,
    table_blocks,
)
from core.exhibits.documents.marked_text import marked_text
from core.exhibits.table import without_empty_columns
from core.words import listed
from measures.measure import Aim
from metrics.wording import FLAG_WORDS
from reports import overview
from reports.charts.catalogue import CHARTS_BY_CHAPTER, FLAG_MAP, Chart
from reports.documents import flag_blocks, parts, prose, words
from reports.documents.parts import drafted
from reports.material import Material
from reviews.commentary import AIMS, COMPLIANCE, CONSISTENCY, Recommendation
from reviews.compliance_tables import ComplianceTables
from reviews.consistency import Comparison, surplus_screen
from reviews.flag_tables import measures_of, usual_yardstick
from reviews.history import FlagChange
from reviews.snapshot import Verdict, worst_first

Charts = dict[str, Chart]


def _chapter(title: str, anchor: str, new_page: bool = False) -> Heading:
    return Heading(title, 1, new_page, anchor)


def _recommendation(each: Recommendation) -> Callout:
    whom = f", for {each.addressee}" if each.addressee else ""
    return Callout(f"Recommendation {each.number}{whom}", each.words)


def summary(material: Material, charts: Charts) -> Iterator[Block]:
    snapshot, text = material.snapshot, material.text
    yield _chapter("Executive summary", "summary", new_page=True)
    yield Paragraph(words.PURPOSE)
    yield from drafted(prose.coverage(snapshot), *prose.scheme_position(material))
    if snapshot.with_results():
        yield from drafted(
            prose.flags_given(snapshot, snapshot.measures, ""),
            prose.flag_movement(material, snapshot.measures),
            prose.undecided(snapshot),
            *parts.pointer_to(charts[FLAG_MAP], "where the flags fall"),
        )
    yield from marked_text(text["summary"])
    yield Heading(f"{parts.opinion_title(material)} on each aim")
    yield Bullets(
        [
            [Span(name, bold=True), " (", see(aim), f"). {parts.opinion_in_words(material, aim)}"]
            for aim, name in AIMS.items()
        ]
    )
    if text.recommendations:
        yield Heading("Recommendations")
        yield from map(_recommendation, text.recommendations)
    yield from parts.charts_in("summary", charts, material)
    if text["signatory"]:
        yield Callout("Signed", text["signatory"])


def introduction(material: Material) -> Iterator[Block]:
    yield _chapter("The review and the scheme", "introduction")
    yield Paragraph("Under section 13(4) of the Act, the four aims are that:")
    yield Bullets(
        [f"{aim};" for aim in list(words.AIMS.values())[:-1]]
        + [f"{words.AIMS[Aim.COST_EFFICIENCY]}."]
    )
    yield Paragraph(words.IF_AN_AIM_IS_MISSED)
    yield Paragraph([f"{words.THREE_BASES} ", see("assumptions"), " sets out those two bases."])
    if material.details:
        yield Paragraph([f"{words.RELIANCE} ", see("data"), " lists what was asked for."])
    yield Paragraph(
        [
            "Solvency and long-term cost efficiency are judged with the measures in ",
            see("measures"),
            ", and each result has one of the flags in ",
            see("flag-key"),
            f". {words.CAUTION} {words.WHOLE_FUND}",
        ]
    )
    yield flag_blocks.key("What the flags mean")
    totals = overview.totals(material.figures)
    if totals.rows:
        yield from table_blocks(without_empty_columns(totals), "The scheme as a whole")
    yield from table_blocks(overview.flag_counts(material.figures), "Funds with each flag")


def _aim(aim: str) -> str:
    return f"The aim is that {words.AIMS[aim]}."


def compliance(material: Material, tables: ComplianceTables) -> Iterator[Block]:
    number = int(material.snapshot.rules.number("valuation.regulation"))
    regulation = words.REGULATIONS.get(number, f"Regulation {number}")
    yield _chapter(AIMS[COMPLIANCE], COMPLIANCE)
    yield Paragraph(f"{_aim(COMPLIANCE)} Valuations are checked against {regulation}.")
    if tables.findings:
        yield from drafted(*map(prose.automatic_check, tables.tallies))
        sampling = "No sample fund has been chosen, so the other requirements are not checked."
        if tables.samples:
            names = listed(f"{fund.short_name} ({fund.firm})" for fund in tables.samples)
            sampling = (
                "The other requirements are checked in the valuation report of one sample fund for "
                f"each actuarial firm. The sample is {names}."
            )
        yield Paragraph([f"{sampling} ", see("compliance-tables"), " gives the findings."])
    else:
        yield Paragraph(words.NO_RETURNS)
    yield parts.opinion(material, COMPLIANCE)
    if tables.failures:
        failed = [
            [fund.short_name, line.requirement, line.evidence] for fund, line in tables.failures
        ]
        yield Grid(["Fund", "Requirement", "Evidence"], [2, 3, 4], failed, "Requirements not met")
    yield from marked_text(material.text[f"chapter.{COMPLIANCE}"])


def consistency(
    material: Material, comparisons: list[Comparison], charts: Charts
) -> Iterator[Block]:
    yield _chapter(AIMS[CONSISTENCY], CONSISTENCY)
    yield Paragraph(f"{_aim(CONSISTENCY)} {words.CONSISTENCY}")
    if not material.details:
        yield Paragraph(words.NO_RETURNS)
    yield from drafted(
        prose.funding_gap(material),
        *parts.pointer_to(charts["funding-levels"], "the two levels for each fund"),
    )
    if comparisons:
        yield from drafted(
            prose.outliers(comparisons),
            see("consistency-tables"),
            "has the details. The ranges across all funds are as follows.",
        )
        yield Bullets([prose.assumption_spread(each) for each in comparisons], is_drafted=True)
    yield parts.opinion(material, CONSISTENCY)
    yield from marked_text(material.text[f"chapter.{CONSISTENCY}"])
    if material.details:
        yield from parts.charts_in(CONSISTENCY, charts, material)


def _funds_flagged(aim: Aim, material: Material) -> Iterator[Block]:
    snapshot = material.snapshot
    measures = measures_of(aim, snapshot)
    items: list[Text] = []
    for fund in sorted(snapshot.funds, key=lambda fund: worst_first(fund, measures)):
        why = prose.why_it_is_flagged(fund, measures)
        if why:
            items.append([Span(f"{fund.short_name}.", bold=True), f" {why}"])
    reasons = flag_blocks.reasons_table(aim, snapshot)
    if items or reasons:
        yield Heading("The funds that are flagged, and why")
    if items:
        yield Bullets(items, is_drafted=True)
    if reasons:
        yield Paragraph(
            [see(reasons.anchor), " gives the reviewers' reasons, and any flag that they revised."]
        )
        yield reasons


def _large_surpluses(material: Material) -> Iterator[Block]:
    listed_funds = surplus_screen(material.snapshot, material.details)
    if listed_funds:
        yield Heading("Large surpluses")
        yield Paragraph(
            [
                "A fund that keeps a large surplus may be asking too much of today's taxpayers. ",
                see("large-surpluses"),
                " lists the funds that are worth a closer look. Being listed is not a flag.",
            ]
        )
        rows = [[fund.short_name, f"{'. '.join(reasons)}."] for fund, _, reasons in listed_funds]
        yield Grid(["Fund", "Why it is listed"], [2, 5], rows, "Large surpluses", "large-surpluses")


def measured_aim(aim: Aim, material: Material, charts: Charts) -> Iterator[Block]:
    snapshot = material.snapshot
    measures = measures_of(aim, snapshot)
    has_results = bool(snapshot.with_results() and measures)
    yield _chapter(aim.heading, aim.value, new_page=True)
    yield Paragraph(f"{_aim(aim)} Put simply: {aim.question[0].lower()}{aim.question[1:]}")
    if has_results:
        chart = charts[CHARTS_BY_CHAPTER[aim][0]]
        yield from drafted(
            prose.flags_given(snapshot, measures, f"On {aim.heading.lower()}"),
            prose.flag_movement(material, measures),
            see(f"table-{aim}"),
            "has every fund's results.",
            *parts.pointer_to(chart, "how the funds compare"),
        )
    else:
        yield Paragraph("There are no results to show.")
    yield parts.opinion(material, aim)
    yield from marked_text(material.text[f"chapter.{aim}"])
    if has_results:
        yield Heading("The measures")
        for measure in measures:
            yardstick = usual_yardstick(snapshot, measure)
            title = Span(f"{yardstick.title}.", bold=True)
            meaning = f"This shows {yardstick.meaning[0].lower()}{yardstick.meaning[1:]}"
            yield from drafted(title, meaning, prose.measure_results(snapshot, measure))
    yield from _funds_flagged(aim, material)
    yield from parts.charts_in(aim, charts, material)
    if aim is Aim.COST_EFFICIENCY:
        yield from _large_surpluses(material)


def _progress(material: Material) -> Iterator[Block]:
    earlier = material.previous.text.recommendations if material.previous else []
    if not earlier:
        return
    year = material.snapshot.rules.previous_year
    yield Heading(f"Progress on the {year} recommendations")
    rows = [
        [
            str(each.number),
            each.addressee,
            each.words,
            material.text.progress_on(each) or "No progress is recorded.",
        ]
        for each in earlier
    ]
    headings = ["Number", "For", "Recommendation", "Progress"]
    yield Grid(headings, [0.6, 2, 4, 4], rows, f"The recommendations of the {year} review")


def _result(verdict: Verdict | None) -> str:
    if verdict is None:
        return "No result"
    return ", ".join(filter(None, (FLAG_WORDS[verdict.flag], verdict.amount_in_context)))


def _change_row(change: FlagChange) -> list[str]:
    either = change.after or change.before
    assert either
    name = either.yardstick.title
    return [change.fund.short_name, name, _result(change.before), _result(change.after)]


def _new_and_cleared(material: Material) -> Iterator[Block]:
    movement, rules = material.movement, material.snapshot.rules
    if movement is None:
        return
    yield Heading("New and cleared flags")
    yield from drafted(prose.flag_movement(material, material.snapshot.measures))
    headings = ["Fund", "Measure", str(rules.previous_year), str(rules.year)]
    for caption, changes in (
        ("New flags", movement.new),
        ("Cleared flags", movement.cleared),
        ("Earlier flags that are not assessed this time", movement.not_assessed),
    ):
        if changes:
            yield Grid(headings, [2, 2.4, 3, 3], list(map(_change_row, changes)), caption)


def next_steps(material: Material) -> Iterator[Block]:
    yield _chapter("Recommendations and changes", "recommendations")
    if material.text.recommendations:
        yield Paragraph("This review makes the following recommendations.")
        yield from map(_recommendation, material.text.recommendations)
    else:
        yield Paragraph("No general recommendation is recorded.")
    yield from _progress(material)
    yield Heading("Remedial steps")
    if material.remedial_steps:
        yield from parts.remedial_blocks(material.remedial_steps, "Remedial steps")
    else:
        yield Paragraph("No remedial step is recorded in this report.")
    yield from _new_and_cleared(material)
    if material.adjustments:
        yield Heading("Adjustments")
        yield from parts.adjustment_blocks(material.adjustments, "Adjustments")
