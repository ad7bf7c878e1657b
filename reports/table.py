"""A table of data, whatever file it is written to."""

from dataclasses import dataclass, field

Value = str | float | int | None


@dataclass(frozen=True)
class Column:
    heading: str
    # How many decimals to show. The value keeps them all.
    decimals: int | None = None


@dataclass
class Table:
    # Short enough for a sheet's tab.
    name: str
    columns: list[Column]
    rows: list[list[Value]]
    notes: list[str] = field(default_factory=list)
