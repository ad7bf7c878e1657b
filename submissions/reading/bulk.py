"""Reading a long table a column at a time. Plain cells skip the general reader, for speed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from submissions.findings import ERROR, Finding
from submissions.reading.cells import Cell, Formatted, text_of
from submissions.reading.files import MOST_FINDINGS
from submissions.reading.tables import Table
from submissions.reading.units import MONEY, POUNDS
from submissions.reading.values import Value, read_value
from submissions.spec.items import Kind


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
            key: columns[at] for key, at in table.columns.items()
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

    def findings(self) -> list[Finding]:
        message = f"There are {self.unlisted:,} more findings: put these right first."
        more = [Finding(ERROR, "too-many-findings", message)] if self.unlisted else []
        return self.table.findings + more

    def require(self, key: str, values: Sequence[Any], message: str) -> None:
        if None in values:
            for index, value in enumerate(values):
                if value is None and (key, index) not in self.failed:
                    self.report(ERROR, "required", message, index, key)

    def each(self, key: str, read: Callable[[Cell], Value], values: list[Any]) -> list[Any]:
        """Fill the gaps in `values` through `read`, which sees each distinct cell once."""
        known: dict[tuple[type, Cell], Value] = {}
        cells = self.cells[key]
        for index in [i for i, value in enumerate(values) if value is None and cells[i] != ""]:
            cell = cells[index]
            if (value := known.get((type(cell), cell))) is None:
                value = known[type(cell), cell] = read(cell) if text_of(cell) else Value()
            values[index] = value.value
            if value.problem:
                self.report(*value.problem, index, key)
        return values

    def read(self, key: str, kind: Kind) -> list[Any]:
        if key not in self.cells:
            return [None] * len(self.numbers)
        unit = self.table.unit(key, kind)
        return self.each(
            key, lambda cell: self.value(cell, kind, unit), self._plain(key, kind, unit)
        )

    def value(self, cell: Cell, kind: Kind, unit: str | None) -> Value:
        if kind.is_money and unit is None and text_of(cell).lstrip("-(").startswith("£"):
            # One employer's cash is quoted in pounds far more often than in millions.
            unit = POUNDS
        value = read_value(cell, replace(kind, usual=None), unit, self.table.decimal_commas)
        expected = value.problem and value.problem.code == "read-as-pounds"
        return value._replace(problem=None) if expected else value

    def _plain(self, key: str, kind: Kind, unit: str | None) -> list[Any]:
        """The values that need no thought: in range, and in the column's own unit."""
        cells: Sequence[Any] = self.cells[key]
        if kind.unit == "text":
            return [
                c.strip()
                if type(c) is str
                and len(c) > 3
                and c[0].isalpha()
                and c[-1].isalnum()
                and c.isprintable()
                and not c.startswith(("Err:", "not ", "Not "))
                else None
                for c in cells
            ]
        fits = unit in MONEY if kind.is_money else unit == ("%" if kind.is_percent else "other")
        if kind.possible is None or not (fits or unit is None):
            return [None] * len(cells)
        if not self.table.decimal_commas:
            cells = [
                float(c)
                if type(c) is str and c.isascii() and c.replace(".", "", 1).isdigit()
                else c
                for c in cells
            ]
        low, high = kind.possible
        if kind.is_money:
            per = 10.0 ** -MONEY[unit or "£m"]
            low, high = low * per, high * per
            return [
                c / per if type(c) in (float, int) and low <= c <= high else None for c in cells
            ]
        if kind.unit == "count":
            return [
                int(c) if type(c) in (float, int) and low <= c <= high and c % 1 == 0 else None
                for c in cells
            ]
        cells = [
            round(c.number * 100, 10)
            if kind.is_percent and type(c) is Formatted and c.percent
            else c
            for c in cells
        ]
        least = kind.fraction_below
        return [
            float(c)
            if type(c) in (float, int) and low <= c <= high and (abs(c) >= least or not c)
            else None
            for c in cells
        ]
