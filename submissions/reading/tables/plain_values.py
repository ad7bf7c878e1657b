"""The quick way through a column: take the values that are in range and in the column's unit.

Any other cell comes out as None, and is left for the general reader. Nothing here calls a Python
function for each cell, since a column may have hundreds of thousands.
"""

from collections.abc import Sequence
from typing import Any

from submissions.reading.cells import Formatted
from submissions.reading.units import MONEY
from submissions.reading.values import LONGEST_TEXT, NOT_APPLICABLE
from submissions.spec.items import Kind


def _plain_texts(cells: Sequence[Any]) -> list[str | None] | None:
    if set(map(type, cells)) != {str}:
        return None
    joined = "".join(cells)
    may_have_error_cells = "#" in joined or "Err:" in joined
    if may_have_error_cells or not joined.isprintable() or max(map(len, cells)) > LONGEST_TEXT:
        return None
    texts = map(str.strip, cells)
    return [None if text.casefold() in NOT_APPLICABLE else text or None for text in texts]


def _unit_is_plain(unit: str | None, kind: Kind) -> bool:
    if unit is None:
        return True
    if kind.is_money:
        return unit in MONEY
    if kind.is_percent:
        return unit == "%"
    return unit == "other"


def _digits_as_floats(cells: Sequence[Any]) -> list[Any]:
    converted = []
    for cell in cells:
        if type(cell) is str and cell.isascii() and cell.replace(".", "", 1).isdigit():
            converted.append(float(cell))
        else:
            converted.append(cell)
    return converted


def _as_floats(
    cells: Sequence[Any], types: set[type], kind: Kind, decimal_commas: bool
) -> Sequence[Any]:
    """Typed digits, percentages and integers become floats. Other cells stay as they are."""
    if str in types and not decimal_commas:
        cells = _digits_as_floats(cells)
    if Formatted in types and kind.is_percent:
        cells = [
            round(cell.number * 100, 10) if type(cell) is Formatted and cell.percent else cell
            for cell in cells
        ]
    if int in types:
        cells = [float(cell) if type(cell) is int else cell for cell in cells]
    return cells


def _counts(cells: Sequence[Any], low: float, high: float) -> list[int | None]:
    return [
        int(cell) if type(cell) is float and low <= cell <= high and cell.is_integer() else None
        for cell in cells
    ]


def plain_values(
    cells: Sequence[Any], kind: Kind, unit: str | None, decimal_commas: bool
) -> list[Any] | None:
    """A value or None for each cell, or just None where the whole column needs the reader."""
    if kind.unit == "text":
        return _plain_texts(cells)
    if kind.possible is None or kind.unit == "date" or not _unit_is_plain(unit, kind):
        return None
    types = set(map(type, cells))
    cells = _as_floats(cells, types, kind, decimal_commas)
    # How many of the column's units make one of the item's.
    scale = 10.0 ** -MONEY[unit or "£m"] if kind.is_money else 1.0
    low = kind.possible[0] * scale
    high = kind.possible[1] * scale
    if kind.unit == "count":
        return _counts(cells, low, high)
    # A positive rate below this may be a fraction, which the general reader queries.
    least = kind.fraction_below
    if types == {float} and max(low, least or low) <= min(cells) and max(cells) <= high:
        return [cell / scale for cell in cells]
    values: list[float | None] = []
    for cell in cells:
        if type(cell) is float and low <= cell <= high and not 0 < cell < least:
            values.append(cell / scale)
        else:
            values.append(None)
    return values
