"""Tables as CSV and XLSX. Numbers stay numbers, and text stays text."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime

from core.exhibits.spreadsheets.workbook import HEADING, Book, new_book
from core.exhibits.table import Table, Value

_FLAG_FILLS = {"Red": "#f6d7d2", "Amber": "#ffe0b2", "Green": "#cce2d8"}


def _inert(value: Value) -> Value:
    """CSV has no types, so a leading apostrophe stops a spreadsheet running text as a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value


def write_csv(table: Table, notice: str = "") -> bytes:
    """A notice goes on every row, where it cannot be mistaken for one or be sorted away."""
    headings = [column.heading for column in table.columns]
    rows = table.rows
    if notice:
        headings.append("Notice")
        rows = [[*row, notice] for row in rows]
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(headings)
    writer.writerows(map(_inert, row) for row in rows)
    # Without the byte order mark, Excel reads UTF-8 as Windows-1252.
    return buffer.getvalue().encode("utf-8-sig")


def note_lines(tables: Sequence[Table], notes: Sequence[str]) -> list[str]:
    return [
        *filter(None, notes),
        *(f"{table.name}: {note}" for table in tables for note in table.notes),
    ]


def column_width(table: Table, at: int) -> int:
    texts = (row[at] for row in table.rows)
    return min(60, max([14, *(len(text) + 2 for text in texts if isinstance(text, str))]))


def column_widths(table: Table) -> list[int]:
    return [column_width(table, at) for at in range(len(table.columns))]


def number_format(decimals: int | None) -> str:
    if decimals is None:
        return "General"
    if decimals == 0:
        return "#,##0"
    return "#,##0." + "0" * decimals


def _add_sheet(book: Book, table: Table) -> None:
    sheet = book.sheet(table.name, *column_widths(table))
    sheet.write_row(0, 0, [column.heading for column in table.columns], book.style(HEADING))
    sheet.set_row(0, 48)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
    formats = [number_format(column.decimals) for column in table.columns]
    styles = [book.style({"num_format": format}) for format in formats]
    fills = {word: book.style({"bg_color": fill}) for word, fill in _FLAG_FILLS.items()}
    for number, row in enumerate(table.rows, 1):
        for at, value in enumerate(row):
            sheet.write(number, at, value, fills.get(str(value), styles[at]))


def write_xlsx(
    title: str, tables: Sequence[Table], notes: Sequence[str], created: datetime | None = None
) -> bytes:
    with new_book(created) as book:
        for table in tables:
            _add_sheet(book, table)
        book.notes("Notes", title, note_lines(tables, notes))
    return book.data
