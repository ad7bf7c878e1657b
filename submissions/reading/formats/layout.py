"""A spreadsheet's hidden rows, hidden columns and merged cells, and what they put out of sight."""

from bisect import bisect_left
from dataclasses import dataclass, field
from typing import NamedTuple

from submissions.reading.cells import (
    HIDDEN_COLUMN,
    HIDDEN_ROW,
    UNDER_A_MERGE,
    Cell,
    Sheet,
    Unseen,
    filled,
    text_of,
)

# A row or column that was dragged shut is as good as hidden.
LEAST_HEIGHT_IN_POINTS = 2
LEAST_WIDTH_IN_CHARACTERS = 0.5
MOST_COLUMNS = 16_384


class Merge(NamedTuple):
    rows: range
    columns: range


@dataclass
class Layout:
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)

    def hide_columns(self, first: int, count: int) -> None:
        self.hidden_columns.update(range(first, min(first + count, MOST_COLUMNS)))

    def apply(self, sheet: Sheet) -> None:
        """Move whatever is out of sight from the sheet's cells to its unseen ones."""
        numbers = sorted(sheet.rows) if self.merges else []
        spans = []
        for merge in self.merges:
            start = bisect_left(numbers, merge.rows.start)
            spanned = numbers[start : bisect_left(numbers, merge.rows.stop)]
            content = filled(sheet.rows.get(merge.rows.start, ())).get(merge.columns.start, "")
            _cover(sheet, merge, spanned, content)
            if content != "":
                row, column = self._bring_into_sight(sheet, merge, content)
                spans.append((row, spanned[-1], column))
        self._hide_rows_and_columns(sheet)
        sheet.fill_down(span for span in spans if span[0] < span[1])

    def _bring_into_sight(self, sheet: Sheet, merge: Merge, content: Cell) -> tuple[int, int]:
        """A merged cell shows its content for as long as any part of it is not hidden."""
        top, left = merge.rows.start, merge.columns.start
        row = next((number for number in merge.rows if number not in self.hidden_rows), top)
        column = next(
            (number for number in merge.columns if number not in self.hidden_columns), left
        )
        if (row, column) != (top, left):
            sheet.put(top, left, "")
            sheet.put(row, column, content)
        return row, column

    def _hide_rows_and_columns(self, sheet: Sheet) -> None:
        for number in self.hidden_rows & sheet.rows.keys():
            for column, cell in filled(sheet.rows.pop(number)).items():
                sheet.unseen[number, column] = Unseen(text_of(cell), HIDDEN_ROW)
        if not self.hidden_columns:
            return
        first_hidden = min(self.hidden_columns)
        for number, row in list(sheet.rows.items()):
            columns = list(row) if isinstance(row, dict) else range(first_hidden, len(row))
            for column in self.hidden_columns.intersection(columns):
                if text_of(row[column]):
                    sheet.put(number, column, Unseen(text_of(row[column]), HIDDEN_COLUMN))


def _cover(sheet: Sheet, merge: Merge, numbers: list[int], content: Cell) -> None:
    """Some programs keep what was in the cells that a merge covers. A copy of it hides nothing."""
    for number in numbers:
        for column, cell in filled(sheet.rows.get(number, ())).items():
            if column not in merge.columns:
                continue
            if text_of(cell) != text_of(content):
                sheet.put(number, column, Unseen(text_of(cell), UNDER_A_MERGE))
            elif column != merge.columns.start:
                sheet.put(number, column, "")
