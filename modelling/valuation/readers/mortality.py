"""A table of mortality: a plain one, or the Office for National Statistics' life tables."""

import re
from itertools import islice
from typing import Any

from submissions.findings import ERROR, Refused
from submissions.reading.cells import Cell, Sheet, label_of
from submissions.reading.formats import read_sheets
from submissions.reading.limits import Budget
from submissions.reading.tables.headed import Table, find_table
from submissions.reading.tables.hidden import hidden_findings
from submissions.spec.items import Kind

_KINDS = {
    "age": Kind("count", (0, 130)),
    "male": Kind("other", (0, 1)),
    "female": Kind("other", (0, 1)),
}
_HEADINGS = {"age": ["x"], "male": ["males", "men"], "female": ["females", "women"]}
_OLD_ENOUGH = 100


def _life_table(sheet: Sheet) -> Table | None:
    """The published layout: two columns headed qx, under Males and Females."""
    title_columns: dict[str, int] = {}
    for number, cells in islice(sheet.filled_rows(), 20):
        words = {column: label_of(cell).casefold() for column, cell in cells.items()}
        for column, text in words.items():
            title = re.fullmatch(r"(?:.*, )?(male|female)s", text)
            if title:
                title_columns[title[1]] = column
        rate_columns = [column for column, text in words.items() if text == "qx"]
        if len(rate_columns) == len(title_columns) == 2:
            sexes_from_left = sorted(title_columns, key=title_columns.__getitem__)
            columns = {"age": min(words), **dict(zip(sexes_from_left, rate_columns, strict=True))}
            return Table(sheet, number, columns)
    return None


def _refuse_hidden_figures(table: Table) -> None:
    for hidden in hidden_findings(table.sheet, table.heading_row, table.columns):
        # A hidden column is not one of the three that were found, so it does no harm.
        if hidden.item:
            raise Refused(hidden.code, f"The mortality table, at {hidden.place}: {hidden.message}")


def _read_row(table: Table, number: int, record: dict[str, Cell]) -> list[Any]:
    """The age and both rates, with None for any that is missing."""
    row = [
        table.read(number, key, record[key], kind).value if key in record else None
        for key, kind in _KINDS.items()
    ]
    for finding in table.findings:
        if finding.severity == ERROR:
            raise Refused(
                finding.code, f"The mortality table, at {finding.place}: {finding.message}"
            )
    return row


def _read_rows(table: Table, has_footnotes: bool) -> list[list[Any]]:
    """A row for every age from the first."""
    rows: list[list[Any]] = []
    next_age = None
    for number, record in table.records():
        if has_footnotes and rows and len(record) == 1:
            continue
        row = _read_row(table, number, record)
        if None in row or next_age not in (None, row[0]):
            age = "its first age" if next_age is None else f"age {next_age:.0f}"
            place = table.sheet.place(number, table.columns["age"])
            raise Refused(
                "gap", f"The mortality table misses {age}, at {place}: give both its rates."
            )
        rows.append(row)
        next_age = row[0] + 1
    return rows


def _is_long_enough(rows: list[list[Any]]) -> bool:
    if not rows:
        return False
    last_age, *last_rates = rows[-1]
    return bool(last_age >= _OLD_ENOUGH or min(last_rates) >= 1)


def _middle_year(sheet_name: str) -> int | None:
    """Of a name such as 2018-2020."""
    years = [int(year) for year in re.findall(r"\b(?:19|20)\d\d\b", sheet_name)]
    return sum(years) // len(years) if years else None


def read_mortality(data: bytes, file: str, sheet: str = "") -> dict[str, Any]:
    """Of many life tables, the latest is taken unless one is named."""
    sheets = [each for each in read_sheets(data, file, Budget()) if sheet in ("", each.name)]
    if not sheets:
        raise Refused("no-table", f"The mortality table has no sheet called “{sheet[:40]}”.")
    published = [table for table in map(_life_table, sheets) if table]
    if published:
        table = max(published, key=lambda each: each.sheet.name)
        year = _middle_year(table.sheet.name)
        source = f"{file}, sheet {table.sheet.name}"
    else:
        table = find_table(sheets, _HEADINGS, list(_HEADINGS))
        year = None
        source = file
    _refuse_hidden_figures(table)
    rows = _read_rows(table, has_footnotes=bool(published))
    if not _is_long_enough(rows):
        raise Refused(
            "gap", f"The mortality table must go on to age {_OLD_ENOUGH}, or to a rate of 1."
        )
    ages, male, female = zip(*rows, strict=True)
    return {
        "youngest": int(ages[0]),
        "male": list(male),
        "female": list(female),
        "year": year,
        "source": source,
    }
