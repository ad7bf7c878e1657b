"""Tables as CSV and XLSX. Numbers stay numbers, and text stays text."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime

from core.exhibits.spreadsheets.workbook import HEADING, new_book
from core.exhibits.table import Table, Value

_FLAG_FILLS = {"Red": "#f6d7d2", "Amber": "#ffe0b2", "Green": "#cce2d8"}


def _inert(value: Value) -> Value:
    """CSV has no types, so a leading apostrophe stops a spreadsheet running text as a formula."""
    return (
        f"'{value}"
        if isinstance(value, str) and value.lstrip().startswith(tuple("=+-@"))
        else value
    )


def write_csv(table: Table, notice: str = "") -> bytes:
    """A notice goes on every row, where it cannot be mistaken for one or be sorted away."""
    writer = csv.writer(buffer := io.StringIO())
    writer.writerow(
        [*(column.heading for column in table.columns), *(["Notice"] if notice else [])]
    )
    writer.writerows(map(_inert, [*row, *([notice] if notice else [])]) for row in table.rows)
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


def number_format(decimals: int | None) -> str:
    return "General" if decimals is None else "#,##0" + ("." + "0" * decimals if decimals else "")


def write_xlsx(
    title: str, tables: Sequence[Table], notes: Sequence[str], created: datetime | None = None
) -> bytes:
    with new_book(created) as book:
        for table in tables:
            sheet = book.sheet(
                table.name, *(column_width(table, at) for at in range(len(table.columns)))
            )
            sheet.write_row(0, 0, [column.heading for column in table.columns], book.style(HEADING))
            sheet.set_row(0, 48)
            sheet.freeze_panes(1, 1)
            sheet.repeat_rows(0)
            sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
            styles = [book.style({"num_format": number_format(c.decimals)}) for c in table.columns]
            fills = {word: book.style({"bg_color": fill}) for word, fill in _FLAG_FILLS.items()}
            for number, row in enumerate(table.rows, 1):
                for at, value in enumerate(row):
                    sheet.write(number, at, value, fills.get(str(value), styles[at]))
        book.notes("Notes", title, note_lines(tables, notes))
    return book.data
