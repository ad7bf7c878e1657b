"""A table of mortality rates: a plain one, or the ONS's national life tables as published."""

import re
from itertools import islice
from typing import Any

from submissions.findings import ERROR, Refused
from submissions.reading.cells import Sheet, label_of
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
    """Two columns headed qx, under Males and Females."""
    sexes: dict[str, int] = {}
    for number, cells in islice(sheet.filled_rows(), 20):
        words = {column: label_of(cell).casefold() for column, cell in cells.items()}
        named = {
            column: re.fullmatch(r"(?:.*, )?(male|female)s", text) for column, text in words.items()
        }
        sexes |= {found[1]: column for column, found in named.items() if found}
        if (
            len(rates := [column for column, word in words.items() if word == "qx"])
            == 2
            == len(sexes)
        ):
            return Table(
                sheet,
                number,
                {"age": min(words)}
                | dict(zip(sorted(sexes, key=sexes.__getitem__), rates, strict=True)),
            )
    return None


def read_mortality(data: bytes, file: str, sheet: str = "") -> dict[str, Any]:
    """Of many life tables, the latest is taken unless one is named."""
    sheets = [s for s in read_sheets(data, file, Budget()) if sheet in ("", s.name)]
    if not sheets:
        raise Refused("no-table", f"The mortality table has no sheet called “{sheet[:40]}”.")
    published = [table for each in sheets if (table := _life_table(each))]
    table = (
        max(published, key=lambda t: t.sheet.name)
        if published
        else find_table(sheets, _HEADINGS, list(_HEADINGS))
    )
    for hidden in hidden_findings(table.sheet, table.heading_row, table.columns):
        # A hidden column is not one of the three that were found, so it does no harm.
        if hidden.item:
            raise Refused(hidden.code, f"The mortality table, at {hidden.place}: {hidden.message}")
    rows: list[list[Any]] = []
    for number, record in table.records():
        if published and len(record) == 1 and rows:
            continue  # A footnote.
        rows.append(
            [
                table.read(number, k, record[k], kind).value if k in record else None
                for k, kind in _KINDS.items()
            ]
        )
        place = table.sheet.place(number, table.columns["age"])
        if errors := [finding for finding in table.findings if finding.severity == ERROR]:
            raise Refused(
                errors[0].code, f"The mortality table, at {errors[0].place}: {errors[0].message}"
            )
        if None in rows[-1] or rows[-1][0] != rows[0][0] + len(rows) - 1:
            age = "its first age" if len(rows) == 1 else f"age {rows[0][0] + len(rows) - 1:.0f}"
            raise Refused(
                "gap", f"The mortality table misses {age}, at {place}: give both its rates."
            )
    if not rows or (rows[-1][0] < _OLD_ENOUGH and min(rows[-1][1:]) < 1):
        raise Refused(
            "gap", f"The mortality table must go on to age {_OLD_ENOUGH}, or to a rate of 1."
        )
    ages, male, female = zip(*rows, strict=True)
    years = (
        [int(year) for year in re.findall(r"\b(?:19|20)\d\d\b", table.sheet.name)]
        if published
        else []
    )
    source = f"{file}, sheet {table.sheet.name}" if published else file
    middle = sum(years) // len(years) if years else None
    return {
        "youngest": int(ages[0]),
        "male": list(male),
        "female": list(female),
        "year": middle,
        "source": source,
    }
