"""Government tables, whose layout changes each year: suggested here, confirmed by a reviewer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from submissions.findings import ERROR, WARNING, Finding, Place, Refused
from submissions.reading.cells import (
    HIDDEN_COLUMN,
    HIDDEN_ROW,
    Cell,
    Sheet,
    label_of,
    text_of,
    unmarked,
)
from submissions.reading.formats import read_sheets
from submissions.reading.limits import Budget
from submissions.reading.quantities import uses_decimal_commas
from submissions.reading.tables.hidden import HIDDEN_FIGURE, cell_message
from submissions.reading.units import split_unit, unit_in_note
from submissions.reading.values import read_value
from submissions.spec.items import COUNT, Kind

AMOUNT = Kind("£m", (-200_000, 200_000))
_SURVEYED_ROWS = 30
_SURVEYED_COLUMNS = 200
_MOST_SHEETS = 60
# How government statistics mark a figure that is not available or does not apply.
_NO_FIGURE = ("..", "...", "…", ":", "[x]", "[z]")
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
SF3_GROUPS = [
    re.compile(rf"(?!.*(total|employers\b|£)).*(group.?{number}|{words})", re.I)
    for number, words in enumerate(
        ("connected bodies", "centrally funded", "other public", "private sector"), 1
    )
]
SF3_BENEFITS = re.compile(r"(?!.*(transfer|total|contribution)).*(benefit|lump.?sum)", re.I)


@dataclass
class Survey:
    """The top of a sheet, as text."""

    name: str
    rows: dict[int, dict[int, str]]

    def first_coded_row(self) -> int | None:
        """The first row with an authority's code, or the placeholder that SF3 puts before them."""
        for number, row in self.rows.items():
            if any(_CODE.fullmatch(text) or text.startswith("ZZZ") for text in row.values()):
                return number
        return None

    def heading_row(self) -> int:
        """The wide row above the first code that has most letters, or else the wordiest row.

        Counting letters passes over SF3's row of variable codes.
        """
        first = self.first_coded_row() or 0
        above = {at: row for at, row in self.rows.items() if at < first and len(row) > 1}
        letters = {at: sum(map(str.isalpha, "".join(row.values()))) for at, row in above.items()}
        widest = max(map(len, above.values()), default=0)
        wide = [at for at, row in above.items() if len(row) >= widest - 2]
        if wide:
            return max(wide, key=letters.__getitem__)
        words = {
            number: sum(any(map(str.isalpha, text)) for text in row.values())
            for number, row in self.rows.items()
        }
        return max(words, key=words.__getitem__, default=0)

    def below(self, heading_row: int, column: int) -> list[str]:
        rows = (row for number, row in self.rows.items() if number > heading_row)
        return [row[column] for row in rows if column in row]

    def code_column(self, heading_row: int) -> int | None:
        for column in sorted({column for row in self.rows.values() for column in row}):
            if any(map(_CODE.fullmatch, self.below(heading_row, column))):
                return column
        return None

    def name_column(self, heading_row: int) -> int:
        """The column with the most different texts that have words in them."""

        def count_names(column: int) -> int:
            texts = self.below(heading_row, column)
            return len({text for text in texts if re.search("[a-z]{3}", text)})

        columns = {column for row in self.rows.values() for column in row}
        return max(columns, key=count_names, default=0)

    def unit(self, heading_row: int) -> str | None:
        last = max(heading_row + 1, (self.first_coded_row() or 0) - 1)
        top_rows = (row for number, row in self.rows.items() if number <= last)
        units = {unit_in_note(text) for row in top_rows for text in row.values()} - {None}
        return units.pop() if len(units) == 1 else None


class Layout(NamedTuple):
    sheet: int
    heading_row: int
    name_column: int
    code_column: int | None
    amount_columns: tuple[int, ...]
    unit: str
    # For SF3, the columns to add up for each of the four employer groups, if it has them.
    member_columns: tuple[tuple[int, ...], ...] = ()


@dataclass
class Line:
    name: str
    code: str
    place: Place
    # The sum of the chosen columns in £m, or None where they are all blank or one is unreadable.
    amount: float | None = None
    findings: list[Finding] = field(default_factory=list)
    # In each employer group. It is empty unless every one of their cells could be read.
    members: list[int] = field(default_factory=list)


def _sheets(data: bytes, file: str) -> list[Sheet]:
    sheets = [sheet for sheet in read_sheets(data, file, Budget()) if sheet.rows][:_MOST_SHEETS]
    if not sheets:
        raise Refused("no-table", "The file has no table: check that it is the right one.")
    return sheets


def _survey_of(sheet: Sheet, file: str) -> Survey:
    name = sheet.name or file
    if sheet.transposed:
        name += ", with authorities across the top"
    rows = {}
    for number, cells in islice(sheet.filled_rows(), _SURVEYED_ROWS):
        leftmost = islice(cells.items(), _SURVEYED_COLUMNS)
        rows[number] = {column: label_of(cell)[:120] for column, cell in leftmost}
    return Survey(name, rows)


def survey(data: bytes, file: str) -> list[Survey]:
    """Each sheet, and after them each again with its rows as columns."""
    sheets = _sheets(data, file)
    transposed = [sheet.transpose() for sheet in sheets]
    return [_survey_of(sheet, file) for sheet in sheets + transposed]


def _hidden_lines(sheet: Sheet, layout: Layout) -> Iterator[Line]:
    """Hidden authorities, with no amount, so that a fund which lacks one can be told why."""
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


def _check_heading_units(headings: dict[int, Cell], layout: Layout) -> None:
    for column in layout.amount_columns:
        heading = label_of(headings.get(column, ""))
        _, unit = split_unit(heading)
        if unit not in (None, layout.unit):
            raise Refused("wrong-unit", f"“{heading}” is in {unit}, but you chose {layout.unit}.")


def _sum_of_row(
    sheet: Sheet, number: int, cells: dict[int, Cell], layout: Layout, decimal_commas: bool
) -> tuple[float | None, list[Finding]]:
    amounts = []
    findings = []
    for column in layout.amount_columns:
        place = sheet.place(number, column)
        cell = unmarked(cells.get(column, "n/a"))
        if cell in _NO_FIGURE:
            cell = "n/a"
        value = read_value(cell, AMOUNT, layout.unit, decimal_commas)
        if value.problem and value.failed:
            findings.append(Finding(*value.problem, place, seen=text_of(cell)[:200]))
        elif (number, column) in sheet.unseen:
            message = cell_message(sheet.unseen[number, column])
            findings.append(Finding(WARNING, HIDDEN_FIGURE, message, place))
        elif value.value is None:
            message = "The cell has no figure, so it adds nothing to its row: check that."
            findings.append(Finding(WARNING, "blank", message, place))
        else:
            amounts.append(float(value.value))
    if not amounts or any(finding.severity == ERROR for finding in findings):
        return None, findings
    return round(sum(amounts), 9), findings


def _members_in_row(
    sheet: Sheet, number: int, cells: dict[int, Cell], layout: Layout
) -> tuple[list[int], list[Finding]]:
    counts = []
    for columns in layout.member_columns:
        count = 0
        for column in columns:
            value = read_value(unmarked(cells.get(column, "n/a")), COUNT, None, False)
            if value.value is None:
                message = "This is not a number of members, so the groups are left as they are."
                return [], [Finding(WARNING, "blank", message, sheet.place(number, column))]
            count += int(value.value)
        counts.append(count)
    return counts, []


def read_statistics(data: bytes, file: str, layout: Layout) -> list[Line]:
    sheets = _sheets(data, file)
    # Sheets are numbered as `survey` lists them, with the transposed ones last.
    sheet = sheets[layout.sheet % len(sheets)]
    if layout.sheet >= len(sheets):
        sheet = sheet.transpose()
    rows = dict(sheet.filled_rows())
    _check_heading_units(rows.get(layout.heading_row, {}), layout)
    decimal_commas = uses_decimal_commas(cell for row in rows.values() for cell in row.values())
    lines = []
    for number, cells in rows.items():
        if number <= layout.heading_row:
            continue
        name = label_of(cells.get(layout.name_column, ""))[:300]
        code = ""
        if layout.code_column is not None:
            code = label_of(cells.get(layout.code_column, ""))[:50]
        if name or code or cells.keys() & layout.amount_columns:
            amount, findings = _sum_of_row(sheet, number, cells, layout, decimal_commas)
            place = sheet.place(number, layout.name_column)
            members, about_members = _members_in_row(sheet, number, cells, layout)
            lines.append(Line(name, code, place, amount, findings + about_members, members))
    # A hidden copy of a line that is in sight is no loss.
    names = {line.name for line in lines}
    return lines + [line for line in _hidden_lines(sheet, layout) if line.name not in names]
