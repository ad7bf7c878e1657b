"""A table in Word. Rows are written as XML, since python-docx is slow over thousands of cells."""

from typing import Any

from docx.shared import Pt

from core.exhibits.documents.blocks import FLAG_FILLS, Cell, Grid
from core.exhibits.documents.word.markup import element, text_xml
from core.exhibits.documents.word.styles import IN_TABLE, TABLE


def _cell_xml(cell: str | Cell, points: float, right: bool, style: str, heading: bool) -> str:
    if isinstance(cell, str):
        cell = Cell(cell)
    fill = "f3f6f9" if heading else FLAG_FILLS.get(cell.flag)
    shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' if fill else ""
    runs = f"<w:r>{'<w:rPr><w:b/></w:rPr>' if fill else ''}{text_xml(cell.text)}</w:r>"
    if cell.note:
        runs += f"<w:r><w:br/>{text_xml(cell.note)}</w:r>"
    layout = ""
    if heading:
        layout += "<w:keepNext/>"
    if right:
        layout += '<w:jc w:val="right"/>'
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{Pt(points).twips}" w:type="dxa"/>{shade}</w:tcPr><w:p><w:pPr>'
        f'<w:pStyle w:val="{style}"/>{layout}</w:pPr>{runs}</w:p></w:tc>'
    )


def add_table(word: Any, grid: Grid) -> None:
    table = word.add_table(0, len(grid.widths), TABLE)
    table.autofit = False
    points = grid.widths_in_points()
    for column, width in zip(table.columns, points, strict=True):
        column.width = Pt(width)
    style = word.styles[IN_TABLE].style_id
    for number, row in enumerate([grid.headings, *grid.rows]):
        is_heading = number == 0
        cells = "".join(
            _cell_xml(cell, width, right=share < 0, style=style, heading=is_heading)
            for cell, width, share in zip(row, points, grid.widths, strict=True)
        )
        properties = ""
        if all(len(str(cell)) < 600 for cell in row):
            properties += "<w:cantSplit/>"
        if is_heading:
            properties += "<w:tblHeader/>"
        table._tbl.append(element("tr", f"<w:trPr>{properties}</w:trPr>{cells}"))
    word.add_paragraph(style=IN_TABLE)
