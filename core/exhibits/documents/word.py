"""A document as DOCX, in Word's own styles so that it can be edited."""

import io
from typing import Any
from xml.sax.saxutils import escape

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from core.exhibits.charts.vega import as_png
from core.exhibits.documents import blocks
from core.exhibits.documents.blocks import FLAG_FILLS, Cell, Document
from core.exhibits.table import printable

_WIDTH = Pt(490)
_SMALL = "Small print"
_IN_TABLE = "Table text"


def _element(name: str, inside: str = "", /, **attributes: object) -> Any:
    given = "".join(f' w:{key}="{value}"' for key, value in attributes.items())
    return parse_xml(f"<w:{name} {nsdecls('w')}{given}>{inside}</w:{name}>")


def _add_field(paragraph: Any, code: str) -> None:
    for inside in (
        '<w:fldChar w:fldCharType="begin"/>',
        f'<w:instrText xml:space="preserve"> {code} </w:instrText>',
        '<w:fldChar w:fldCharType="separate"/>',
        '<w:fldChar w:fldCharType="end"/>',
    ):
        paragraph._p.append(_element("r", inside))


def _set_styles(word: Any) -> None:
    styles = word.styles
    for name in (_SMALL, _IN_TABLE, "toc 1", "toc 2"):
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    sizes = {"Normal": 10, "Title": 24, "Subtitle": 15, "Heading 1": 16, "Heading 2": 12}
    sizes |= {"Caption": 10, "Header": 8, "Footer": 8, _SMALL: 8, _IN_TABLE: 8}
    for name, size in sizes.items():
        font = styles[name].font
        styles[name].element.get_or_add_rPr()._remove_rFonts()
        font.name = "Arial"
        font.size = Pt(size)
        font.italic = False
        font.color.rgb = RGBColor.from_string("12364F" if size > 10 else "0B0C0C")
    for name, (before, after) in {_IN_TABLE: (2, 2), _SMALL: (4, 4), "Normal": (3, 6)}.items():
        spacing = styles[name].paragraph_format
        spacing.space_before = Pt(before)
        spacing.space_after = Pt(after)
        spacing.line_spacing = 1
    for level in (1, 2):
        layout = styles[f"toc {level}"].paragraph_format
        layout.left_indent = Pt(14 * (level - 1))
        layout.tab_stops.add_tab_stop(_WIDTH, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    for language in styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "en-GB")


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
    _add_field(footer, "PAGE")


def _add_contents(word: Any, document: Document) -> None:
    title = word.add_paragraph("Contents", "Subtitle")
    title.paragraph_format.page_break_before = True
    # LibreOffice leaves a contents field's numbers empty, so each line refers to a bookmark.
    for number, heading in enumerate(document.blocks):
        if isinstance(heading, blocks.Heading):
            line = word.add_paragraph(f"{printable(heading.text)}\t", f"toc {heading.level}")
            _add_field(line, rf"PAGEREF part{number} \h")
    # Only a word processor knows where the pages fall, so it is asked to fill in their numbers.
    word.settings.element.find(qn("w:compat")).addprevious(_element("updateFields", val="true"))


def _cell_xml(cell: str | Cell, width: int, right: bool, style: str, heading: bool) -> str:
    if isinstance(cell, str):
        cell = Cell(cell)
    fill = "f0f0f0" if heading else FLAG_FILLS.get(cell.flag)
    shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' if fill else ""
    bold = "<w:rPr><w:b/></w:rPr>" if fill and cell.flag != "green" else ""
    lines = "<w:br/>".join(
        f'<w:t xml:space="preserve">{escape(line)}</w:t>'
        for line in printable(cell.text).split("\n")
    )
    layout = ""
    if heading:
        layout += "<w:keepNext/>"
    if right:
        layout += '<w:jc w:val="right"/>'
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr><w:p><w:pPr>'
        f'<w:pStyle w:val="{style}"/>{layout}</w:pPr><w:r>{bold}{lines}</w:r></w:p></w:tc>'
    )


def _add_grid(word: Any, grid: blocks.Grid) -> None:
    """Rows are written as XML, since python-docx takes seconds over thousands of cells."""
    table = word.add_table(0, len(grid.widths))
    table.autofit = False
    rule = 'w:val="single" w:sz="4" w:color="BEBEBE"'
    borders = _element("tblBorders", f"<w:bottom {rule}/><w:insideH {rule}/>")
    table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(borders)
    # Word measures in twips, which are twentieths of a point.
    all_shares = sum(map(abs, grid.widths))
    twips = [round(_WIDTH.twips * abs(share) / all_shares) for share in grid.widths]
    for column, width in zip(table.columns, twips, strict=True):
        column.width = Pt(width / 20)
    style = word.styles[_IN_TABLE].style_id
    for number, row in enumerate([grid.headings, *grid.rows]):
        is_heading = number == 0
        cells = "".join(
            _cell_xml(cell, width, right=share < 0, style=style, heading=is_heading)
            for cell, width, share in zip(row, twips, grid.widths, strict=True)
        )
        properties = ""
        if all(len(str(cell)) < 300 for cell in row):
            properties += "<w:cantSplit/>"
        if is_heading:
            properties += "<w:tblHeader/>"
        table._tbl.append(_element("tr", f"<w:trPr>{properties}</w:trPr>{cells}"))
    word.add_paragraph(style=_IN_TABLE)


def _add_block(word: Any, number: int, block: blocks.Block) -> None:
    match block:
        case blocks.Heading():
            heading = word.add_heading(printable(block.text), block.level)
            heading.paragraph_format.page_break_before = block.new_page
            heading._p.append(_element("bookmarkStart", id=number, name=f"part{number}"))
            heading._p.append(_element("bookmarkEnd", id=number))
        case blocks.Paragraph():
            word.add_paragraph(printable(block.text), _SMALL if block.small else None)
        case blocks.Bullets():
            for item in block.items:
                word.add_paragraph(printable(item), "List Bullet")
        case blocks.Grid():
            _add_grid(word, block)
        case blocks.Picture():
            for text, style in ((block.caption, "Caption"), (block.description, _SMALL)):
                word.add_paragraph(printable(text), style).paragraph_format.keep_with_next = True
            shape = word.add_picture(io.BytesIO(as_png(block.svg)), Pt(block.width))
            shape._inline.docPr.set("descr", printable(f"{block.caption}. {block.description}"))


def write_docx(document: Document) -> bytes:
    word: Any = docx.Document()
    _set_styles(word)
    _set_up_pages(word, document)
    properties = word.core_properties
    properties.title = printable(f"{document.title}: {document.subtitle}")[:255]
    properties.author = properties.comments = ""
    word.add_paragraph(printable(document.title), "Title").paragraph_format.space_before = Pt(150)
    word.add_paragraph(printable(document.subtitle), "Subtitle")
    for line in document.front:
        word.add_paragraph(printable(line))
    if document.contents:
        _add_contents(word, document)
    for number, block in enumerate(document.blocks):
        _add_block(word, number, block)
    buffer = io.BytesIO()
    word.save(buffer)
    return buffer.getvalue()
