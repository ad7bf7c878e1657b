"""Reading a long table a column at a time. Plain cells skip the general reader, for speed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from submissions.findings import ERROR, MOST_FINDINGS, Finding
from submissions.reading.cells import Cell, Row, may_have_marks, text_of, unmarked
from submissions.reading.tables.headed import Table
from submissions.reading.tables.plain_values import plain_values
from submissions.reading.units import POUNDS
from submissions.reading.values import Value, read_value
from submissions.spec.items import Kind


def _without_marks(cells: Sequence[Cell]) -> Sequence[Cell]:
    types = set(map(type, cells))
    if str not in types:
        return cells
    texts: Sequence[Any] = cells
    if types != {str}:
        texts = [cell for cell in cells if type(cell) is str]
    if may_have_marks("".join(texts)):
        return list(map(unmarked, cells))
    return cells


def _columns_of(rows: Iterable[Row], width: int) -> Sequence[Sequence[Cell]]:
    """At least `width` columns, with blanks where a row is short."""
    padded: list[Sequence[Cell]] = []
    for row in rows:
        if isinstance(row, dict):
            padded.append([row.get(column, "") for column in range(width)])
        elif len(row) >= width:
            padded.append(row)
        else:
            blanks = [""] * (width - len(row))
            padded.append([*row, *blanks])
    return list(zip(*padded, strict=False)) or [()] * width


class Bulk:
    """The cells below a table's headings. A value that is blank or unreadable comes out as None."""

    def __init__(self, table: Table) -> None:
        self.table = table
        # How many findings came after the limit, and so are only counted.
        self.unlisted = 0
        # The key and index of each cell that has an error.
        self.failed: set[tuple[str, int]] = set()
        rows = table.sheet.rows
        width = max(table.columns.values()) + 1
        self.numbers = [number for number in sorted(rows) if number > table.heading_row]
        columns = _columns_of(map(rows.__getitem__, self.numbers), width)
        self.cells: dict[str, Sequence[Cell]] = {
            key: _without_marks(columns[at]) for key, at in table.columns.items()
        }

    def drop(self, indices: set[int]) -> None:
        if indices:
            kept = [index for index in range(len(self.numbers)) if index not in indices]
            self.numbers = [self.numbers[index] for index in kept]
            self.cells = {
                key: [cells[index] for index in kept] for key, cells in self.cells.items()
            }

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
        findings = list(self.table.findings)
        if self.unlisted:
            message = f"There are {self.unlisted:,} more findings: put these right first."
            findings.append(Finding(ERROR, "too-many-findings", message))
        return findings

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
        gaps: Sequence[int] = range(len(cells))
        wanted = cells
        if values:
            gaps = [index for index, value in enumerate(values) if value is None]
            wanted = [cells[index] for index in gaps]
        # TRUE and 1 are equal as keys, so an answer stands as its text.
        if bool in set(map(type, wanted)):
            wanted = [text_of(cell) if type(cell) is bool else cell for cell in wanted]
        known = {cell: read(cell) if text_of(cell) else Value() for cell in set(wanted)}
        if not values and not any(value.problem for value in known.values()):
            value_of = {cell: parsed.value for cell, parsed in known.items()}
            return list(map(value_of.__getitem__, wanted))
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
        plain = plain_values(self.cells[key], kind, unit, self.table.decimal_commas)
        if plain and None not in plain:
            return plain
        return self.each(key, lambda cell: self.value(cell, kind, unit), plain)

    def value(self, cell: Cell, kind: Kind, unit: str | None) -> Value:
        if kind.is_money and unit is None and text_of(cell).lstrip("-(").startswith("£"):
            # One employer's cash is quoted in pounds far more often than in millions.
            unit = POUNDS
        value = read_value(cell, replace(kind, usual=None), unit, self.table.decimal_commas)
        if value.problem and value.problem.code == "read-as-pounds":
            return value._replace(problem=None)
        return value
