"""Reading the report's files back, as their users' programs would."""

import csv
import io
import json
import zipfile
from functools import lru_cache

import docx
import openpyxl
import pypdf
from python_calamine import CalamineWorkbook

from tests.world import body


def fetch(client, address):
    response = client.get(address, follow=True)
    if not response.streaming:
        response = client.get(response["Refresh"].partition("url=")[2])
    return body(response)


def sheets(data):
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def flag_rows(format, data):
    if format == "csv":
        return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
    if format == "json":
        table = next(table for table in json.loads(data)["tables"] if table["name"] == "Flags")
        headings, rows = table["columns"], table["rows"]
    else:
        headings, *rows = sheets(data)["Flags"]
    return [dict(zip(headings, row, strict=True)) for row in rows]


@lru_cache(maxsize=8)
def _pdf_pages(data):
    pages = pypdf.PdfReader(io.BytesIO(data)).pages
    return tuple(" ".join(page.extract_text().split()) for page in pages)


def pdf_pages(data):
    return list(_pdf_pages(data))


def word_tables(data):
    tables = docx.Document(io.BytesIO(data)).tables
    return [[[cell.text for cell in row.cells] for row in table.rows] for table in tables]


def all_text(format, data):
    if format == "pdf":
        return " ".join(pdf_pages(data))
    if format == "docx":
        paragraphs = [paragraph.text for paragraph in docx.Document(io.BytesIO(data)).paragraphs]
        cells = [cell for table in word_tables(data) for row in table for cell in row]
        return " ".join(paragraphs + cells)
    if format in ("xlsx", "ods"):
        return " ".join(str(cell) for rows in sheets(data).values() for row in rows for cell in row)
    if format == "json":
        return json.dumps(json.loads(data), ensure_ascii=False).replace('\\"', '"')
    return " ".join(cell for row in flag_rows(format, data) for cell in row.values())


def has_formula(format, data):
    if format == "ods":
        return b"table:formula" in zipfile.ZipFile(io.BytesIO(data)).read("content.xml")
    if format == "xlsx":
        book = openpyxl.load_workbook(io.BytesIO(data))
        return any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    if format == "csv":
        return any(cell.startswith("=") for row in flag_rows(format, data) for cell in row.values())
    return False
