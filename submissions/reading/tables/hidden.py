"""Findings for the parts of a table that nobody can see. None of them quotes a cell."""

from collections.abc import Iterator, Mapping
from itertools import groupby, islice

from submissions.findings import WARNING, Finding, Place
from submissions.reading.cells import (
    HIDDEN_BY_FORMAT,
    HIDDEN_COLUMN,
    HIDDEN_ROW,
    Sheet,
    Unseen,
    column_name,
)

HIDDEN_FIGURE = "hidden-figure"
_MOST_LISTED = 50
# Many formats show nil as a blank. That is reported only where a figure is needed.
_BLANK_FOR_NIL = Unseen("0", HIDDEN_BY_FORMAT)


def cell_message(unseen: Unseen) -> str:
    return f"The cell was not read, because {unseen.reason}: show it if it counts, or clear it."


def column_message(column: int) -> str:
    return (
        f"Column {column_name(column)} was not read, because it is hidden: show it if it counts, "
        "or delete it."
    )


def rows_message(first: int, last: int) -> str:
    if first == last:
        return (
            f"Row {first + 1} was not read, because it is hidden or filtered out: show it if it "
            "counts, or delete it."
        )
    return (
        f"Rows {first + 1} to {last + 1} were not read, because they are hidden or filtered out: "
        "show them if they count, or delete them."
    )


def hidden_cells(
    sheet: Sheet, heading_row: int, columns: Mapping[str, int]
) -> dict[int, list[str]]:
    """For each row below the headings, the keys of the columns in which it has an unseen cell."""
    keys = {column: key for key, column in columns.items()}
    rows: dict[int, list[str]] = {}
    for (number, column), unseen in sheet.unseen.items():
        if number > heading_row and column in keys and unseen != _BLANK_FOR_NIL:
            rows.setdefault(number, []).append(keys[column])
    return rows


def hidden_columns(sheet: Sheet, heading_row: int) -> list[Finding]:
    first_rows: dict[int, int] = {}
    for (number, column), unseen in sheet.unseen.items():
        if number > heading_row and unseen.reason == HIDDEN_COLUMN:
            first_rows[column] = min(number, first_rows.get(column, number))
    return [
        Finding(WARNING, HIDDEN_FIGURE, column_message(column), sheet.place(number, column))
        for column, number in sorted(first_rows.items())
    ]


def _in_rows(sheet: Sheet, heading_row: int, columns: Mapping[str, int]) -> Iterator[Finding]:
    keys_by_row = hidden_cells(sheet, heading_row, columns)
    whole_rows = []
    for number, keys in sorted(keys_by_row.items()):
        if any(sheet.unseen[number, columns[key]].reason == HIDDEN_ROW for key in keys):
            whole_rows.append(number)
            continue
        for key in keys:
            message = cell_message(sheet.unseen[number, columns[key]])
            yield Finding(WARNING, HIDDEN_FIGURE, message, sheet.place(number, columns[key]), key)
    # Consecutive rows share a finding. Within such a run, row number less index is constant.
    for _, neighbours in groupby(enumerate(whole_rows), key=lambda pair: pair[1] - pair[0]):
        numbers = [number for _, number in neighbours]
        key = keys_by_row[numbers[0]][0]
        message = rows_message(numbers[0], numbers[-1])
        yield Finding(WARNING, HIDDEN_FIGURE, message, sheet.place(numbers[0], columns[key]), key)


def hidden_findings(sheet: Sheet, heading_row: int, columns: Mapping[str, int]) -> list[Finding]:
    """Hidden columns, and whatever is unseen in the columns that are read."""
    in_rows = _in_rows(sheet, heading_row, columns)
    findings = hidden_columns(sheet, heading_row)[:_MOST_LISTED]
    findings += islice(in_rows, _MOST_LISTED)
    unlisted = sum(1 for _ in in_rows)
    if unlisted:
        message = f"Nothing was read in {unlisted:,} more hidden places: show or delete them."
        findings.append(Finding(WARNING, HIDDEN_FIGURE, message, Place(sheet.file, sheet.name)))
    return findings
