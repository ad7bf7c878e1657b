"""A person's text as blocks. Only Markdown's headings, lists and emphasis have any effect."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from core.exhibits.documents.blocks import Block, Bullets, Heading, Paragraph, Span, plain_text

_LISTS = ("bullet_list", "ordered_list")


@cache
def _parser() -> Any:
    from markdown_it import MarkdownIt

    return MarkdownIt("zero").enable(["heading", "list", "emphasis", "escape", "newline"])


def _spans(node: Any, bold: bool = False, italic: bool = False) -> Iterator[Span]:
    for child in node.children:
        if child.type in ("softbreak", "hardbreak"):
            yield Span("\n")
        elif child.children:
            yield from _spans(child, bold or child.type == "strong", italic or child.type == "em")
        elif child.content:
            yield Span(child.content, bold, italic)


def _lists(node: Any, depth: int) -> Iterator[Bullets]:
    """A list inside an item ends the outer list, which then carries on from where it was."""
    start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
    items: list[list[Span]] = []
    for item in node.children:
        own = [part for part in item.children if part.type not in _LISTS]
        items.append([span for part in own for span in (Span("\n"), *_spans(part))][1:])
        inner = [part for part in item.children if part.type in _LISTS]
        if inner:
            yield Bullets(items, start, depth)
            start = None if start is None else start + len(items)
            items = []
        for part in inner:
            yield from _lists(part, depth + 1)
    if items:
        yield Bullets(items, start, depth)


def _formatted(text: str) -> Iterator[Block]:
    from markdown_it.tree import SyntaxTreeNode

    for node in SyntaxTreeNode(_parser().parse(text)).children:
        if node.type in _LISTS:
            yield from _lists(node, 0)
        elif node.type != "heading":
            yield Paragraph(list(_spans(node)))
        elif node.children[0].content:
            # There is one level, so that a screen reader never meets a skipped one.
            yield Heading(plain_text(list(_spans(node))), 2)


def _letters(text: str) -> int:
    return sum(map(str.isalpha, text))


def _letters_in(block: Block) -> int:
    texts = block.items if isinstance(block, Bullets) else [getattr(block, "text", "")]
    return sum(_letters(plain_text(text)) for text in texts)


def marked_text(text: str) -> list[Block]:
    """Text that is nested too deeply to be formatted whole is given just as it was typed."""
    try:
        blocks = list(_formatted(text))
    except RecursionError:
        return [Paragraph(text)]
    is_whole = sum(map(_letters_in, blocks)) == _letters(text)
    return blocks if is_whole else [Paragraph(text)]
