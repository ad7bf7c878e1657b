"""Numbering a document's chapters, paragraphs, tables and charts, and filling in references."""

from collections.abc import Iterator, Sequence
from itertools import count
from string import ascii_uppercase

from core.exhibits.documents.blocks import (
    Block,
    Bullets,
    Grid,
    Heading,
    Paragraph,
    Picture,
    Span,
    label_of,
    spans_of,
)


def _number_text(blocks: Sequence[Block]) -> None:
    chapters, appendices = count(1), iter(ascii_uppercase)
    chapter, paragraphs = "", count(1)
    for place, block in enumerate(blocks):
        if isinstance(block, Heading):
            block.anchor = block.anchor or f"part-{place}"
            if block.level == 1:
                block.number = next(appendices) if block.is_appendix else str(next(chapters))
                chapter, paragraphs = block.number, count(1)
        elif isinstance(block, Paragraph) and not (block.small or block.is_lead):
            block.number = f"{chapter}.{next(paragraphs)}"


def _number_exhibits(blocks: Sequence[Block]) -> None:
    tables, charts = count(1), count(1)
    for block in blocks:
        if isinstance(block, Grid) and block.caption:
            block.number = str(next(tables))
        elif isinstance(block, Picture):
            block.number = str(next(charts))


def _names_by_anchor(blocks: Sequence[Block]) -> dict[str, str]:
    names = {}
    for block in blocks:
        if isinstance(block, Heading) and block.number:
            names[block.anchor] = f"{'Appendix' if block.is_appendix else 'Chapter'} {block.number}"
        elif isinstance(block, Grid | Picture) and block.anchor:
            names[block.anchor] = label_of(block)
    return names


def _references(blocks: Sequence[Block]) -> Iterator[Span]:
    for block in blocks:
        texts = []
        if isinstance(block, Paragraph):
            texts = [block.text]
        elif isinstance(block, Bullets):
            texts = list(block.items)
        yield from (span for text in texts for span in spans_of(text) if span.target)


def number(blocks: Sequence[Block]) -> None:
    """A reference to an anchor that is not there raises KeyError, and is never left blank."""
    _number_text(blocks)
    _number_exhibits(blocks)
    names = _names_by_anchor(blocks)
    for reference in _references(blocks):
        reference.text = names[reference.target]
