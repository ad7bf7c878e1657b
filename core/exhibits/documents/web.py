"""A document's blocks as HTML, for a page whose own heading is the document's title."""

from collections.abc import Iterable, Sequence
from html import escape

from django.utils.safestring import SafeString

from core.exhibits.charts.canvas import Drawing
from core.exhibits.documents import blocks
from core.exhibits.documents.blocks import Block, Cell, Text, full_caption, spans_of
from core.exhibits.table import printable


def _words(text: str) -> str:
    return escape(printable(text)).replace("\n", "<br>")


def _id(anchor: str) -> str:
    return f' id="{escape(anchor)}"' if anchor else ""


def _text(text: Text, whole_page: str) -> str:
    html = ""
    for span in spans_of(text):
        words = _words(span.text)
        if span.bold:
            words = f"<strong>{words}</strong>"
        if span.italic:
            words = f"<em>{words}</em>"
        if span.target:
            words = f'<a href="{escape(whole_page)}#{escape(span.target)}">{words}</a>'
        html += words
    return html


def _paragraph(block: blocks.Paragraph, whole_page: str) -> str:
    words = _text(block.text, whole_page)
    if block.number:
        number = f'<span class="paragraph-number">{block.number}</span>'
        return f'<p class="numbered" id="paragraph-{block.number}">{number} {words}</p>'
    if block.is_lead:
        return f'<p class="lede">{words}</p>'
    return f'<p class="hint">{words}</p>' if block.small else f"<p>{words}</p>"


def _list(block: blocks.Bullets, whole_page: str) -> str:
    items = "".join(f"<li>{_text(item, whole_page)}</li>" for item in block.items)
    inner = ' class="inner"' if block.depth else ""
    if block.start is None:
        return f"<ul{inner}>{items}</ul>"
    return f'<ol{inner} start="{block.start}">{items}</ol>'


def _row(cells: Sequence[str | Cell], widths: list[float], are_headings: bool = False) -> str:
    html = ""
    for place, (given, width) in enumerate(zip(cells, widths, strict=True)):
        cell = Cell(given) if isinstance(given, str) else given
        classes = ["result"] if width < 0 else []
        if cell.flag in blocks.FLAG_FILLS:
            classes.append(f"is-{cell.flag}")
        tag, scope = "td", ""
        if are_headings or (place == 0 and cell.text):
            tag, scope = "th", f' scope="{"col" if are_headings else "row"}"'
        note = f"<small>{_words(cell.note)}</small>" if cell.note else ""
        html += f'<{tag}{scope} class="{" ".join(classes)}">{_words(cell.text)}{note}</{tag}>'
    return f"<tr>{html}</tr>"


def _table(grid: blocks.Grid) -> str:
    caption = f"{_words(full_caption(grid))}<small>{_words(grid.note)}</small>"
    label = escape(full_caption(grid))
    rows = "".join(_row(row, grid.widths) for row in grid.rows)
    return (
        f'<div class="scroll scroll--always" role="group" aria-label="{label}" '
        f'tabindex="0"{_id(grid.anchor)}><table><caption>{caption}</caption>'
        f"<thead>{_row(grid.headings, grid.widths, are_headings=True)}</thead>"
        f"<tbody>{rows}</tbody></table></div>"
    )


def _figure(block: blocks.Picture) -> str:
    caption = full_caption(block)
    html = (
        f"<figure{_id(block.anchor)}><figcaption>{_words(caption)}"
        f"<small>{_words(block.description)}</small></figcaption>"
        f'<div class="chart" role="group" aria-label="{escape(caption)}" tabindex="0">'
        f"{Drawing(block.svg, block.width, block.height).inline}</div></figure>"
    )
    if block.figures:
        summary = f"<summary><span>The figures for {blocks.label_of(block)}</span></summary>"
        html += f'<details class="fold">{summary}{_table(block.figures)}</details>'
    return html


def _block(block: Block, whole_page: str) -> str:
    match block:
        case blocks.Heading():
            tag = f"h{block.level + 1}"
            return f"<{tag}{_id(block.anchor)}>{_words(block.prefix + block.text)}</{tag}>"
        case blocks.Paragraph():
            return _paragraph(block, whole_page)
        case blocks.Bullets():
            return _list(block, whole_page)
        case blocks.Callout():
            title = f"<strong>{_words(block.title)}</strong>"
            return f'<p class="insight">{title}<br>{_words(block.text)}</p>'
        case blocks.Grid():
            return _table(block)
        case blocks.Picture():
            return _figure(block)


def as_html(shown: Iterable[Block], whole_page: str = "") -> SafeString:
    """For an extract, `whole_page` is the address to which its cross-references lead."""
    return SafeString("".join(_block(block, whole_page) for block in shown))
