"""Finding a table's columns from where its blocks stand."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from submissions.reading.formats.pdf.blocks import Block
from submissions.reading.text_shapes import is_year


class Span(NamedTuple):
    """A block's extent across the table, allowing for a margin that changes between pages."""

    left: float
    right: float
    row: int
    block: Block


@dataclass
class _Column:
    left: float
    right: float
    rows: set[int] = field(default_factory=set)
    has_figures: bool = False

    def overlaps(self, span: Span) -> bool:
        return span.left < self.right and self.left < span.right

    def take(self, span: Span) -> None:
        self.left = min(self.left, span.left)
        self.right = max(self.right, span.right)
        self.rows.add(span.row)
        # A year or a date may be a heading.
        if span.block.is_figure and not is_year(span.block.text):
            self.has_figures = True

    def join(self, other: "_Column") -> None:
        self.left = min(self.left, other.left)
        self.right = max(self.right, other.right)
        self.rows |= other.rows
        self.has_figures = self.has_figures or other.has_figures


def _are_halves_of_one(columns: list[_Column], span: Span) -> bool:
    """A figure stands in one column, so two that it crosses are one, unless a row has both."""
    if len(columns) != 2 or not span.block.is_figure or is_year(span.block.text):
        return False
    first, second = columns
    return first.rows.isdisjoint(second.rows) and span.row not in first.rows | second.rows


def _merge_strays(columns: list[_Column]) -> list[_Column]:
    """A heading set to the left may not overlap figures set to the right in the same column."""
    merged = columns[:1]
    for column in columns[1:]:
        last = merged[-1]
        is_label_column = len(merged) == 1
        if last.rows & column.rows or (last.has_figures and column.has_figures) or is_label_column:
            merged.append(column)
        else:
            last.join(column)
    return merged


class Columns:
    def __init__(self, spans: Sequence[Span]) -> None:
        """Narrow blocks go first, so that one which spans two columns cannot join them."""
        columns: list[_Column] = []
        for span in sorted(spans, key=lambda each: each.right - each.left):
            overlapped = [column for column in columns if column.overlaps(span)]
            if not overlapped:
                columns.append(_Column(span.left, span.right))
                columns[-1].take(span)
            elif len(overlapped) == 1 and span.row not in overlapped[0].rows:
                overlapped[0].take(span)
            elif _are_halves_of_one(overlapped, span):
                first, second = overlapped
                first.join(second)
                first.take(span)
                columns.remove(second)
        self._columns = _merge_strays(sorted(columns, key=lambda column: column.left))

    def index_of(self, span: Span) -> int:
        """The first column that it reaches into, or else the nearest."""
        for index, column in enumerate(self._columns):
            if column.overlaps(span):
                return index
        distances = [
            max(column.left - span.right, span.left - column.right) for column in self._columns
        ]
        return distances.index(min(distances))

    def indexes_of(self, row: Sequence[Span]) -> list[int]:
        return [self.index_of(span) for span in row]
