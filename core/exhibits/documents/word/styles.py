"""The Word document's styles and automatic numbering, which keep it tidy when it is edited."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from core.exhibits.documents.blocks import PAGE_WIDTH, TABLE_TEXT_SIZE
from core.exhibits.documents.word.markup import element

SMALL, IN_TABLE, LEAD, CALLOUT = "Small print", "Table text", "Lead paragraph", "Callout"
NUMBERED, IN_APPENDIX = "Numbered paragraph", "Appendix paragraph"
TABLE, CONTENTS = "Report table", "toc 1"
# Word measures in twips, which are twentieths of a point.
_INDENT = 640
_SIZES = {
    "Normal": 10,
    "Title": 26,
    "Subtitle": 15,
    "Heading 1": 19,
    "Heading 2": 12,
    LEAD: 13,
    "Caption": 10,
    "Header": 8,
    "Footer": 8,
    SMALL: 8,
    IN_TABLE: TABLE_TEXT_SIZE,
}
_IN_THE_BRAND_COLOUR = ("Title", "Heading 1", "Heading 2", "Caption")
# The space before and after, in points.
_SPACING = {
    "Normal": (3, 7),
    "Heading 1": (18, 10),
    "Heading 2": (14, 5),
    "Caption": (12, 4),
    IN_TABLE: (2, 2),
    SMALL: (4, 4),
    CALLOUT: (8, 10),
}


def _level(depth: int, format: str, text: str, left: int, hanging: int, start: int = 1) -> str:
    """A level with no hanging indent has a space after its number, and not a tab."""
    after = "" if hanging else '<w:suff w:val="space"/>'
    return (
        f'<w:lvl w:ilvl="{depth}"><w:start w:val="{start}"/><w:numFmt w:val="{format}"/>{after}'
        f'<w:lvlText w:val="{text}"/><w:pPr><w:ind w:left="{left}" w:hanging="{hanging}"/></w:pPr>'
        "</w:lvl>"
    )


def _add_numbering(word: Any, levels: str) -> int:
    numbering = word.part.numbering_part.element
    key = 100 + len(numbering.findall(qn("w:abstractNum")))
    numbering.find(qn("w:num")).addprevious(element("abstractNum", levels, abstractNumId=key))
    return int(numbering.add_num(key).numId)


def put_in_sequence(paragraph_or_style: Any, numbering: int, depth: int) -> None:
    properties = paragraph_or_style._element.get_or_add_pPr().get_or_add_numPr()
    properties.get_or_add_ilvl().val = depth
    properties.get_or_add_numId().val = numbering


def new_list(word: Any, start: int | None, depth: int) -> int:
    """Numbering for one list, which has bullets unless it has a first number."""
    left = _INDENT + 340 * (depth + 1)
    if start is None:
        return _add_numbering(word, _level(0, "bullet", "•", left, 340))
    return _add_numbering(word, _level(0, "decimal", "%1.", left, 340, start))


def number_the_parts(word: Any) -> dict[bool, int]:
    """The numbering for a first-level heading, by whether it is an appendix's."""
    paragraphs = _level(1, "decimal", "%1.%2", _INDENT, _INDENT)
    chapters = _add_numbering(word, _level(0, "decimal", "%1.", 0, 0) + paragraphs)
    appendices = _add_numbering(word, _level(0, "upperLetter", "Appendix %1:", 0, 0) + paragraphs)
    put_in_sequence(word.styles[NUMBERED], chapters, 1)
    put_in_sequence(word.styles[IN_APPENDIX], appendices, 1)
    return {False: chapters, True: appendices}


def _add_boxed_styles(styles: Any) -> None:
    rule = 'w:val="single" w:sz="4" w:color="CDCDCD"'
    borders = f"<w:tblBorders><w:bottom {rule}/><w:insideH {rule}/></w:tblBorders>"
    sides = '<w:left w:w="80" w:type="dxa"/><w:right w:w="80" w:type="dxa"/>'
    table = styles.add_style(TABLE, WD_STYLE_TYPE.TABLE)
    table.element.append(element("tblPr", f"{borders}<w:tblCellMar>{sides}</w:tblCellMar>"))
    callout = styles[CALLOUT].element.get_or_add_pPr()
    callout.append(element("keepLines"))
    callout.append(
        element("pBdr", '<w:left w:val="single" w:sz="24" w:space="8" w:color="12364F"/>')
    )
    callout.append(element("shd", val="clear", color="auto", fill="F3F6F9"))


def set_styles(word: Any) -> None:
    styles = word.styles
    for name in (SMALL, IN_TABLE, LEAD, CALLOUT, NUMBERED, IN_APPENDIX, CONTENTS):
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    _add_boxed_styles(styles)
    for name, size in _SIZES.items():
        font = styles[name].font
        styles[name].element.get_or_add_rPr()._remove_rFonts()
        font.name = "Arial"
        font.size = Pt(size)
        font.italic = False
        font.color.rgb = RGBColor.from_string(
            "12364F" if name in _IN_THE_BRAND_COLOUR else "0B0C0C"
        )
    for name, (before, after) in _SPACING.items():
        spacing = styles[name].paragraph_format
        spacing.space_before = Pt(before)
        spacing.space_after = Pt(after)
        spacing.line_spacing = 1
    styles["Caption"].paragraph_format.keep_with_next = True
    tabs = styles[CONTENTS].paragraph_format.tab_stops
    tabs.add_tab_stop(Pt(PAGE_WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    for language in styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "en-GB")
