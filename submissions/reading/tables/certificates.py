"""Finding a rates and adjustments certificate in a report, and making it one plain table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from funds.names import fold
from submissions.findings import WARNING, Finding, Place, Refused
from submissions.reading.cells import Cell, Sheet, filled, label_of
from submissions.reading.tables.headed import SEARCHED_ROWS

NO_CERTIFICATE = Refused(
    "no-table",
    "No rates and adjustments certificate was found in this PDF: send a table with the headings "
    "Employer and Primary rate, as a spreadsheet if need be.",
)
_FINANCIAL_YEAR = re.compile(r"20\d\d ?[/–-] ?(20)?\d\d")


def pages_with_a_certificate(texts: Sequence[str]) -> list[int]:
    """Pages with its headings, and any that carry straight on with more rates."""
    pages: list[int] = []
    for index, text in enumerate(texts):
        lower = text.casefold()
        has_headings = "employer" in lower and "primary" in lower
        carries_on = index - 1 in pages
        if "%" in text and (has_headings or carries_on):
            pages.append(index)
    return pages


def _joined_headings(above: dict[int, Cell], years: dict[int, Cell]) -> dict[int, Cell]:
    """A heading such as "Secondary rate" covers a run of years, wherever over it it stands."""
    runs: list[list[int]] = []
    for column in sorted(years):
        if not runs or label_of(years[column]) <= label_of(years[runs[-1][-1]]):
            runs.append([])
        runs[-1].append(column)
    joined = dict(above)
    for run in runs:
        over_it = " ".join(dict.fromkeys(label_of(above[at]) for at in run if at in above))
        name, bracket, unit = over_it.partition("(")
        for column in run:
            joined[column] = f"{name.strip()} {label_of(years[column])} {bracket}{unit}".strip()
    return joined


def with_one_row_of_headings(sheet: Sheet) -> Sheet:
    """Where the years have a row of their own under the headings, join the two."""
    top = dict(islice(sheet.filled_rows(), SEARCHED_ROWS))
    for number, cells in top.items():
        years = {
            at: cell for at, cell in cells.items() if _FINANCIAL_YEAR.fullmatch(label_of(cell))
        }
        above = top.get(number - 1, {})
        spans = [label_of(above[at]).casefold() for at in years if at in above]
        if len(years) > 1 and any(span.startswith(("secondary", "total")) for span in spans):
            others = {at: cell for at, cell in cells.items() if at not in above and at not in years}
            headings = _joined_headings(above, years) | others
            return replace(sheet, rows={**sheet.rows, number - 1: {}, number: headings})
    return sheet


def _heading_row(sheet: Sheet) -> int | None:
    for number, cells in islice(sheet.filled_rows(), SEARCHED_ROWS):
        headings = [fold(label_of(cell)) for cell in cells.values()]
        is_named = any(each.startswith(("employer", "nameofemployer")) for each in headings)
        if is_named and any(each.startswith("primary") and len(each) < 45 for each in headings):
            return number
    return None


def _rows_of_a_table(sheet: Sheet, after: int) -> list[int]:
    """A line of words alone is a title or a heading between groups of employers."""
    return [
        number
        for number, cells in sheet.filled_rows()
        if number > after and (len(cells) > 1 or re.search("[%£]", label_of(*cells.values())))
    ]


def _append(whole: Sheet, part: Sheet, numbers: list[int]) -> None:
    for row, number in enumerate(numbers, len(whole.rows)):
        whole.rows[row] = part.rows[number]
        for column in filled(part.rows[number]):
            if (number, column) in part.positions:
                whole.positions[row, column] = part.positions[number, column]


def _headings_of(sheet: Sheet, number: int) -> dict[int, str]:
    return {at: fold(label_of(cell)) for at, cell in filled(sheet.rows[number]).items()}


def _pages_of(sheet: Sheet) -> list[int]:
    return [page for page, _ in sheet.positions.values()]


def _could_carry_on(whole: Sheet, part: Sheet) -> bool:
    """Whether it starts where the certificate has got to, and its rows have rates."""
    rows = [list(map(label_of, cells.values())) for _, cells in part.filled_rows()]
    with_rates = [row for row in rows if len(row) > 2 and any("%" in text for text in row)]
    is_next = min(_pages_of(part), default=0) - max(_pages_of(whole), default=0) in (0, 1)
    return is_next and 2 * len(with_rates) > len(rows)


def _width(sheet: Sheet) -> int:
    return max(max(cells) for _, cells in sheet.filled_rows()) + 1


def as_one_table(sheets: Sequence[Sheet]) -> tuple[list[Sheet], list[Finding]]:
    """The certificate's pages joined. A table with other headings is left as a second one."""
    tables: list[Sheet] = []
    findings = []
    for sheet in sheets:
        number = _heading_row(sheet)
        if number is not None:
            if not tables or _headings_of(sheet, number) != _headings_of(tables[-1], 0):
                tables.append(Sheet(sheet.file, sheet.name))
                _append(tables[-1], sheet, [number])
            _append(tables[-1], sheet, _rows_of_a_table(sheet, number))
        elif tables and _could_carry_on(tables[-1], sheet):
            if _width(sheet) == _width(tables[-1]):
                _append(tables[-1], sheet, _rows_of_a_table(sheet, -1))
                continue
            message = (
                f"{sheet.name} may be more of the certificate, but its columns differ, so it was "
                "not read: check that, and send a spreadsheet if it is."
            )
            findings.append(
                Finding(WARNING, "unread-table", message, Place(sheet.file, sheet.name))
            )
    if not tables:
        raise NO_CERTIFICATE
    return tables, findings
