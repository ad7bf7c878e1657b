"""Parts of a file that was read, to show beside its figures."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from submissions.findings import Place, Refused
from submissions.reading.cells import Sheet, column_name, text_of
from submissions.reading.formats import format_of, read_sheets_or_pages, unzip
from submissions.reading.limits import Budget

_MOST_ROWS = 120
_MOST_COLUMNS = 7
_HEADING_ROWS = 3
_LONGEST_TEXT = 120


class Excerpt(NamedTuple):
    """Some of a sheet's cells. A row is its number, and the address and text of each cell."""

    columns: list[str]
    rows: list[tuple[int, list[tuple[str, str]]]]


def file_within(data: bytes, name: str) -> bytes:
    """The upload itself, or this file of it if it is a zip."""
    if format_of(data) != "zip":
        return data
    content = dict(unzip(data, Budget())).get(name)
    if content is None:
        raise Refused("no-file", "The zip has no such file.")
    return content


def picture_of_page(data: bytes, name: str, number: int) -> bytes:
    from submissions.reading.formats.pdf.pictures import draw_page

    return draw_page(file_within(data, name), number)


def _row_and_column(address: str) -> tuple[int, int]:
    letters, digits = re.findall(r"[A-Z]+|\d+", address)
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(digits) - 1, column - 1


def _excerpt(sheet: Sheet, addresses: list[str]) -> Excerpt:
    marked = [_row_and_column(address) for address in addresses]
    filled = dict(sheet.filled_rows())
    near = {row + step for row, _ in marked for step in (-1, 0, 1)}
    near.update(list(filled)[:_HEADING_ROWS])
    rows = sorted(near.intersection(filled))[:_MOST_ROWS]
    # The marked columns come first, then those on the left, which hold the labels.
    used = sorted({column for row in rows for column in filled[row]})
    wanted = dict.fromkeys([*(column for _, column in marked), *used])
    columns = sorted(list(wanted)[:_MOST_COLUMNS])

    def shown(row: int, column: int) -> tuple[str, str]:
        return sheet.place(row, column).cell, text_of(filled[row].get(column, ""))[:_LONGEST_TEXT]

    return Excerpt(
        [column_name(column) for column in columns],
        [(row + 1, [shown(row, column) for column in columns]) for row in rows],
    )


def cells_around(data: bytes, name: str, places: Sequence[Place]) -> dict[str, Excerpt]:
    """An excerpt of each sheet that has any of the places, which are all cells of this file."""
    sheets = read_sheets_or_pages(file_within(data, name), name, Budget(), lambda pages: ())
    excerpts = {}
    for sheet in sheets:
        addresses = [place.cell for place in places if place.sheet == sheet.name]
        if addresses:
            excerpts[sheet.name] = _excerpt(sheet, addresses)
    return excerpts
