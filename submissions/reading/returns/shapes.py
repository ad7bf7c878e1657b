"""Finding the labels in a sheet, and so which way its table runs."""

from collections import Counter
from dataclasses import replace
from functools import lru_cache

from submissions.reading.cells import Cell, Sheet, text_of
from submissions.reading.returns.labels import Label, find_label


@lru_cache(maxsize=16384)
def _label(cell: str) -> Label | None:
    return find_label(text_of(cell))


def labels_in(cells: dict[int, Cell]) -> dict[int, Label]:
    return {c: label for c, cell in cells.items() if type(cell) is str and (label := _label(cell))}


def _columns_between(sheet: Sheet, first: int, stop: int | None) -> Sheet:
    rows = {
        number: {c: cell for c, cell in cells.items() if first <= c and (stop is None or c < stop)}
        for number, cells in sheet.filled_rows()
    }
    return replace(sheet, rows={**rows})


def tables_in(sheet: Sheet) -> list[tuple[Sheet, int]]:
    """Each table, turned so that its labels run down, with the column that holds them."""
    found = {
        number: labels for number, cells in sheet.filled_rows() if (labels := labels_in(cells))
    }
    if not found:
        return []
    down = Counter(column for labels in found.values() for column in labels)
    across = max(len({label.keys for label in labels.values()}) for labels in found.values())
    if not sheet.transposed and across > max(down.values()):
        return tables_in(sheet.transpose())
    for labels in found.values():
        first, *others = labels
        for column in others:
            # A key may stand beside its label, but another item's label starts another table.
            if column > first + 1 and not set(labels[first].keys) & set(labels[column].keys):
                halves = _columns_between(sheet, 0, column), _columns_between(sheet, column, None)
                return [table for half in halves for table in tables_in(half)]
    return [(sheet, Counter(min(labels) for labels in found.values()).most_common(1)[0][0])]
