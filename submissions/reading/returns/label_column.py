"""Telling which of a row's cells is its label."""

from dataclasses import dataclass

from submissions.reading.cells import Cell, text_of
from submissions.reading.returns.columns import Columns
from submissions.reading.returns.expected import Valuations
from submissions.reading.returns.headings import Role
from submissions.reading.returns.labels import is_key
from submissions.reading.returns.meanings import meaning_of
from submissions.reading.returns.shapes import labels_in
from submissions.reading.text_shapes import is_phrase
from submissions.reading.units import unit_of

Cells = dict[int, Cell]
MAY_HOLD_A_LABEL = (None, Role.LABEL, Role.UNKNOWN)


@dataclass
class LabelFinder:
    columns: Columns
    # The column that holds most of the table's labels.
    usual_column: int
    valuations: Valuations

    def column_in(self, cells: Cells) -> int | None:
        """The column of a declared label, or else of the last phrase before the row's values."""
        declared = labels_in(cells)
        for column in declared:
            if is_key(text_of(cells[column])):
                return column
        first = min(declared, default=None)
        if self.columns.has_fund_column:
            return self._usual_column_if_label(cells) if first is None else first
        phrases = self._phrases_before_values(cells)
        if first is None:
            first = self._first_under_label_heading(phrases)
        if first is None:
            return phrases[-1] if phrases else self._usual_column_if_label(cells)
        for column in reversed(phrases):
            if column > first and column not in declared and self._narrows(cells[column]):
                return column
        return first

    def _phrases_before_values(self, cells: Cells) -> list[int]:
        phrases: list[int] = []
        for column, cell in cells.items():
            role = self.columns.role_at(column)
            if role in MAY_HOLD_A_LABEL and is_phrase(cell):
                phrases.append(column)
            elif phrases and role is not Role.IGNORED:
                return phrases
        # No figure follows, so the last phrases may be values in words.
        return [column for column in phrases if column <= self.usual_column] or phrases[:1]

    def _first_under_label_heading(self, phrases: list[int]) -> int | None:
        for column in phrases:
            if self.columns.role_at(column) is Role.LABEL:
                return column
        return None

    def _usual_column_if_label(self, cells: Cells) -> int | None:
        """In the column of labels, even a word such as "Number" is a label, and not a unit."""
        text = text_of(cells.get(self.usual_column, ""))
        if not text:
            return None
        if self.columns.has_fund_column or (unit_of(text) == "other" and len(cells) > 1):
            return self.usual_column
        return None

    def _narrows(self, cell: Cell) -> bool:
        """Whether words beside a label make it another item's, as "Change since 2019" does."""
        meaning = meaning_of(text_of(cell), self.valuations)
        says_which = meaning.tells_twins_apart or meaning.service or "change" in meaning.topics
        return len(text_of(cell)) < 50 and bool(says_which)
