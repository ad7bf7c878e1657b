"""Government tables, whose layout changes each year: suggested here, confirmed by a reviewer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from submissions.findings import ERROR, WARNING, Finding, Place, Refused
from submissions.reading.cells import HIDDEN_COLUMN, HIDDEN_ROW, Sheet, label_of, text_of, unmarked
from submissions.reading.formats import read_sheets
from submissions.reading.limits import Budget
from submissions.reading.tables.hidden import HIDDEN_FIGURE, cell_message
from submissions.reading.units import split_unit, unit_in_note
from submissions.reading.values import read_value, uses_decimal_commas
from submissions.spec.items import Kind

AMOUNT = Kind("£m", (-200_000, 200_000))
_ROWS, _COLUMNS, _SHEETS = 30, 200, 60
_CODE = re.compile(r"[EWS]\d{4}(\d{4})?")

# The components of Welsh financing that GAD counts (EW C.12), and those that it leaves (C.13).
WELSH_COMPONENTS = {
    "Adjustments (including amending reports)": r"adjustment",
    "Council tax reduction scheme (including RSG element)": r"reduction scheme",
    "Discretionary non-domestic rate relief": r"discretionary",
    "General government grants": r"general government",
    "Share of re-distributed non-domestic rates": r"re-?distributed",
    "Amount to be collected from council tax": r"collected",
}
WELSH_EXCLUDED = re.compile(r"specific grant|reserves|total|revenue expenditure|requirement", re.I)
SF3_BENEFITS = re.compile(r"(?!.*(transfer|total|contribution)).*(benefit|lump.?sum)", re.I)


@dataclass
class Survey:
    """The top of a sheet, as text."""

    name: str
    rows: dict[int, dict[int, str]]

    def heading_row(self) -> int:
        """The first of the rows with the most words in them."""
        words = {
            number: sum(any(map(str.isalpha, text)) for text in row.values())
            for number, row in self.rows.items()
        }
        return max(words, key=words.__getitem__, default=0)

    def below(self, heading_row: int, column: int) -> list[str]:
        return [row[column] for n, row in self.rows.items() if n > heading_row and column in row]

    def code_column(self, heading_row: int) -> int | None:
        columns = self.rows.get(heading_row, {})
        return next(
            (c for c in columns if any(map(_CODE.fullmatch, self.below(heading_row, c)))), None
        )

    def name_column(self, heading_row: int) -> int:
        def names(column: int) -> int:
            return len({t for t in self.below(heading_row, column) if re.search("[a-z]{3}", t)})

        return max({c for row in self.rows.values() for c in row}, key=names, default=0)

    def unit(self, heading_row: int) -> str | None:
        texts = [t for n, row in self.rows.items() if n <= heading_row + 1 for t in row.values()]
        units = {unit_in_note(text) for text in texts} - {None}
        return units.pop() if len(units) == 1 else None


class Layout(NamedTuple):
    sheet: int
    heading_row: int
    name_column: int
    code_column: int | None
    amount_columns: tuple[int, ...]
    unit: str


@dataclass
class Line:
    name: str
    code: str
    place: Place
    # The sum of the chosen columns in £m, or None where they are all blank or one is unreadable.
    amount: float | None = None
    findings: list[Finding] = field(default_factory=list)


def _sheets(data: bytes, file: str) -> list[Sheet]:
    sheets = [sheet for sheet in read_sheets(data, file, Budget()) if sheet.rows][:_SHEETS]
    if not sheets:
        raise Refused("no-table", "The file has no table: check that it is the right one.")
    return sheets


def survey(data: bytes, file: str) -> list[Survey]:
    """Each sheet, and after them each again with its rows as columns."""
    sheets = _sheets(data, file)
    return [
        Survey(
            (sheet.name or file)
            + (", with authorities across the top" if sheet.transposed else ""),
            {
                number: {c: label_of(cell)[:120] for c, cell in islice(cells.items(), _COLUMNS)}
                for number, cells in islice(sheet.filled_rows(), _ROWS)
            },
        )
        for sheet in (*sheets, *(sheet.transpose() for sheet in sheets))
    ]


def _hidden_lines(sheet: Sheet, layout: Layout) -> Iterator[Line]:
    """They have no amount, and are there so that the fund which lacks one is told why."""
    # With authorities across the top, each line is one of the file's columns.
    reason = HIDDEN_COLUMN if sheet.transposed else HIDDEN_ROW
    for (number, column), name in sheet.unseen.items():
        if number > layout.heading_row and column == layout.name_column and name.reason == reason:
            code = ""
            if layout.code_column is not None and (number, layout.code_column) in sheet.unseen:
                code = sheet.unseen[number, layout.code_column].text[:50]
            place = sheet.place(number, column)
            finding = Finding(WARNING, HIDDEN_FIGURE, cell_message(name), place)
            yield Line(label_of(name.text)[:300], code, place, findings=[finding])


def read_statistics(data: bytes, file: str, layout: Layout) -> list[Line]:
    sheets = _sheets(data, file)
    sheet = sheets[layout.sheet % len(sheets)]
    rows = dict(
        (sheet := sheet.transpose() if layout.sheet >= len(sheets) else sheet).filled_rows()
    )
    for column in layout.amount_columns:
        heading = label_of(rows.get(layout.heading_row, {}).get(column, ""))
        if (unit := split_unit(heading)[1]) not in (None, layout.unit):
            raise Refused("wrong-unit", f"“{heading}” is in {unit}, but you chose {layout.unit}.")
    commas = uses_decimal_commas(cell for row in rows.values() for cell in row.values())
    lines = []
    for number, cells in rows.items():
        name = label_of(cells.get(layout.name_column, ""))[:300]
        code = (
            "" if layout.code_column is None else label_of(cells.get(layout.code_column, ""))[:50]
        )
        if number <= layout.heading_row or not (
            name or code or cells.keys() & layout.amount_columns
        ):
            continue
        line = Line(name, code, sheet.place(number, layout.name_column))
        amounts = []
        for column in layout.amount_columns:
            place, cell = sheet.place(number, column), unmarked(cells.get(column, "n/a"))
            value = read_value(cell, AMOUNT, layout.unit, commas)
            if value.problem and value.failed:
                line.findings.append(Finding(*value.problem, place, seen=text_of(cell)[:200]))
            elif (number, column) in sheet.unseen:
                message = cell_message(sheet.unseen[number, column])
                line.findings.append(Finding(WARNING, HIDDEN_FIGURE, message, place))
            elif value.value is None:
                message = "The cell has no figure, so it was counted as nil: check that."
                line.findings.append(Finding(WARNING, "blank", message, place))
            else:
                amounts.append(float(value.value))
        if amounts and all(finding.severity != ERROR for finding in line.findings):
            line.amount = round(sum(amounts), 9)
        lines.append(line)
    # A hidden copy of a line that is in sight is no loss.
    names = {line.name for line in lines}
    return lines + [line for line in _hidden_lines(sheet, layout) if line.name not in names]
