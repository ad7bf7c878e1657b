"""The same rows, as each format stores them. A Percent is a fraction in a percentage format."""

import io
from typing import NamedTuple
from zipfile import ZipFile

import docx
import openpyxl
import xlwt
from odf import opendocument, table, text

from tests.figures import as_csv


class Percent(NamedTuple):
    shown: float

    def __str__(self):
        return f"{self.shown}%"


def _saved(save):
    save(buffer := io.BytesIO())
    return buffer.getvalue()


def xlsx(sheets, arrange=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row, 1):
                if isinstance(value, Percent):
                    sheet.cell(r, c, value.shown / 100).number_format = "0.00%"
                elif value != "":
                    sheet.cell(r, c, value)
    if arrange:
        arrange(book)
    return _saved(book.save)


def xls(sheets):
    book, percent = xlwt.Workbook(), xlwt.easyxf(num_format_str="0.00%")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.write(
                    r,
                    c,
                    *((value.shown / 100, percent) if isinstance(value, Percent) else (value,)),
                )
    return _saved(book.save)


def _ods_cell(value):
    if isinstance(value, Percent):
        cell = table.TableCell(valuetype="percentage", value=value.shown / 100)
    elif isinstance(value, str):
        cell = table.TableCell(valuetype="string") if value else table.TableCell()
    else:
        cell = table.TableCell(valuetype="float", value=value)
    cell.addElement(text.P(text=str(value)))
    return cell


def ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row or [""]:
                line.addElement(_ods_cell(value))
    return _saved(book.write)


def word(sheets):
    document = docx.Document()
    for name, rows in sheets.items():
        document.add_heading(name)
        grid = document.add_table(0, max(map(len, rows)))
        for row in rows:
            for cell, value in zip(grid.add_row().cells, row, strict=False):
                cell.text = str(value)
    return _saved(document.save)


def zipped(files):
    with ZipFile(buffer := io.BytesIO(), "w", 8) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def _text(encoding, delimiter):
    def write(sheets):
        files = {
            f"{name}.csv": as_csv(rows, encoding, delimiter=delimiter)
            for name, rows in sheets.items()
        }
        return zipped(files) if len(files) > 1 else next(iter(files.values()))

    return write


WRITERS = {
    "xlsx": xlsx,
    "xls": xls,
    "ods": ods,
    "docx": word,
    "csv": _text("utf-8", ","),
    "semicolons-1252": _text("cp1252", ";"),
    "tabs-utf16": _text("utf-16", "\t"),
}
