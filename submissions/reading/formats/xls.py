"""Excel 97-2003 workbooks."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from submissions.reading.cells import Cell, Sheet, error_cell
from submissions.reading.formats.appearance import Font, Run, Style
from submissions.reading.formats.layout import (
    LEAST_HEIGHT_IN_POINTS,
    LEAST_WIDTH_IN_CHARACTERS,
    Layout,
    Merge,
)
from submissions.reading.formats.refusals import ENCRYPTED
from submissions.reading.limits import Budget

_WHITE = (255, 255, 255)
_NO_FILL, _SOLID_FILL = 0, 1
_UNITS_IN_A_POINT = 20
_UNITS_IN_A_CHARACTER = 256


def _font(book: Any, index: int) -> Font:
    if index >= len(book.font_list):
        return Font()
    font = book.font_list[index]
    return Font(gone=bool(font.struck_out), raised=bool(font.escapement))


def _blends_in(book: Any, record: Any) -> bool:
    if record.font_index >= len(book.font_list):
        return False
    colour = book.colour_map.get(book.font_list[record.font_index].colour_index)
    fill = record.background
    backgrounds = {_NO_FILL: _WHITE, _SOLID_FILL: book.colour_map.get(fill.pattern_colour_index)}
    return colour is not None and colour == backgrounds.get(fill.fill_pattern)


def _style(book: Any, record: Any) -> Style:
    number_format = book.format_map.get(record.format_key)
    code = (number_format and number_format.format_str) or "General"
    return Style(code, _font(book, record.font_index), _blends_in(book, record))


def _stored(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "an error"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        day: Cell = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return day
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return float(cell.value)
    return str(cell.value)


def _runs(book: Any, text: str, changes: list[tuple[int, int]]) -> list[Run]:
    """`changes` has the offset at which each font starts, and that font's number."""
    runs = [Run(text[: changes[0][0]])]
    for (start, font), (end, _) in pairwise([*changes, (len(text), 0)]):
        runs.append(Run(text[start:end], _font(book, font)))
    return runs


def _layout(source: Any) -> Layout:
    layout = Layout()
    for number, row in source.rowinfo_map.items():
        is_shut = row.height_mismatch and row.height < LEAST_HEIGHT_IN_POINTS * _UNITS_IN_A_POINT
        if row.hidden or is_shut:
            layout.hidden_rows.add(number)
    for number, column in source.colinfo_map.items():
        if column.hidden or column.width < LEAST_WIDTH_IN_CHARACTERS * _UNITS_IN_A_CHARACTER:
            layout.hidden_columns.add(number)
    for top, bottom, left, right in source.merged_cells:
        layout.merges.append(Merge(range(top, bottom), range(left, right)))
    return layout


def _read_cells(sheet: Sheet, source: Any, styles: dict[int, Style], budget: Budget) -> None:
    for number in range(source.nrows):
        for column, cell in enumerate(source.row(number)):
            if cell.value == "":
                continue
            budget.fill(1)
            style = styles.get(cell.xf_index, Style())
            changes = source.rich_text_runlist_map.get((number, column))
            if changes:
                sheet.put(number, column, style.show_runs(_runs(source.book, cell.value, changes)))
            else:
                sheet.put(number, column, style.show(_stored(source.book, cell)))


def read_xls(data: bytes, file: str, budget: Budget) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise ENCRYPTED from error
        raise
    styles = {number: _style(book, record) for number, record in enumerate(book.xf_list)}
    sheets = []
    for source in book.sheets():
        sheet = Sheet(file, source.name, hidden=bool(source.visibility))
        if not sheet.hidden:
            _read_cells(sheet, source, styles, budget)
            _layout(source).apply(sheet)
        sheets.append(sheet)
    return sheets
