"""Tables as an OpenDocument spreadsheet."""

import io
from collections.abc import Sequence
from typing import Any

from odf import number, style, table, text
from odf.opendocument import OpenDocumentSpreadsheet

from core.exhibits.spreadsheets.writers import column_width, note_lines
from core.exhibits.table import Table, Value, printable


class _Book:
    def __init__(self) -> None:
        self.document = OpenDocumentSpreadsheet()
        self.styles: dict[str, Any] = {}

    def _style(self, name: str, family: str, *properties: Any, **attributes: str) -> Any:
        self.styles[name] = made = style.Style(name=name, family=family, **attributes)
        for some in properties:
            made.addElement(some)
        self.document.automaticstyles.addElement(made)
        return made

    def _cell_style(self, decimals: int | None, heading: bool) -> str:
        name = "heading" if heading else f"decimals-{decimals}"
        if name not in self.styles:
            wrap = style.TableCellProperties(wrapoption="wrap", verticalalign="top")
            if heading:
                self._style(name, "table-cell", wrap, style.TextProperties(fontweight="bold"))
            elif decimals is None:
                self._style(name, "table-cell", wrap)
            else:
                shown = number.NumberStyle(name=f"number-{decimals}")
                shown.addElement(number.Number(decimalplaces=decimals, minintegerdigits=1))
                self.document.automaticstyles.addElement(shown)
                self._style(name, "table-cell", wrap, datastylename=f"number-{decimals}")
        return name

    def sheet(self, name: str, widths: Sequence[int]) -> Any:
        self.document.spreadsheet.addElement(sheet := table.Table(name=name))
        for width in widths:
            if (key := f"width-{width}") not in self.styles:
                size = style.TableColumnProperties(columnwidth=f"{width * 2}mm")
                self._style(key, "table-column", size)
            sheet.addElement(table.TableColumn(stylename=key))
        return sheet

    def row(
        self, sheet: Any, cells: Sequence[tuple[Value, int | None]], heading: bool = False
    ) -> None:
        sheet.addElement(row := table.TableRow())
        for value, decimals in cells:
            cell = table.TableCell(stylename=self._cell_style(decimals, heading))
            if isinstance(value, int | float):
                cell.setAttribute("valuetype", "float")
                cell.setAttribute("value", repr(value))
            elif value:
                cell.setAttribute("valuetype", "string")
                for line in printable(value).split("\n"):
                    cell.addElement(text.P(text=line))
            row.addElement(cell)


def write_ods(title: str, tables: Sequence[Table], notes: Sequence[str]) -> bytes:
    book = _Book()
    for each in tables:
        sheet = book.sheet(each.name, [column_width(each, at) for at in range(len(each.columns))])
        book.row(sheet, [(column.heading, None) for column in each.columns], heading=True)
        for row in each.rows:
            book.row(
                sheet, [(value, c.decimals) for value, c in zip(row, each.columns, strict=True)]
            )
    sheet = book.sheet("Notes", [120])
    book.row(sheet, [(title, None)], heading=True)
    for line in note_lines(tables, notes):
        book.row(sheet, [(line, None)])
    book.document.write(buffer := io.BytesIO())
    return buffer.getvalue()
