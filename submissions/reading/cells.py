"""Sheets of cells: the one form into which every file format is read."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from submissions.findings import Place

_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff\ufffe\uffff]"
)


class Formatted(NamedTuple):
    """A stored number whose format bears on its meaning. A percentage is stored as a fraction."""

    number: float
    percent: bool = False
    decimals: int | None = None
    # Text that the format prints around the number, such as £, m or a literal %.
    prefix: str = ""
    suffix: str = ""


class Broken(NamedTuple):
    """A cell that is not blank, yet has no value that can be trusted."""

    code: str
    seen: str
    message: str


def error_cell(seen: str) -> Broken:
    return Broken(
        "error-cell", seen, f"The cell shows {seen}: mend its formula, or type the figure."
    )


NO_RESULT = Broken(
    "no-result",
    "a formula",
    "The cell has a formula with no stored result: open the file in a spreadsheet program, "
    "recalculate it and save it.",
)

# A blank is the empty string.
Cell = str | float | bool | date | Formatted | Broken


def clean(text: str) -> str:
    return _UNPRINTABLE.sub("", text).strip()


def digits(number: float, significant: int = 15) -> Decimal:
    """A stored number without the noise of binary arithmetic."""
    return Decimal(f"{number:.{significant}g}")


def text_of(cell: Cell) -> str:
    match cell:
        case str():
            return cell.strip() if cell.isprintable() else clean(cell)
        case bool():
            return "TRUE" if cell else "FALSE"
        case Broken():
            return cell.seen
        case Formatted(percent=True):
            return f"{digits(cell.number * 100):f}%"
        case Formatted():
            return f"{cell.prefix}{digits(cell.number):f}{cell.suffix}"
        case date():
            return f"{cell.day} {cell:%B %Y}"
    return f"{digits(cell):f}"


def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


# A row is a list from column A, or a dictionary where its cells lie far apart.
Row = Sequence[Cell] | dict[int, Cell]


def filled(row: Row) -> dict[int, Cell]:
    cells = sorted(row.items()) if isinstance(row, dict) else enumerate(row)
    return {c: cell for c, cell in cells if not isinstance(cell, str) or text_of(cell)}


@dataclass
class Sheet:
    file: str
    name: str = ""
    rows: dict[int, Row] = field(default_factory=dict)
    hidden: bool = False
    # Text that stands above the table without being in it, as a Word document's headings do.
    captions: Sequence[str] = ()
    transposed: bool = False
    # A Word table of the same width as the one before, with no text between them.
    continues: bool = False

    def place(self, row: int, column: int) -> Place:
        """Rows and columns count from 0."""
        if self.transposed:
            row, column = column, row
        return Place(self.file, self.name, f"{column_name(column)}{row + 1}")

    def filled_rows(self) -> Iterator[tuple[int, dict[int, Cell]]]:
        for number in sorted(self.rows):
            if cells := filled(self.rows[number]):
                yield number, cells

    def transpose(self) -> "Sheet":
        columns: dict[int, dict[int, Cell]] = {}
        for number, cells in self.filled_rows():
            for column, cell in cells.items():
                columns.setdefault(column, {})[number] = cell
        return Sheet(
            self.file, self.name, {**columns}, self.hidden, self.captions, not self.transposed
        )

    def fill_down(self, merges: Iterable[tuple[int, int, int]]) -> None:
        """Give merged text to each row that it spans: first row, last row, column."""
        for first, last, column in merges:
            top = filled(self.rows.get(first, ())).get(column)
            if isinstance(top, str) and any(map(str.isalpha, top)):
                for number in range(first + 1, last + 1):
                    if cells := filled(self.rows.get(number, ())):
                        self.rows[number] = cells | {column: top}
