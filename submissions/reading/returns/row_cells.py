"""Picking out a row's values and its unit, once its label's column is known."""

from submissions.reading.cells import Cell, text_of
from submissions.reading.returns.columns import Columns
from submissions.reading.returns.headings import Role
from submissions.reading.returns.shapes import labels_in
from submissions.reading.text_shapes import is_prose
from submissions.reading.units import unit_in_label, unit_of

Cells = dict[int, Cell]
HOLD_NO_VALUES = (Role.LABEL, Role.FUND, Role.PERIOD, Role.IGNORED)


def values_in(cells: Cells, label_at: int, columns: Columns) -> Cells:
    """The cells of a row that hold figures, and not its label, unit, fund or notes."""
    values = {}
    labels = labels_in(cells)
    for column, cell in cells.items():
        role = columns.role_at(column)
        if role in HOLD_NO_VALUES or column in labels or column == label_at:
            continue
        if column < label_at and role is not Role.VALUE:
            continue
        # GAD's own form is filled in over the units in its "Format" column.
        in_unit_column = role is Role.UNIT and columns.headed and not is_prose(cell)
        if not in_unit_column and not (isinstance(cell, str) and unit_of(cell)):
            values[column] = cell
    return values


def unit_of_row(cells: Cells, label_at: int, values: Cells, columns: Columns) -> str | None:
    """The unit in the label, or else one that has a cell to itself."""
    in_label = unit_in_label(text_of(cells[label_at]))
    if in_label:
        return in_label
    unit_column = columns.find(Role.UNIT)
    for column, cell in cells.items():
        may_be_unit = column not in values and (column > label_at or column == unit_column)
        if may_be_unit and isinstance(cell, str) and unit_of(cell):
            return unit_of(cell)
    return None


def odd_unit_column(cells: Cells, columns: Columns) -> int | None:
    """The column for units, where this row has something else in it."""
    if not columns.headed:
        return None
    column = columns.find(Role.UNIT)
    if column is None or column not in cells:
        return None
    if unit_of(text_of(cells[column])) or is_prose(cells[column]):
        return None
    return column
