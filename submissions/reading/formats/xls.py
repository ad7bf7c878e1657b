"""Excel 97-2003 workbooks."""

import io
from typing import Any

import xlrd

from submissions.reading.cells import Cell, Sheet, error_cell
from submissions.reading.formats.number_formats import with_format
from submissions.reading.formats.refusals import ENCRYPTED
from submissions.reading.limits import Budget


def _cell(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "an error"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        day: Cell = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return day
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return with_format(cell.value, (number_format and number_format.format_str) or "General")
    return str(cell.value)


def read_xls(data: bytes, file: str, budget: Budget) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise ENCRYPTED from error
        raise
    sheets = []
    for source in book.sheets():
        sheet = Sheet(file, source.name, hidden=bool(source.visibility))
        for number in range(0 if sheet.hidden else source.nrows):
            row = enumerate(source.row(number))
            if cells := {column: _cell(book, cell) for column, cell in row if cell.value != ""}:
                budget.fill(len(cells))
                sheet.rows[number] = cells
        sheet.fill_down((top, bottom - 1, left) for top, bottom, left, _ in source.merged_cells)
        sheets.append(sheet)
    return sheets
