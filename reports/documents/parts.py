"""Parts that several chapters, or both kinds of report, are made of."""

from collections.abc import Iterator

from core.exhibits.documents.blocks import (
    Block,
    Callout,
    Document,
    Grid,
    Paragraph,
    Span,
    grid_of,
    picture,
    see,
    table_blocks,
)
from core.exhibits.documents.marked_text import marked_text
from reports import review_tables
from reports.charts.catalogue import CHARTS_BY_CHAPTER, Chart
from reports.material import Material
from reviews.adjustments.listing import ListedAdjustment
from reviews.remedial import Recommended
from submissions.reading.cells import text_of


def new_document(material: Material, title: str, subtitle: str) -> Document:
    snapshot = material.snapshot
    front = [f"{snapshot.scheme}. Valuations as at {text_of(snapshot.rules.valuation_date)}."]
    if material.correction:
        front.append(f"Correction: {material.correction}")
    status = material.status if material.published else f"DRAFT. {material.status}"
    return Document(title, subtitle, front, status, snapshot.notice)


def drafted(*parts: str | Span) -> Iterator[Paragraph]:
    """A paragraph of sentences that were worked out from the figures, if there are any."""
    text: list[str | Span] = []
    for part in filter(None, parts):
        if text and not (isinstance(part, str) and part[0] in ".,"):
            text.append(" ")
        text.append(part)
    if text:
        yield Paragraph(text, is_drafted=True)


def opinion_in_words(material: Material, aim: str) -> str:
    given = material.text.opinion_on(aim)
    if given:
        return given
    if material.snapshot.from_report:
        return "No opinion is given here. It is in GAD's own report."
    return "No opinion is recorded." if material.published else "No opinion has been recorded yet."


def opinion_title(material: Material) -> str:
    return "GAD's opinion" if material.is_gads_own else "Opinion"


def opinion(material: Material, aim: str) -> Callout:
    return Callout(opinion_title(material), opinion_in_words(material, aim))


def _chart(chart: Chart, material: Material) -> Iterator[Block]:
    drawings = chart.drawings()
    commentary = marked_text(material.text[f"chart.{chart.key}"])
    if not drawings:
        yield Paragraph(f"The chart “{chart.title}” is absent. {chart.absence}", small=True)
    for part, drawing in enumerate(drawings, 1):
        suffix = f" ({part} of {len(drawings)})" if len(drawings) > 1 else ""
        shown = picture(drawing, chart.title + suffix, chart.note)
        if part == 1:
            shown.anchor = f"chart-{chart.key}"
        if part == len(drawings):
            shown.figures = grid_of(chart.table, chart.table.name)
        yield shown
    yield from commentary


def charts_in(chapter: str, charts: dict[str, Chart], material: Material) -> Iterator[Block]:
    for key in CHARTS_BY_CHAPTER[chapter]:
        yield from _chart(charts[key], material)


def pointer_to(chart: Chart, shows: str) -> list[str | Span]:
    """A sentence such as "Chart 2 shows ...", or nothing if the chart cannot be drawn."""
    return [see(f"chart-{chart.key}"), f"shows {shows}."] if chart.plot else []


def adjustment_blocks(adjustments: list[ListedAdjustment], caption: str = "") -> Iterator[Block]:
    yield Paragraph(
        "An adjustment is a change that a reviewer has made to a fund's data or to the rules, and "
        "that can alter flags."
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
    yield Grid(["Fund", "Adjustment", "Reason", "Flags that it moved"], [2, 3, 3, 3], rows, caption)


def remedial_blocks(steps: list[Recommended], caption: str = "") -> Iterator[Block]:
    yield Paragraph("These steps are recommended under section 13(6) of the Act.")
    yield from table_blocks(review_tables.remedial_steps(steps), caption)
