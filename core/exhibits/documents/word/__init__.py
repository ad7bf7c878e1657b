"""A document as DOCX, in Word's own styles so that it can be edited."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import count
from typing import Any

import docx
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from core.exhibits.charts.vega import as_png
from core.exhibits.documents import blocks
from core.exhibits.documents.blocks import Document, Text, spans_of
from core.exhibits.documents.word import styles
from core.exhibits.documents.word.markup import add_field, bookmark_name, element, text_xml
from core.exhibits.documents.word.tables import add_table
from core.exhibits.table import printable

# A file that names an older version, or none, opens in compatibility mode.
_WORD_2013_AND_LATER = {
    "name": "compatibilityMode",
    "uri": "http://schemas.microsoft.com/office/word",
    "val": 15,
}


def _set_up_pages(word: Any, document: Document) -> None:
    section = word.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Pt(52)
    section.top_margin = section.bottom_margin = Pt(66)
    section.header_distance = section.footer_distance = Pt(28)
    header = section.header.paragraphs[0]
    footer = section.footer.paragraphs[0]
    header.add_run(document.status).bold = True
    header.add_run(f" {printable(document.subtitle)}")
    footer.add_run(f"{printable(document.notice)}\nPage ".lstrip())
    add_field(footer, "PAGE")


def _describe(word: Any, document: Document) -> None:
    properties = word.core_properties
    properties.title = printable(f"{document.title}: {document.subtitle}")[:255]
    properties.author = properties.last_modified_by = printable(document.author)[:255]
    properties.comments = ""
    properties.created = properties.modified = datetime.now(UTC)
    compatibility = word.settings.element.find(qn("w:compat"))
    compatibility.clear()
    compatibility.append(element("compatSetting", **_WORD_2013_AND_LATER))
    # Only a word processor knows where the pages fall, so it is asked to number the contents.
    compatibility.addprevious(element("updateFields", val="true"))


def _add_front(word: Any, document: Document) -> None:
    word.add_paragraph(printable(document.title), "Title").paragraph_format.space_before = Pt(120)
    word.add_paragraph(printable(document.subtitle), "Subtitle")
    for line in document.front:
        word.add_paragraph(printable(line))
    for name, words in document.particulars:
        paragraph = word.add_paragraph()
        paragraph.add_run(name, "Strong")
        paragraph.add_run(f"\n{printable(words)}")
    if not document.contents:
        return
    word.add_paragraph("Contents", "Subtitle").paragraph_format.page_break_before = True
    # LibreOffice leaves a contents field's numbers empty, so each line refers to a bookmark.
    for block in document.blocks:
        if isinstance(block, blocks.Heading) and block.level == 1:
            line = word.add_paragraph(f"{block.prefix}{printable(block.text)}\t", styles.CONTENTS)
            add_field(line, rf"PAGEREF {bookmark_name(block.anchor)} \h")


class _Body:
    def __init__(self, word: Any, document: Document) -> None:
        self._word = word
        self._part_numbering = styles.number_the_parts(word)
        self._bookmarks = count(1)
        self._paragraph_style = styles.NUMBERED
        headings = [block for block in document.blocks if isinstance(block, blocks.Heading)]
        self._heading_anchors = {heading.anchor for heading in headings}

    @contextmanager
    def _bookmarked(self, paragraph: Any, anchor: str) -> Iterator[None]:
        key = next(self._bookmarks)
        name = bookmark_name(anchor or f"place-{key}")
        paragraph._p.append(element("bookmarkStart", id=key, name=name))
        yield
        paragraph._p.append(element("bookmarkEnd", id=key))

    def _add_text(self, text: Text, style: str | None) -> Any:
        paragraph = self._word.add_paragraph(style=style)
        for span in spans_of(text):
            name = bookmark_name(span.target)
            if span.target and span.target in self._heading_anchors:
                run_xml = f"<w:r>{text_xml(span.text)}</w:r>"
                paragraph._p.append(element("hyperlink", run_xml, anchor=name))
            elif span.target:
                add_field(paragraph, rf"REF {name} \h \* MERGEFORMAT", span.text)
            else:
                run = paragraph.add_run(printable(span.text))
                run.bold, run.italic = span.bold or None, span.italic or None
        return paragraph

    def _add_heading(self, block: blocks.Heading) -> None:
        heading = self._word.add_heading("", block.level)
        heading.paragraph_format.page_break_before = block.new_page or None
        if block.number:
            styles.put_in_sequence(heading, self._part_numbering[block.is_appendix], 0)
            self._paragraph_style = styles.IN_APPENDIX if block.is_appendix else styles.NUMBERED
        with self._bookmarked(heading, block.anchor):
            heading.add_run(printable(block.text))

    def _style_of(self, block: blocks.Paragraph) -> str | None:
        if block.number:
            return self._paragraph_style
        if block.is_lead:
            return styles.LEAD
        return styles.SMALL if block.small else None

    def _add_caption(self, block: blocks.Grid | blocks.Picture) -> None:
        caption = self._word.add_paragraph(style="Caption")
        if block.number:
            kind = blocks.label_of(block).split()[0]
            with self._bookmarked(caption, block.anchor):
                caption.add_run(f"{kind} ")
                add_field(caption, rf"SEQ {kind} \* ARABIC", block.number)
            caption.add_run(": ")
        caption.add_run(printable(block.caption))

    def _add_note(self, note: str) -> None:
        self._add_text(note, styles.SMALL).paragraph_format.keep_with_next = True

    def _add_picture(self, block: blocks.Picture) -> None:
        self._add_caption(block)
        self._add_note(block.description)
        shape = self._word.add_picture(io.BytesIO(as_png(block.svg)), Pt(block.width))
        shape._inline.docPr.set("descr", printable(f"{block.caption}. {block.description}"))

    def add(self, block: blocks.Block) -> None:
        match block:
            case blocks.Heading():
                self._add_heading(block)
            case blocks.Paragraph():
                self._add_text(block.text, self._style_of(block))
            case blocks.Bullets():
                numbering = styles.new_list(self._word, block.start, block.depth)
                for item in block.items:
                    styles.put_in_sequence(self._add_text(item, "List Paragraph"), numbering, 0)
            case blocks.Callout():
                self._add_text(
                    [blocks.Span(block.title, bold=True), "\n", block.text], styles.CALLOUT
                )
            case blocks.Grid():
                if block.caption:
                    self._add_caption(block)
                if block.note:
                    self._add_note(block.note)
                add_table(self._word, block)
            case blocks.Picture():
                self._add_picture(block)


def write_docx(document: Document) -> bytes:
    word: Any = docx.Document()
    styles.set_styles(word)
    _set_up_pages(word, document)
    _describe(word, document)
    _add_front(word, document)
    body = _Body(word, document)
    for block in document.blocks:
        body.add(block)
    buffer = io.BytesIO()
    word.save(buffer)
    return buffer.getvalue()
