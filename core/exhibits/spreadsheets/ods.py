"""Tables as an OpenDocument spreadsheet."""

import io
from collections.abc import Sequence
from xml.sax.saxutils import escape

import odfdo

from core.exhibits.spreadsheets.writers import column_widths, note_lines
from core.exhibits.table import Table, Value, printable

_WRAPPED = {"fo:wrap-option": "wrap", "style:vertical-align": "top"}
_MILLIMETRES_PER_LETTER = 2


def _blank_document() -> odfdo.Document:
    """odfdo's template, without its sheet, its own dates, and its French styles and settings."""
    document = odfdo.Document("spreadsheet")
    document.body.clear()
    settings = document.get_part("settings")
    assert isinstance(settings, odfdo.XmlPart)
    for part in (document.styles.root, document.meta.body, settings.root):
        for element in part.children:
            part.delete(element)
    return document


class _Book:
    """A spreadsheet being written. Each style is added when it is first used."""

    def __init__(self) -> None:
        self.document = _blank_document()
        self._style_names: set[str] = set()

    def _add_style(self, name: str, style: odfdo.Style) -> None:
        self.document.insert_style(style, name=name, automatic=True)
        self._style_names.add(name)

    def _add_number_format(self, decimals: int) -> str:
        name = f"number-{decimals}"
        number_format = (
            f'<number:number-style style:name="{name}">'
            f'<number:number number:decimal-places="{decimals}" number:min-integer-digits="1"/>'
            "</number:number-style>"
        )
        self.document.insert_style(number_format, automatic=True)
        return name

    def _cell_style(self, decimals: int | None, heading: bool) -> str:
        name = "heading" if heading else f"decimals-{decimals}"
        if name not in self._style_names:
            style = odfdo.Style("table-cell", name=name)
            style.set_properties(dict(_WRAPPED))
            if heading:
                style.set_properties({"fo:font-weight": "bold"}, area="text")
            elif decimals is not None:
                style.set_attribute("style:data-style-name", self._add_number_format(decimals))
            self._add_style(name, style)
        return name

    def _column_style(self, width: int) -> str:
        name = f"width-{width}"
        if name not in self._style_names:
            size = f"{width * _MILLIMETRES_PER_LETTER}mm"
            self._add_style(name, odfdo.Style("table-column", name=name, width=size))
        return name

    def add_sheet(self, name: str, widths: Sequence[int]) -> odfdo.Table:
        sheet = odfdo.Table(name)
        for width in widths:
            sheet.append_column(odfdo.Column(style=self._column_style(width)))
        self.document.body.append(sheet)
        return sheet

    def cell(self, value: Value, decimals: int | None = None, heading: bool = False) -> str:
        """A cell as XML. Text is typed as a string, so it is never taken for a formula."""
        attributes = f'table:style-name="{self._cell_style(decimals, heading)}"'
        paragraphs = ""
        if isinstance(value, int | float):
            attributes += f' office:value-type="float" office:value="{value!r}"'
        elif value:
            attributes += ' office:value-type="string"'
            lines = printable(value).split("\n")
            paragraphs = "".join(f"<text:p>{escape(line)}</text:p>" for line in lines)
        return f"<table:table-cell {attributes}>{paragraphs}</table:table-cell>"


def _add_row(sheet: odfdo.Table, cells: Sequence[str]) -> None:
    """A row is parsed whole, since making an `odfdo.Cell` for each value takes seconds."""
    row = odfdo.Element.from_tag(f"<table:table-row>{''.join(cells)}</table:table-row>")
    sheet.extend([row])


def write_ods(title: str, tables: Sequence[Table], notes: Sequence[str]) -> bytes:
    book = _Book()
    for table in tables:
        sheet = book.add_sheet(table.name, column_widths(table))
        _add_row(sheet, [book.cell(column.heading, heading=True) for column in table.columns])
        for row in table.rows:
            pairs = zip(row, table.columns, strict=True)
            _add_row(sheet, [book.cell(value, column.decimals) for value, column in pairs])
    sheet = book.add_sheet("Notes", [120])
    _add_row(sheet, [book.cell(title, heading=True)])
    for line in note_lines(tables, notes):
        _add_row(sheet, [book.cell(line)])
    buffer = io.BytesIO()
    book.document.save(buffer)
    return buffer.getvalue()
