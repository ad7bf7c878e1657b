"""The quick way through a large XLSX table.

calamine is many times as fast as reading cell by cell, but turns error cells into blanks, knows
nothing of formats, fonts or hidden rows, and fills memory out to the farthest cell. Scanning the
sheet's XML finds the few cells where that matters.
"""

import io
import re
from collections.abc import Iterator, Mapping
from typing import Any

from submissions.reading.cells import Sheet, Unseen
from submissions.reading.formats.appearance import Style
from submissions.reading.formats.layout import LEAST_HEIGHT_IN_POINTS
from submissions.reading.limits import Budget

LARGE_SHEET_BYTES = 500_000
_MOST_PADDING = 4

_REFERENCE = re.compile(rb'<c r="[A-Z](\d+)"')
_FORMULA = re.compile(rb"<f[ >/](?:[^<]*</f>|[^<]*)(?:<v>([^<]*)</v>)?")
_SHARED_STRING = re.compile(rb' t="s"[^<]*<v>(\d+)')
# An error, and the two kinds of unusual text. Three plain searches are quicker than one for all.
_ALWAYS_UNUSUAL = (rb' t="e"', rb"<r>", rb"_x[0-9A-Fa-f]{4}_")
_HIDES_A_ROW = (rb' hidden="[1t]', rb' ht="[0-%d][."]' % (LEAST_HEIGHT_IN_POINTS - 1))


def check_filled_cells(xml: bytes, budget: Budget) -> int:
    """Refuse a sheet that is over the limit before spending a minute on parsing it."""
    filled = xml.count(b"<v>") + xml.count(b"<is>")
    budget.check_room(filled)
    return filled


def has_unusual_text(xml: bytes) -> bool:
    """Text in several fonts, or perhaps with an escape such as _x000D_."""
    return b"<r>" in xml or b":r>" in xml or b"_x" in xml


def _cell_around(xml: bytes, offset: int) -> tuple[int, bytes]:
    """The row's number, counting from 1, and the XML of the cell that holds this offset."""
    start = xml.rfind(b"<c ", 0, offset + len(b"<c "))
    reference: Any = _REFERENCE.match(xml, start)
    tag_end = xml.index(b">", start) + 1
    if xml[start:tag_end].endswith(b"/>"):
        return int(reference[1]), xml[start:tag_end]
    return int(reference[1]), xml[start : xml.index(b"</c>", start) + len(b"</c>")]


def is_compact(xml: bytes) -> bool:
    """Whether the patterns here will find every cell, and the cells are close together."""
    rows = xml.count(b"<row ")
    if xml.count(b"<c ") != xml.count(b'<c r="') or b"<c>" in xml or rows != xml.count(b'<row r="'):
        return False
    if re.search(rb'<c r="[A-Z][A-Z]', xml) or re.search(rb"<c r=[^>']*'", xml[:100_000]):
        return False
    last_row, _ = _cell_around(xml, max(xml.rfind(b"<v>"), xml.rfind(b"<is>")))
    return last_row <= _MOST_PADDING * rows


def read_values(sheet: Sheet, data: bytes) -> bool:
    """Fill the sheet with what is stored, unless calamine cannot open the workbook."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        table = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(sheet.name)
    except CalamineError:
        return False
    rows: list[Any] = table.to_python(skip_empty_area=False)
    sheet.rows = dict(enumerate(rows))
    return True


def apply_styles(sheet: Sheet, xml: bytes, styles: Mapping[str, Style]) -> None:
    """`styles` are those that change what is seen, by their numbers."""
    if not styles:
        return
    by_number = {number.encode(): style for number, style in styles.items()}
    styled = rb'<c r="([A-Z])(\d+)"(?: t="\w+")? s="(' + b"|".join(by_number) + rb')"[^>/]*>'
    for match in re.finditer(styled, xml):
        row, column = int(match[2]) - 1, match[1][0] - ord("A")
        cells: Any = sheet.rows.get(row, ())
        if column < len(cells):
            shown = by_number[match[3]].show(cells[column])
            if isinstance(shown, Unseen):
                sheet.unseen[row, column] = shown
                shown = ""
            cells[column] = shown


def _offsets(patterns: tuple[bytes, ...], xml: bytes, start: int, end: int) -> Iterator[int]:
    for pattern in patterns:
        for match in re.compile(pattern).finditer(xml, start, end):
            yield match.start()


def unusual_part(xml: bytes, unusual_strings: set[int], never_calculated: bool) -> bytes:
    """The sheet's XML with only its layout, and the cells that calamine may have misread."""
    start, end = xml.index(b"<row "), xml.rindex(b"</sheetData>")
    offsets = list(_offsets(_ALWAYS_UNUSUAL, xml, start, end))
    for formula in _FORMULA.finditer(xml, start, end):
        if not formula[1] or (never_calculated and formula[1] == b"0"):
            offsets.append(formula.start())
    if unusual_strings:
        shared = _SHARED_STRING.finditer(xml, start, end)
        offsets += [match.start() for match in shared if int(match[1]) in unusual_strings]
    rows = [b'<row r="%d">%s</row>' % _cell_around(xml, offset) for offset in offsets]
    for offset in _offsets(_HIDES_A_ROW, xml, start, end):
        tag = xml[xml.rfind(b"<", 0, offset) : xml.index(b">", offset)]
        rows.append(tag.removesuffix(b"/") + b"/>")
    return b"".join([xml[:start], *dict.fromkeys(rows), xml[end:]])
