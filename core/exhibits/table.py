"""A table of data, whatever file it is written to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

Value = str | float | int | None


@dataclass(frozen=True)
class Column:
    heading: str
    # How many decimals to show. The value keeps them all.
    decimals: int | None = None

    def show(self, value: Value) -> str:
        if isinstance(value, int | float) and self.decimals is not None:
            return f"{value:z,.{self.decimals}f}"
        return "" if value is None else str(value)


@dataclass
class Table:
    # Short enough for a sheet's tab.
    name: str
    columns: list[Column]
    rows: list[list[Value]]
    notes: list[str] = field(default_factory=list)


def printable(text: str) -> str:
    """XML cannot hold control characters, which pasted text sometimes has."""
    return re.sub("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", " ", text.replace("\r\n", "\n"))


def stacked(tables: Sequence[Table]) -> Table:
    """Several tables as one, under all their headings, for a format that holds only one."""
    columns = {column.heading: column for table in tables for column in table.columns}
    rows: list[list[Value]] = []
    for table in tables:
        headings = [column.heading for column in table.columns]
        for row in table.rows:
            cells = dict(zip(headings, row, strict=True))
            rows.append([table.name, *(cells.get(heading) for heading in columns)])
    return Table("Results", [Column("Table"), *columns.values()], rows)


def without_empty_columns(table: Table) -> Table:
    places = range(len(table.columns))
    kept = [at for at in places if any(row[at] is not None for row in table.rows)]
    rows = [[row[at] for at in kept] for row in table.rows]
    return Table(table.name, [table.columns[at] for at in kept], rows, table.notes)
