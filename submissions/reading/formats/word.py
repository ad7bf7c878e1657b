"""The tables of a Word document, as they read with tracked changes accepted."""

import io
from typing import Any

import docx
from docx.oxml.ns import qn

from submissions.reading.cells import Cell, Sheet
from submissions.reading.limits import Budget

_MARKS = {qn("w:noBreakHyphen"): "-", qn("w:tab"): " ", qn("w:br"): " ", qn("w:sym"): "\ufffd"}
_UNSEEN = (
    "ancestor::w:del | ancestor::w:moveFrom | w:rPr/w:vanish[not(@w:val='0' or @w:val='false')]"
)
# How many paragraphs may say whose a table is: those just above it, and as many at the start.
_NEAR = 20
_PLACEHOLDER = "ancestor::w:sdt/w:sdtPr/w:showingPlcHdr"


def _run_text(run: Any) -> str:
    if run.xpath(f"{_UNSEEN} | {_PLACEHOLDER}"):
        return ""
    text = "".join(
        (child.text or "") if child.tag == qn("w:t") else _MARKS.get(child.tag, "") for child in run
    )
    # A raised 1 after 4.5 is a footnote mark, and must not make 4.51.
    raised = run.xpath("w:rPr/w:vertAlign[@w:val='superscript']")
    return "" if raised and text.strip() not in ("st", "nd", "rd", "th") else text


def _paragraph_text(paragraph: Any) -> str:
    return "".join(map(_run_text, paragraph.iter(qn("w:r"))))


def _own(parent: Any, tag: str) -> list[Any]:
    """Descendants that belong to this element, through content controls but not nested tables."""
    return [
        child for child in parent.iter(qn(tag)) if next(child.iterancestors(parent.tag)) is parent
    ]


def _read_table(table: Any, sheet: Sheet, budget: Budget) -> None:
    above: dict[int, Cell] = {}
    rows = [row for row in _own(table, "w:tr") if not row.xpath("w:trPr/w:del")]
    for number, row in enumerate(rows):
        cells: dict[int, Cell] = {}
        column = row.grid_before
        for cell in _own(row, "w:tc"):
            text = "\n".join(map(_paragraph_text, _own(cell, "w:p")))
            if cell.vMerge == "continue" and any(map(str.isalpha, str(above.get(column, "")))):
                text = str(above[column])
            if text.strip():
                cells[column] = text
            column += cell.grid_span
        budget.fill(len(cells))
        sheet.rows[number] = above = cells


def read_docx(data: bytes, file: str, budget: Budget) -> list[Sheet]:
    body = docx.Document(io.BytesIO(data)).element.body
    sheets: list[Sheet] = []
    paragraphs: list[str] = []
    last_width = 0
    for element in body.iter(qn("w:p"), qn("w:tbl")):
        if element.tag == qn("w:tbl"):
            captions = [*paragraphs[:-_NEAR][:_NEAR], *paragraphs[-_NEAR:]]
            width = len(element.xpath("w:tblGrid/w:gridCol"))
            continues, last_width = not captions and 0 < width == last_width, width
            sheets.append(
                Sheet(file, f"Table {len(sheets) + 1}", captions=captions, continues=continues)
            )
            _read_table(element, sheets[-1], budget)
            paragraphs = []
        elif not element.xpath("ancestor::w:tbl") and (text := _paragraph_text(element).strip()):
            paragraphs.append(text)
    return sheets
