"""The quick way through a large XLSX table.

calamine is ten times as fast as openpyxl, but turns error cells into blanks, hides number formats
and fills memory out to the farthest cell. Scanning the sheet's XML makes up for each.
"""

import io
import re
from typing import Any

from submissions.reading.cells import NO_RESULT, Sheet, error_cell
from submissions.reading.formats.number_formats import has_unit, with_format
from submissions.reading.limits import Budget

LARGE_SHEET_BYTES = 500_000
_MOST_PADDING = 4

_REFERENCE = rb'<c r="([A-Z]+)(\d+)"'
_FORMULA = re.compile(rb"<f[ >/](?:[^<]*</f>|[^<]*)(?:<v>([^<]*)</v>|(<v ?/>))?")


def check_filled_cells(xml: bytes, budget: Budget) -> int:
    """Refuse a sheet that is over the limit before spending a minute on parsing it."""
    budget.check_room(filled := xml.count(b"<v>") + xml.count(b"<is>"))
    return filled


def _is_plain(xml: bytes) -> bool:
    """Whether the patterns here will find every cell, and the cells are close together."""
    if xml.count(b"<c ") != xml.count(b'<c r="') or b"<c>" in xml:
        return False
    if re.search(rb'<c r="[A-Z][A-Z]', xml) or re.search(rb"<c r=[^>']*'", xml[:100_000]):
        return False
    merges = re.findall(rb'<mergeCell ref="[A-Z]+(\d+):[A-Z]+(\d+)"', xml)
    last_row = _position(xml, max(xml.rfind(b"<v>"), xml.rfind(b"<is>")))[0]
    return last_row < _MOST_PADDING * xml.count(b"<row ") and all(a == b for a, b in merges)


def _position(xml: bytes, inside: int) -> tuple[int, int, bytes]:
    """The row, column and opening tag of the cell that holds this offset."""
    start = xml.rfind(b"<c ", 0, inside)
    tag = xml[start : xml.find(b">", start)]
    reference: Any = re.match(_REFERENCE, tag)
    return int(reference[2]) - 1, reference[1][0] - 65, tag


def read_plain_sheet(
    sheet: Sheet,
    data: bytes,
    xml: bytes,
    filled: int,
    formats: list[str],
    never_calculated: bool,
    budget: Budget,
) -> bool:
    """Fill the sheet and return True, or return False where it needs the thorough reader."""
    if not filled or not _is_plain(xml) or has_unit(formats[0]):
        return False
    from python_calamine import CalamineWorkbook

    budget.fill(filled)
    table = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(sheet.name)
    rows: dict[int, Any] = dict(enumerate(table.to_python(skip_empty_area=False)))

    def put(row: int, column: int, cell: object) -> None:
        cells = rows.setdefault(row, [])
        cells += [""] * (column + 1 - len(cells))
        cells[column] = cell

    if styles := {b"%d" % n: code for n, code in enumerate(formats) if has_unit(code)}:
        styled = rb'<c r="([A-Z])(\d+)"(?: t="n")? s="(' + b"|".join(styles) + rb')"[^>/]*>'
        for letter, number, style in re.findall(styled, xml):
            cells, column = rows.get(int(number) - 1, ()), letter[0] - 65
            if column < len(cells) and type(cells[column]) in (int, float):
                cells[column] = with_format(cells[column], styles[style])
    for found in re.finditer(rb' t="e"[^<]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)', xml):
        put(*_position(xml, found.start())[:2], error_cell(found[1].decode()))
    for found in _FORMULA.finditer(xml):
        if not found[1] or (never_calculated and found[1] == b"0"):
            row, column, tag = _position(xml, found.start())
            if found[1] or b't="str"' not in tag or (found[1] is None and not found[2]):
                put(row, column, NO_RESULT)
    sheet.rows = rows
    return True
