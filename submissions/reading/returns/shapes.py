"""Finding the tables in a sheet, and turning each so that its labels run down the side."""

from collections import Counter
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from submissions.reading.cells import Cell, Sheet, text_of
from submissions.reading.returns.labels import Label, find_label
from submissions.reading.returns.meanings import plain, topics_in
from submissions.reading.text_shapes import is_figure, is_phrase

Cells = dict[int, Cell]
# A sheet with no declared label is taken for part of a return only if it is no longer than this.
_MOST_UNDECLARED_ROWS = 500
_FEWEST_ROWS_SIDE_BY_SIDE = 4


class Table(NamedTuple):
    sheet: Sheet
    # The column that holds most of the labels.
    label_column: int


@lru_cache(maxsize=16384)
def _label_of(cell: str) -> Label | None:
    return find_label(text_of(cell))


def labels_in(cells: Cells) -> dict[int, Label]:
    """The declared labels in a row, by column."""
    labels = {}
    for column, cell in cells.items():
        label = _label_of(cell) if type(cell) is str else None
        if label:
            labels[column] = label
    return labels


def _phrases_before_figures(cells: Cells) -> list[int]:
    """The columns of the phrases that stand last before a figure."""
    columns, latest = [], None
    for column, cell in cells.items():
        if is_phrase(cell):
            latest = column
        elif latest is not None and is_figure(cell):
            columns.append(latest)
            latest = None
    return columns


def _split_at(sheet: Sheet, column: int) -> list[Table]:
    left, right = replace(sheet, rows={}), replace(sheet, rows={}, unseen={})
    for number, cells in sheet.filled_rows():
        left.rows[number] = {at: cell for at, cell in cells.items() if at < column}
        right.rows[number] = {at: cell for at, cell in cells.items() if at >= column}
    return tables_in(left) + tables_in(right)


def _second_declared_column(labels_by_row: list[dict[int, Label]]) -> int | None:
    for labels in labels_by_row:
        first, *others = labels
        for column in others:
            # A key may stand beside its label, but another item's label starts another table.
            if column > first + 1 and not set(labels[first].keys) & set(labels[column].keys):
                return column
    return None


def _second_reworded_column(rows: list[Cells]) -> int | None:
    later = Counter(column for cells in rows for column in _phrases_before_figures(cells)[1:])
    for column, count in sorted(later.items()):
        different = {cells[column] for cells in rows if is_phrase(cells.get(column, ""))}
        if min(count, len(different)) >= _FEWEST_ROWS_SIDE_BY_SIDE:
            return column
    return None


def _is_about_pensions(sheet: Sheet, rows: list[Cells]) -> bool:
    phrases = [text_of(cell) for cells in rows for cell in cells.values() if is_phrase(cell)]
    return any(topics_in(plain(text)) for text in (*sheet.captions[-2:], *phrases))


def _labels_run_across(labels_by_row: list[dict[int, Label]]) -> bool:
    """Whether some row has more items' labels than any column has labels."""
    down = Counter(column for labels in labels_by_row for column in labels)
    across = max(len({label.keys for label in labels.values()}) for labels in labels_by_row)
    return across > max(down.values())


def _label_column(labels_by_row: list[dict[int, Label]], rows: list[Cells]) -> int | None:
    columns = Counter(min(labels) for labels in labels_by_row)
    if not columns:
        columns = Counter(column for cells in rows for column in _phrases_before_figures(cells)[:1])
    if not columns:
        # A table of words alone, such as one that describes the discount rate.
        columns = Counter(min(cells) for cells in rows if len(cells) > 1)
    return max(columns, key=columns.__getitem__, default=None)


def tables_in(sheet: Sheet) -> list[Table]:
    labels_of_each_row = (labels_in(cells) for _, cells in sheet.filled_rows())
    labels_by_row = [labels for labels in labels_of_each_row if labels]
    top_rows = [cells for _, cells in islice(sheet.filled_rows(), _MOST_UNDECLARED_ROWS)]
    if labels_by_row:
        if not sheet.transposed and _labels_run_across(labels_by_row):
            return tables_in(sheet.transpose())
    elif len(top_rows) == _MOST_UNDECLARED_ROWS or not _is_about_pensions(sheet, top_rows):
        return []
    second = _second_declared_column(labels_by_row) or _second_reworded_column(top_rows)
    if second:
        return _split_at(sheet, second)
    label_column = _label_column(labels_by_row, top_rows)
    if label_column is None:
        return []
    return [Table(sheet, label_column)]
