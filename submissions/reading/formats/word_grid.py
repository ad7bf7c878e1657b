"""Which column a person would say that each cell of a Word table is in.

Word's own grid has a line wherever any row has an edge. One border dragged a little adds a sliver
of a column, and the cells that seem to stand under a heading no longer share its grid column.
"""

from collections import Counter
from itertools import accumulate, pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from submissions.reading.formats.word_text import W, setting, twips

# Too narrow to hold a figure: about half a centimetre.
_SLIVER_IN_TWIPS = 300
_USUAL_WIDTH_IN_TWIPS = 1500
_MOST_GRID_COLUMNS = 1000


class _Span(NamedTuple):
    left: float
    right: float

    @property
    def width(self) -> float:
        return self.right - self.left

    def overlap(self, other: "_Span") -> float:
        return min(self.right, other.right) - max(self.left, other.left)


def _grid_lines(row: Element, cells: list[Element]) -> list[int]:
    """The grid line at which each cell starts, and then the one at which the last ends."""
    before = int(setting(row, "trPr", "gridBefore") or 0)
    spans = [max(1, int(setting(cell, "tcPr", "gridSpan") or 1)) for cell in cells]
    return [min(line, _MOST_GRID_COLUMNS) for line in accumulate(spans, initial=max(0, before))]


def _line_positions(table: Element, columns: int) -> list[float]:
    widths = [twips(column.get(f"{W}w", "")) for column in table.findall(f"{W}tblGrid/{W}gridCol")]
    if len(widths) < columns or sum(widths) <= 0:
        widths = [_USUAL_WIDTH_IN_TWIPS] * columns
    return list(accumulate(widths, initial=0))


def _column_of(cell: _Span, columns: tuple[_Span, ...]) -> int:
    """The first column that the cell mostly covers, or else the one that it overlaps most."""
    for index, column in enumerate(columns):
        if column.width > _SLIVER_IN_TWIPS and 2 * cell.overlap(column) > column.width:
            return index
    return max(range(len(columns)), key=lambda index: cell.overlap(columns[index]))


def _columns_of(row: tuple[_Span, ...], columns: tuple[_Span, ...]) -> list[int]:
    if len(row) == len(columns):
        pairs = zip(row, columns, strict=True)
        if all(cell == column or cell.overlap(column) > 0 for cell, column in pairs):
            return list(range(len(row)))
    return [_column_of(cell, columns) for cell in row]


def place_cells(table: Element, rows: list[tuple[Element, list[Element]]]) -> list[list[int]]:
    """The column of each cell of each row. The fullest rows say where the columns are."""
    lines = [_grid_lines(row, cells) for row, cells in rows]
    positions = _line_positions(table, max((each[-1] for each in lines), default=0))
    spans = [
        tuple(_Span(positions[left], positions[right]) for left, right in pairwise(each))
        for each in lines
    ]
    shapes = Counter(spans)
    columns = max(shapes, key=lambda shape: (len(shape), shapes[shape]), default=())
    placed = {shape: _columns_of(shape, columns) for shape in shapes}
    if any(len(set(each)) < len(each) for each in placed.values()):
        # Two cells fall in one column, so no row has all of the columns and the grid must do.
        return [each[:-1] for each in lines]
    return [placed[shape] for shape in spans]
