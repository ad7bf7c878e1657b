"""Writing XLSX, with text that stays text."""

import io
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any

import xlsxwriter

HEADING = {"bold": True, "bg_color": "#f3f2f1", "bottom": 1, "text_wrap": True, "valign": "top"}
TITLE = {"bold": True, "font_size": 14}
WRAPPED = {"text_wrap": True, "valign": "top"}

_LINE_HEIGHT = 15
_TALLEST_ROW = 409
# A column's width counts digits. This allows for wide letters, and for a substitute font.
_LETTERS_PER_DIGIT = 0.95


def fit_row(sheet: Any, row: int, contents: Sequence[Any], widths: Sequence[float]) -> None:
    """Make room for wrapped text. Not every program does that when it opens a workbook."""
    lines = 1
    for content, width in zip(contents, widths, strict=True):
        if isinstance(content, str):
            letters = int(width * _LETTERS_PER_DIGIT)
            wrapped = (textwrap.wrap(line, letters) or [""] for line in content.splitlines())
            lines = max(lines, sum(map(len, wrapped)))
    if lines > 1:
        sheet.set_row(row, min(lines * _LINE_HEIGHT, _TALLEST_ROW))


class Book:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.data = b""
        self._styles: dict[str, Any] = {}

    def style(self, *properties: dict[str, Any]) -> Any:
        merged = {name: value for some in properties for name, value in some.items()}
        key = repr(sorted(merged.items()))
        if key not in self._styles:
            self._styles[key] = self.workbook.add_format(merged)
        return self._styles[key]

    def sheet(self, name: str, *widths: float) -> Any:
        sheet = self.workbook.add_worksheet(name)
        # Left to itself, write() takes "{=1+1}" for an array formula whatever the options say.
        sheet.add_write_handler(str, _write_text)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def notes(self, name: str, title: str, lines: list[str]) -> None:
        width = 120
        sheet = self.sheet(name, width)
        sheet.write(0, 0, title, self.style(TITLE))
        for row, line in enumerate(filter(None, lines), 2):
            sheet.write(row, 0, line, self.style(WRAPPED))
            fit_row(sheet, row, [line], [width])


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> Any:
    if text.startswith("<r>") and text.endswith("</r>"):
        # xlsxwriter would pass this through as markup of its own.
        text += " "
    if not text:
        return sheet.write_blank(row, column, text, style)
    return sheet.write_string(row, column, text, style)


@contextmanager
def new_book(created: datetime | None = None) -> Iterator[Book]:
    """A workbook to fill in. Its `data` is set when the `with` block ends."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        if created:
            workbook.set_properties({"created": created})
        book = Book(workbook)
        yield book
    book.data = buffer.getvalue()
