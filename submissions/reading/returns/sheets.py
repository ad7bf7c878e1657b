"""A file's sheets, read into rows in order, since one table may carry on from another."""

from collections.abc import Sequence

from submissions.findings import WARNING, Finding, Place
from submissions.reading.cells import Sheet
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.headings import Heading
from submissions.reading.returns.ownership import SheetPortions
from submissions.reading.returns.portions import Portion, portions_of
from submissions.reading.returns.row_reader import RowReader
from submissions.reading.returns.shapes import Table, tables_in
from submissions.reading.returns.titles import cover_lines, valuation_in

_MOST_HIDDEN_NAMED = 20


def _report_unseen(sheet: Sheet, portions: list[Portion]) -> None:
    """Warn of hidden figures, which the user may have meant to send. Hidden words are ignored."""
    hidden = [
        (at, cell) for at, cell in sorted(sheet.unseen.items()) if any(map(str.isdigit, cell.text))
    ]
    for (row, column), cell in hidden[:_MOST_HIDDEN_NAMED]:
        message = (
            f"“{cell.text[:80]}” was not read, because {cell.reason}: make it visible if it is "
            "part of the return."
        )
        place: Place = sheet.place(row, column)
        finding = Finding(WARNING, "hidden-figure", message, place, seen=cell.text[:200])
        # With several funds on the sheet, nothing says whose it is, so its value is not quoted.
        if len(portions) > 1:
            message = f"A figure was not read, because {cell.reason}: check whether it is needed."
            finding = Finding(WARNING, "hidden-figure", message, place)
        for portion in portions:
            portion.findings.append(finding)


def _valuation_on_cover(
    tables_by_sheet: list[tuple[Sheet, list[Table]]], expected: Expected
) -> Heading | None:
    """From the sheets that have no table, and from the text at the start of a document."""
    lines = []
    for sheet, tables in tables_by_sheet:
        if not tables:
            lines += cover_lines(sheet)
    if tables_by_sheet:
        first_sheet, _ = tables_by_sheet[0]
        lines += first_sheet.captions
    return valuation_in(lines, expected)


def read_rows(sheets: Sequence[Sheet], expected: Expected) -> list[SheetPortions]:
    tables_by_sheet = [(sheet, tables_in(sheet)) for sheet in sheets]
    cover = _valuation_on_cover(tables_by_sheet, expected)

    read: list[SheetPortions] = []
    readers: list[RowReader] = []
    after_figures = False
    for sheet, tables in tables_by_sheet:
        may_carry_on = sheet.continues and len(tables) == len(readers) == 1
        before = None
        if may_carry_on and readers[0].leads_into(tables[0].sheet):
            before = readers[0]
        readers = [RowReader(table, expected, cover, before, after_figures) for table in tables]
        after_figures = after_figures or any(reader.context.begun for reader in readers)
        portions = [portions_of(reader.table, expected) for reader in readers]
        if portions:
            _report_unseen(sheet, portions[0])
        read.append((sheet, portions))
    return read
