"""Reading a long table a column at a time. Plain cells skip the general reader, for speed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from submissions.findings import ERROR, MOST_FINDINGS, Finding
from submissions.reading.cells import Cell, Formatted, may_have_marks, text_of, unmarked
from submissions.reading.tables.headed import Table
from submissions.reading.units import MONEY, POUNDS
from submissions.reading.values import LONGEST_TEXT, NOT_APPLICABLE, Value, read_value
from submissions.spec.items import Kind


def _without_marks(cells: Sequence[Cell]) -> Sequence[Cell]:
    types = set(map(type, cells))
    if str not in types:
        return cells
    texts: Sequence[Any] = cells if types == {str} else [c for c in cells if type(c) is str]
    return list(map(unmarked, cells)) if may_have_marks("".join(texts)) else cells


class Bulk:
    """The cells below a table's headings. A value that is blank or unreadable comes out as None."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.unlisted = 0
        self.failed: set[tuple[str, int]] = set()
        rows = table.sheet.rows
        width = max(table.columns.values()) + 1
        self.numbers = [number for number in sorted(rows) if number > table.heading_row]
        lines = [
            [row.get(column, "") for column in range(width)]
            if isinstance(row, dict)
            else row
            if len(row) >= width
            else [*row, *[""] * (width - len(row))]
            for row in map(rows.__getitem__, self.numbers)
        ]
        columns = list(zip(*lines, strict=False)) or [()] * width
        self.cells: dict[str, Sequence[Cell]] = {
            key: _without_marks(columns[at]) for key, at in table.columns.items()
        }

    def drop(self, indices: set[int]) -> None:
        if indices:
            kept = [index for index in range(len(self.numbers)) if index not in indices]
            self.numbers = [self.numbers[index] for index in kept]
            self.cells = {key: [cells[i] for i in kept] for key, cells in self.cells.items()}

    def is_blank(self, index: int) -> bool:
        return not any(text_of(cells[index]) for cells in self.cells.values())

    def report(self, severity: str, code: str, message: str, index: int, key: str) -> None:
        if severity == ERROR:
            self.failed.add((key, index))
        if len(self.table.findings) < MOST_FINDINGS:
            seen = text_of(self.cells[key][index])
            self.table.report(severity, code, message, self.numbers[index], key, seen)
        else:
            self.unlisted += 1

    def report_missing(self, message: str, index: int, key: str) -> None:
        self.failed.add((key, index))
        if len(self.table.findings) < MOST_FINDINGS:
            seen = text_of(self.cells[key][index])
            self.table.report_missing(message, self.numbers[index], key, seen)
        else:
            self.unlisted += 1

    def findings(self) -> list[Finding]:
        message = f"There are {self.unlisted:,} more findings: put these right first."
        more = [Finding(ERROR, "too-many-findings", message)] if self.unlisted else []
        return self.table.findings + more

    def require(self, key: str, values: Sequence[Any], message: str) -> None:
        if None in values:
            for index, value in enumerate(values):
                if value is None and (key, index) not in self.failed:
                    self.report_missing(message, index, key)

    def each(
        self, key: str, read: Callable[[Cell], Value], values: list[Any] | None = None
    ) -> list[Any]:
        """Fill the gaps in `values` through `read`, which sees each distinct cell once."""
        cells = self.cells[key]
        gaps = [i for i, v in enumerate(values) if v is None] if values else range(len(cells))
        wanted = [cells[index] for index in gaps] if values else cells
        # TRUE and 1 are equal as keys, so an answer stands as its text.
        if bool in set(map(type, wanted)):
            wanted = [text_of(cell) if type(cell) is bool else cell for cell in wanted]
        known = {cell: read(cell) if text_of(cell) else Value() for cell in set(wanted)}
        if not values and not any(value.problem for value in known.values()):
            return list(map({cell: v.value for cell, v in known.items()}.__getitem__, wanted))
        values = values or [None] * len(cells)
        for index, (value, _, problem) in zip(gaps, map(known.__getitem__, wanted), strict=True):
            values[index] = value
            if problem:
                self.report(*problem, index, key)
        return values

    def read(self, key: str, kind: Kind) -> list[Any]:
        if key not in self.cells:
            return [None] * len(self.numbers)
        unit = self.table.unit(key, kind)
        plain = self._plain(self.cells[key], kind, unit)
        if plain and None not in plain:
            return plain
        return self.each(key, lambda cell: self.value(cell, kind, unit), plain)

    def value(self, cell: Cell, kind: Kind, unit: str | None) -> Value:
        if kind.is_money and unit is None and text_of(cell).lstrip("-(").startswith("£"):
            # One employer's cash is quoted in pounds far more often than in millions.
            unit = POUNDS
        value = read_value(cell, replace(kind, usual=None), unit, self.table.decimal_commas)
        expected = value.problem and value.problem.code == "read-as-pounds"
        return value._replace(problem=None) if expected else value

    def _plain(self, cells: Sequence[Any], kind: Kind, unit: str | None) -> list[Any] | None:
        """The values that need no thought: in range, and in the column's own unit."""
        types = set(map(type, cells))
        if kind.unit == "text":
            tidy = (
                types == {str} and (joined := "".join(cells)).isprintable() and "Err:" not in joined
            )
            if tidy and "#" not in joined and max(map(len, cells)) <= LONGEST_TEXT:
                texts = list(map(str.strip, cells))
                return [None if t.casefold() in NOT_APPLICABLE else t or None for t in texts]
            return None
        fits = unit in MONEY if kind.is_money else unit == ("%" if kind.is_percent else "other")
        if kind.possible is None or kind.unit == "date" or not (fits or unit is None):
            return None
        if str in types and not self.table.decimal_commas:
            cells = [
                float(c)
                if type(c) is str and c.isascii() and c.replace(".", "", 1).isdigit()
                else c
                for c in cells
            ]
        if Formatted in types and kind.is_percent:
            cells = [
                round(c.number * 100, 10) if type(c) is Formatted and c.percent else c
                for c in cells
            ]
        if int in types:
            cells = [float(c) if type(c) is int else c for c in cells]
        per = 10.0 ** -MONEY[unit or "£m"] if kind.is_money else 1.0
        low, high, least = kind.possible[0] * per, kind.possible[1] * per, kind.fraction_below
        if kind.unit == "count":
            return [
                int(c) if type(c) is float and low <= c <= high and c.is_integer() else None
                for c in cells
            ]
        if types == {float} and max(low, least or low) <= min(cells) and max(cells) <= high:
            return [c / per for c in cells]
        return [
            c / per if type(c) is float and low <= c <= high and not 0 < c < least else None
            for c in cells
        ]
