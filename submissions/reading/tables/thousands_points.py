"""Pounds written with a point between the thousands, so that 4.200 would pass for £4.20."""

import re
from collections.abc import Iterable

from submissions.findings import ERROR
from submissions.reading.cells import Cell
from submissions.reading.tables.headed import Table
from submissions.reading.units import POUNDS
from submissions.spec.items import Kind

_MESSAGE = "A point seems to mark the thousands here: write 4200 or 4,200, and not 4.200."
_GROUPED_BY_POINTS = re.compile(r"\s*£?\d{1,3}(\.\d{3})*\s*")


def check_thousands(table: Table, key: str, kind: Kind, cells: Iterable[tuple[int, Cell]]) -> None:
    """`cells` has each row's number and cell. One written in the usual way clears them all."""
    # With decimal commas, the reader already takes a point for the thousands.
    if table.unit(key, kind) != POUNDS or table.decimal_commas:
        return
    first_row = None
    for number, cell in cells:
        if cell == "":
            continue
        if not isinstance(cell, str) or not _GROUPED_BY_POINTS.fullmatch(cell):
            return
        if first_row is None and "." in cell:
            first_row = number
    if first_row is not None:
        table.report(ERROR, "unreadable", _MESSAGE, first_row, key)
