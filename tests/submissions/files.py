"""The same rows, as each format stores them. A Percent is a fraction in a percentage format."""

import io
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import docx
import odfdo
import openpyxl
import xlwt

from tests.figures import as_csv


class Percent(NamedTuple):
    shown: float

    def __str__(self):
        return f"{self.shown}%"


def saved(save):
    """The bytes that `save` writes to the file that it is given."""
    buffer = io.BytesIO()
    save(buffer)
    return buffer.getvalue()


def xlsx(sheets, arrange=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                if isinstance(value, Percent):
                    sheet.cell(number, column, value.shown / 100).number_format = "0.00%"
                elif value != "":
                    sheet.cell(number, column, value)
    if arrange:
        arrange(book)
    return saved(book.save)


def xls(sheets):
    book = xlwt.Workbook()
    percent = xlwt.easyxf(num_format_str="0.00%")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                if isinstance(value, Percent):
                    sheet.write(number, column, value.shown / 100, percent)
                else:
                    sheet.write(number, column, value)
    return saved(book.save)


def _ods_cell(value):
    cell = odfdo.Cell()
    if isinstance(value, Percent):
        cell.set_attribute("office:value-type", "percentage")
        cell.set_attribute("office:value", str(value.shown / 100))
    elif not isinstance(value, str):
        cell.set_attribute("office:value-type", "float")
        cell.set_attribute("office:value", str(value))
    elif value:
        cell.set_attribute("office:value-type", "string")
    paragraph = odfdo.Paragraph()
    paragraph.text = str(value)
    cell.append(paragraph)
    return cell


def ods(sheets):
    book = odfdo.Document("spreadsheet")
    book.body.clear()
    for name, rows in sheets.items():
        sheet = odfdo.Table(name)
        for row in rows:
            line = odfdo.Row()
            line.extend_cells([_ods_cell(value) for value in row or [""]])
            sheet.append_row(line, clone=False)
        book.body.append(sheet)
    return saved(book.save)


def word(sheets):
    document = docx.Document()
    for name, rows in sheets.items():
        document.add_heading(name)
        grid = document.add_table(0, max(map(len, rows)))
        for row in rows:
            for cell, value in zip(grid.add_row().cells, row, strict=False):
                cell.text = str(value)
    return saved(document.save)


def zipped(files):
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def _text(encoding, delimiter):
    def write(sheets):
        files = {
            f"{name}.csv": as_csv(rows, encoding, delimiter=delimiter)
            for name, rows in sheets.items()
        }
        if len(files) > 1:
            return zipped(files)
        return next(iter(files.values()))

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
