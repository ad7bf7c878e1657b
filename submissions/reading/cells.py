"""Sheets of cells: the one form into which every file format is read."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from submissions.findings import Box, Place

_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff\ufffe\uffff]"
)
_LINE_BREAK = re.compile("\r\n?|[\x0b\x0c]")

# Raised letters stop at g, which leaves the ordinals ˢᵗ, ⁿᵈ, ʳᵈ and ᵗʰ alone.
_SYMBOL = "(?:[*∗†‡§¹²³⁰⁴-⁹₀-₉]|(?<![ⁿʳ])[ᵃᵇᶜᵈᵉᶠᵍ])"
_NOTE_NUMBERS = r"\w{0,3}(?:(?:, ?| and | & )\w{1,3})*"
_MARK = re.compile(
    rf"\s*[(\[]{_SYMBOL}+[)\]]|{_SYMBOL}+(?:,{_SYMBOL}+)*⁾?|⁽.{{0,3}}⁾|\s*\[\w\]"
    rf"|\s*[(\[](?:see )?(?:foot)?notes? ?{_NOTE_NUMBERS}(?: below| above)?[)\]]",
    re.IGNORECASE,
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
    return _LINE_BREAK.sub("\n", _UNPRINTABLE.sub("", text)).strip()


def may_have_marks(text: str) -> bool:
    """A quick test, which lets a long column of plain text skip the search for marks."""
    return not text.isascii() or "*" in text or "(" in text or "[" in text


def _in_place_of(mark: re.Match[str]) -> str:
    """What replaces a footnote mark. One inside a number is kept, so that 2*3 is not 23."""
    before = mark.string[max(0, mark.start() - 2) : mark.start()]
    after = mark.string[mark.end() : mark.end() + 2]
    if re.search(r"\d[.,]?$", before) and re.match(r"[.,]?\d", after):
        return mark[0]
    return ""


def without_marks(text: str) -> str:
    """A figure, label or heading without its footnote marks, such as *, † or "(note 1)"."""
    if not may_have_marks(text):
        return text.strip() or text
    return _MARK.sub(_in_place_of, text).strip() or text


def unmarked(cell: Cell) -> Cell:
    return without_marks(cell) if isinstance(cell, str) else cell


def label_of(cell: Cell) -> str:
    return without_marks(text_of(cell))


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
    """The letters of a column, where 0 is A and 26 is AA."""
    last_letter = chr(ord("A") + column % 26)
    if column < 26:
        return last_letter
    return column_name(column // 26 - 1) + last_letter


# A row is a list from column A, or a dictionary where its cells lie far apart.
Row = Sequence[Cell] | dict[int, Cell]


def filled(row: Row) -> dict[int, Cell]:
    cells = sorted(row.items()) if isinstance(row, dict) else enumerate(row)
    return {column: cell for column, cell in cells if not isinstance(cell, str) or text_of(cell)}


class Unseen(NamedTuple):
    """A cell's content that a person looking at the file cannot see, and so is not taken."""

    text: str
    # Completes the sentence "It was not read, because ...".
    reason: str


HIDDEN_ROW = "its row is hidden"
HIDDEN_COLUMN = "its column is hidden"
UNDER_A_MERGE = "it lies under a merged cell"
HIDDEN_BY_FORMAT = "its number format hides it"
SAME_COLOUR = "it is the same colour as its background"
ONLY_A_MARK = "it is raised or lowered like a footnote mark"


@dataclass
class Sheet:
    file: str
    name: str = ""
    rows: dict[int, Row] = field(default_factory=dict)
    hidden: bool = False
    # Text that stands above the table without being in it, as a Word document's headings do.
    captions: Sequence[str] = ()
    transposed: bool = False
    # Whether the table has the same columns as the one before, whose headings it may share.
    continues: bool = False
    # What was left out of `rows` because nobody can see it, by row and column.
    unseen: dict[tuple[int, int], Unseen] = field(default_factory=dict)
    # For a PDF, the page and position of each cell, by row and column.
    positions: dict[tuple[int, int], tuple[int, Box]] = field(default_factory=dict)
    # Copied text loses its blank cells, so a short row does not show which columns it fills.
    ragged: bool = False

    def place(self, row: int, column: int) -> Place:
        """Rows and columns count from 0."""
        if self.transposed:
            row, column = column, row
        if (row, column) in self.positions:
            return Place(self.file, self.name, "", *self.positions[row, column])
        if self.positions:
            return Place(self.file, self.name)
        return Place(self.file, self.name, f"{column_name(column)}{row + 1}")

    def filled_rows(self) -> Iterator[tuple[int, dict[int, Cell]]]:
        for number in sorted(self.rows):
            cells = filled(self.rows[number])
            if cells:
                yield number, cells

    def put(self, row: int, column: int, content: Cell | Unseen) -> None:
        """Set one cell. What is unseen leaves the cell blank."""
        if isinstance(content, Unseen):
            self.unseen[row, column] = content
            content = ""
        cells = self.rows.get(row, {})
        if not isinstance(cells, dict):
            cells = filled(cells)
        if content == "":
            cells.pop(column, None)
        else:
            cells[column] = content
        if cells:
            self.rows[row] = cells
        else:
            self.rows.pop(row, None)

    def transpose(self) -> "Sheet":
        columns: dict[int, dict[int, Cell]] = {}
        for number, cells in self.filled_rows():
            for column, cell in cells.items():
                columns.setdefault(column, {})[number] = cell
        unseen = {(column, row): cell for (row, column), cell in self.unseen.items()}
        return replace(self, rows={**columns}, unseen=unseen, transposed=not self.transposed)

    def fill_down(self, merges: Iterable[tuple[int, int, int]]) -> None:
        """Give merged text to each row that it spans: first row, last row, column."""
        for first, last, column in merges:
            top = filled(self.rows.get(first, ())).get(column)
            if isinstance(top, str) and any(map(str.isalpha, top)):
                for number in range(first + 1, last + 1):
                    cells = filled(self.rows.get(number, ()))
                    if cells:
                        self.rows[number] = cells | {column: top}
