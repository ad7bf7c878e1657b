"""A file's sheets, read into rows in order, since one table may carry on from another."""

from collections.abc import Sequence

from submissions.findings import WARNING, Finding, Place
from submissions.reading.cells import Sheet
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.ownership import SheetPortions
from submissions.reading.returns.portions import Portion, portions_of
from submissions.reading.returns.row_reader import RowReader
from submissions.reading.returns.shapes import tables_in
from submissions.reading.returns.titles import cover_lines, valuation_in

_MOST_HIDDEN_NAMED = 20


def _report_unseen(sheet: Sheet, portions: list[Portion]) -> None:
    """Hidden words are of no account, but the user may have meant to send a hidden figure."""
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


def read_rows(sheets: Sequence[Sheet], expected: Expected) -> list[SheetPortions]:
    tables_by_sheet = [(sheet, tables_in(sheet)) for sheet in sheets]
    front = [cover_lines(sheet) for sheet, tables in tables_by_sheet if not tables]
    front += [list(sheet.captions) for sheet in sheets[:1]]
    cover = valuation_in((line for lines in front for line in lines), expected)

    read: list[SheetPortions] = []
    readers: list[RowReader] = []
    after_figures = False
    for sheet, tables in tables_by_sheet:
        may_carry_on = sheet.continues and len(tables) == len(readers) == 1
        before = readers[0] if may_carry_on and readers[0].leads_into(tables[0].sheet) else None
        readers = [RowReader(table, expected, cover, before, after_figures) for table in tables]
        after_figures = after_figures or any(reader.context.begun for reader in readers)
        portions = [portions_of(reader.table, expected) for reader in readers]
        if portions:
            _report_unseen(sheet, portions[0])
        read.append((sheet, portions))
    return read
