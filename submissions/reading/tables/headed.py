"""Plain tables, with a row of headings and then one record a row."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, islice

from funds.names import fold
from submissions.findings import ERROR, WARNING, Finding, Place, Refused
from submissions.reading.cells import Cell, Sheet, filled, label_of, text_of, unmarked
from submissions.reading.quantities import uses_decimal_commas
from submissions.reading.tables.hidden import HIDDEN_FIGURE, cell_message, hidden_findings
from submissions.reading.units import (
    MONEY,
    declared_unit,
    split_unit,
    undeclared_unit,
    unit_in_note,
    unit_of,
)
from submissions.reading.values import NOT_APPLICABLE, Value, read_value
from submissions.spec.items import Kind

SEARCHED_ROWS = 50
NO_HEADING = "no-heading"
TOTAL = re.compile(
    r"\s*((sub-?|\w[\w ]{0,40} )?totals?( all employers| ?\(.*\)| (for|of) .*)?:?|whole fund"
    r"|all employers|all funds)\s*",
    re.I,
)
FOOTNOTE = re.compile(r"\s*(sources?|notes?)\s*\d*:", re.I)


@dataclass
class Table:
    sheet: Sheet
    heading_row: int
    columns: dict[str, int]
    units: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    # The money unit that a title gives, for columns that give none.
    money_unit: str | None = None
    # The headings as they were written, by key.
    headings: dict[str, str] = field(default_factory=dict)
    # The columns in which n/a may be refused, so that no message should suggest it.
    required: Collection[str] = ()

    def __post_init__(self) -> None:
        sample = islice(self.records(), 2000)
        cells = (cell for _, record in sample for cell in record.values())
        self.decimal_commas = uses_decimal_commas(cells)

    def records(self) -> Iterator[tuple[int, dict[str, Cell]]]:
        """Each row below the headings, without its blank cells and footnote marks."""
        for number, cells in self.sheet.filled_rows():
            record = {key: unmarked(cells[at]) for key, at in self.columns.items() if at in cells}
            if number > self.heading_row and record:
                yield number, record

    def report(
        self, severity: str, code: str, message: str, number: int, key: str, seen: str = ""
    ) -> None:
        place = self.sheet.place(number, self.columns[key])
        if key in self.required:
            message = message.replace(", or n/a.", ".")
        self.findings.append(Finding(severity, code, message, place, key, seen=seen[:200]))

    def report_missing(self, message: str, number: int, key: str, seen: str = "") -> None:
        """A value that is needed is not there. The cell may be empty, unseen or say n/a."""
        unseen = self.sheet.unseen.get((number, self.columns[key]))
        if unseen:
            place = self.sheet.place(number, self.columns[key])
            # The error takes the place of the warning that the cell had.
            self.findings = [
                finding
                for finding in self.findings
                if (finding.code, finding.place) != (HIDDEN_FIGURE, place)
            ]
            self.report(ERROR, HIDDEN_FIGURE, cell_message(unseen), number, key)
            return
        if seen.casefold() in NOT_APPLICABLE:
            remedy = message.rpartition(": ")[2]
            message = f"The cell says that this does not apply, but it is needed: {remedy}"
        self.report(ERROR, "required", message, number, key, seen)

    def unit(self, key: str, kind: Kind) -> str | None:
        return self.units.get(key) or (self.money_unit if kind.is_money else None)

    def read(self, number: int, key: str, cell: Cell, kind: Kind) -> Value:
        value = read_value(cell, kind, self.unit(key, kind), self.decimal_commas)
        if value.problem:
            self.report(*value.problem, number, key, text_of(cell))
        return value


def _unheaded(sheet: Sheet, heading_row: int, headed: Collection[int]) -> Iterator[Finding]:
    """The first filled cell in each column with no heading: often the only sign of a split cell."""
    first: dict[int, int] = {}
    # Most rows end where the headings do, and need no search.
    first_gap = next(column for column in count() if column not in headed)
    for number, row in sheet.rows.items():
        if number > heading_row and (isinstance(row, dict) or len(row) > first_gap):
            columns = row if isinstance(row, dict) else range(first_gap, len(row))
            for column in columns:
                if column not in headed and row[column] != "" and text_of(row[column]):
                    first[column] = min(number, first.get(column, number))
    message = (
        "This column has no heading, so it was not read: give it one or clear it, and check that "
        "no comma has split a figure."
    )
    for column, number in sorted(first.items())[:20]:
        yield Finding(WARNING, NO_HEADING, message, sheet.place(number, column))


def _key_of_heading(text: str, bare: str, unit: str | None, known: Mapping[str, str]) -> str | None:
    """`bare` is the text without its unit. A name that needs that unit is tried first."""
    sign = ""
    if unit == "%":
        sign = "%"
    elif unit in MONEY:
        sign = "£"
    return known.get(fold(bare) + sign) or known.get(fold(bare)) or known.get(fold(text))


def _row_of_units(sheet: Sheet, number: int) -> dict[int, str]:
    """The unit in each column, or nothing unless every filled cell of the row is a unit."""
    units = {}
    for column, cell in filled(sheet.rows.get(number, ())).items():
        unit = unit_of(label_of(cell))
        if not unit:
            return {}
        units[column] = unit
    return units


def _table(
    sheet: Sheet,
    number: int,
    cells: dict[int, Cell],
    known: Mapping[str, str],
    money_unit: str | None,
) -> Table:
    """The table whose headings are `cells`, in row `number`."""
    columns: dict[str, int] = {}
    units = {}
    findings = []
    for column, cell in cells.items():
        text = label_of(cell)[:200]
        bare, unit = split_unit(text)
        key = _key_of_heading(text, bare, unit, known)
        place = sheet.place(number, column)
        if key is None:
            message = (
                f"“{text}” is not a known heading, so its column was not read: check its spelling."
            )
            findings.append(Finding(WARNING, "unread-column", message, place, seen=text))
        elif key in columns:
            message = (
                f"“{text}” repeats the heading in {sheet.place(number, columns[key])}: keep one."
            )
            findings.append(Finding(ERROR, "column-twice", message, place, key, seen=text))
        else:
            columns[key] = column
            if unit:
                units[key] = unit
    units_below = _row_of_units(sheet, number + 1)
    if units_below:
        for key, column in columns.items():
            if column in units_below:
                units.setdefault(key, units_below[column])
        number += 1
    findings += _unheaded(sheet, number, cells)
    findings += hidden_findings(sheet, number, columns)
    written = {key: label_of(cells[column]) for key, column in columns.items()}
    return Table(sheet, number, columns, units, findings, money_unit, written)


def _other_tables(
    sheets: Sequence[Sheet], table: Table, alike: Collection[int]
) -> Iterator[Finding]:
    """Warn of other sheets that may hold more rows: with most of the headings, or as wide."""
    used = table.sheet
    for sheet in (sheet for sheet in sheets if sheet is not used):
        rows = (
            [*map(text_of, row.values())] for _, row in islice(sheet.filled_rows(), SEARCHED_ROWS)
        )
        width = 3 if id(sheet) in alike else max(3, len(table.columns))
        if any(len(row) >= width and any(text[:1].isdigit() for text in row) for row in rows):
            message = (
                f"{sheet.name} was not read: if its rows count, add them to {used.name}, and if "
                "not, take it out."
            )
            yield Finding(WARNING, "unread-table", message, Place(sheet.file, sheet.name))


def _refuse_hidden_headings(
    sheets: Sequence[Sheet], known: Mapping[str, str], lacking: Collection[str]
) -> None:
    for sheet in sheets:
        for (number, column), unseen in sheet.unseen.items():
            if number >= SEARCHED_ROWS:
                continue
            key = known.get(fold(split_unit(label_of(unseen.text)[:200])[0]))
            if key in lacking:
                raise Refused(
                    HIDDEN_FIGURE,
                    f"The heading in {sheet.place(number, column)} is needed, but was not read, "
                    f"because {unseen.reason}: show it.",
                )


def _refuse_if_all_hidden(table: Table) -> None:
    hidden = [finding for finding in table.findings if finding.code == HIDDEN_FIGURE]
    if hidden and not any(table.records()):
        raise Refused(HIDDEN_FIGURE, hidden[0].message)


@dataclass
class _Search:
    """A search of each sheet's top rows for the required headings."""

    # The key for each folded heading.
    known: Mapping[str, str]
    required: Sequence[str]
    # The keys in the row that had the most known headings.
    nearest: set[str] = field(default_factory=set)
    # The id() of each sheet with a row that lacks at most one required heading.
    alike: set[int] = field(default_factory=set)

    def _keys_in(self, cells: dict[int, Cell]) -> set[str]:
        texts = (fold(split_unit(label_of(cell)[:200])[0]) for cell in cells.values())
        return {self.known[text] for text in texts if text in self.known}

    def table_in(self, sheet: Sheet) -> Table | None:
        money_unit = None
        unit_warnings = []
        for number, cells in islice(sheet.filled_rows(), SEARCHED_ROWS):
            if len(cells) == 1:
                title = label_of(*cells.values())
                declared = declared_unit(title)
                if declared:
                    money_unit = declared
                elif unit_in_note(title) not in (None, "£m"):
                    unit_warnings.append(undeclared_unit(title, sheet.place(number, min(cells))))
            keys = self._keys_in(cells)
            self.nearest = max(self.nearest, keys, key=len)
            if len(keys) > 1 and len(set(self.required) - keys) <= 1:
                self.alike.add(id(sheet))
            if keys.issuperset(self.required):
                table = _table(sheet, number, cells, self.known, money_unit)
                table.findings += unit_warnings
                table.required = self.required
                return table
        return None


def _keys_by_heading(headings: Mapping[str, Sequence[str]]) -> dict[str, str]:
    known = {}
    for key, names in headings.items():
        for name in (key, *names):
            folded = fold(name)
            if name.endswith(("%", "£")):
                folded += name[-1]
            known[folded] = key
    return known


def find_table(
    sheets: Sequence[Sheet], headings: Mapping[str, Sequence[str]], required: Sequence[str]
) -> Table:
    """The one table with the required headings. A name ending in % or £ needs that unit."""
    search = _Search(_keys_by_heading(headings), required)
    tables = [table for table in map(search.table_in, sheets) if table is not None]
    if not tables:
        missing = [key for key in required if key not in search.nearest]
        _refuse_hidden_headings(sheets, search.known, missing)
        lacking = ", ".join(f"“{headings[key][0] if key == 'name' else key}”" for key in missing)
        raise Refused("no-table", f"No table has all the headings that are needed: add {lacking}.")
    if len(tables) > 1:
        names = " and ".join(table.sheet.name for table in tables[:2])
        raise Refused(
            "several-tables", f"Both {names} have the right headings: join them, or take one out."
        )
    _refuse_if_all_hidden(tables[0])
    tables[0].findings += _other_tables(sheets, tables[0], search.alike)
    return tables[0]
