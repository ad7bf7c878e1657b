"""The user's own file, handed back with each finding marked on its cell."""

import io
import re
import warnings
from collections import defaultdict
from contextlib import suppress
from pathlib import PurePosixPath
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from core.exhibits.spreadsheets.workbook import HEADING, WRAPPED, Book, fit_row, new_book
from submissions.findings import Finding, Refused, has_errors
from submissions.reading.cells import Cell, Formatted, Sheet, text_of
from submissions.reading.formats import format_of, read_sheets_or_pages, unzip
from submissions.reading.limits import Budget

# The findings on each cell, by the sheet's name and the cell's address.
Marks = dict[tuple[str, str], list[Finding]]
_LAST_ROW, _LAST_COLUMN = 1_048_575, 16_383
_LISTING_WIDTHS = (12, 30, 110)


def _fill(findings: list[Finding]) -> str:
    return "F6D7D2" if has_errors(findings) else "FFF2B3"


def _comment(findings: list[Finding]) -> str:
    return "\n\n".join(f"{each.severity.capitalize()}: {each.message}" for each in findings)


def _keeping_spaces(workbook: bytes) -> bytes:
    """openpyxl does not protect a run of text that is only a space, and so it is dropped."""
    source, buffer = ZipFile(io.BytesIO(workbook)), io.BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as copy:
        for name in source.namelist():
            part = source.read(name)
            if name.startswith("xl/") and name.endswith(".xml"):
                part = re.sub(rb"<t>(?=(?:\s|&#13;)+</t>)", b'<t xml:space="preserve">', part)
            copy.writestr(name, part)
    return buffer.getvalue()


def _shown_at(sheet: Any, address: str) -> Any:
    """A cell under a merge cannot be marked, so the merged cell stands for it."""
    for merge in sheet.merged_cells.ranges:
        if address in merge:
            return sheet.cell(merge.min_row, merge.min_col)
    return sheet[address]


def _mark_workbook(data: bytes, marks: Marks, macros: bool) -> bytes:
    from openpyxl import load_workbook
    from openpyxl.comments import Comment
    from openpyxl.styles import PatternFill

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book: Any = load_workbook(io.BytesIO(data), keep_vba=macros, rich_text=True)
    by_cell: dict[Any, list[Finding]] = defaultdict(list)
    for (sheet, address), findings in marks.items():
        by_cell[_shown_at(book[sheet], address)] += findings
    for cell, findings in by_cell.items():
        text = _comment(findings)
        if cell.comment:
            text = f"{cell.comment.text}\n\n{text}"
        cell.fill = PatternFill("solid", start_color=_fill(findings))
        cell.comment = Comment(text, "Section 13", height=160, width=360)
    buffer = io.BytesIO()
    book.save(buffer)
    return _keeping_spaces(buffer.getvalue())


def _tab_name(sheet: Sheet, number: int) -> str:
    return f"{number} " + re.sub(r"[\[\]:*?/\\']", " ", sheet.name or "Table")[:26].strip()


def _copied_value(cell: Cell) -> object:
    """A number stays a number, unless its format changes how it reads. Anything else is text."""
    if isinstance(cell, Formatted) and text_of(cell) == text_of(cell.number):
        cell = cell.number
    if type(cell) in (int, float):
        return cell
    return text_of(cell)


def _copy_sheet(book: Book, sheet: Sheet, number: int, marks: Marks) -> None:
    copy = book.sheet(_tab_name(sheet, number), 50, 30, 18, 18)
    for row, cells in sheet.filled_rows():
        for column, cell in cells.items():
            if row > _LAST_ROW or column > _LAST_COLUMN:
                continue
            style = None
            findings = marks.get((sheet.name, sheet.place(row, column).cell))
            if findings:
                style = book.style({"bg_color": f"#{_fill(findings)}"})
            copy.write(row, column, _copied_value(cell), style)
    for (name, address), findings in marks.items():
        if name == sheet.name:
            copy.write_comment(address, _comment(findings), {"width": 360, "height": 160})


def _list_findings(book: Book, findings: list[Finding]) -> None:
    listing = book.sheet("Findings", *_LISTING_WIDTHS)
    listing.write_row(0, 0, ["Severity", "Where", "What to do"], book.style(HEADING))
    for row, finding in enumerate(findings, 1):
        texts = [finding.severity, str(finding.place), finding.message]
        listing.write_row(row, 0, texts, book.style(WRAPPED))
        fit_row(listing, row, texts, _LISTING_WIDTHS)


def _mark_copy(sheets: list[Sheet], marks: Marks, findings: list[Finding]) -> bytes:
    visible = [sheet for sheet in sheets if not sheet.hidden]
    with new_book() as book:
        for number, sheet in enumerate(visible, 1):
            _copy_sheet(book, sheet, number, marks)
        _list_findings(book, findings)
    return book.data


def _mark(data: bytes, file: str, findings: list[Finding], in_place: bool) -> tuple[str, bytes]:
    marks: Marks = defaultdict(list)
    for finding in findings:
        if finding.place.cell:
            marks[finding.place.sheet, finding.place.cell].append(finding)
    path = PurePosixPath(file)
    # A PDF has no cells to mark, so it gets the list of findings alone.
    sheets: list[Sheet] = []
    if format_of(data) != "pdf":
        sheets = read_sheets_or_pages(data, file, Budget(), lambda pages: ())
    if in_place and format_of(data) == "xlsx":
        macros = b"xl/vbaProject.bin" in data
        extension = "xlsm" if macros else "xlsx"
        # openpyxl cannot load and save every workbook that can be read.
        with suppress(Exception):
            return f"{path.stem}-marked.{extension}", _mark_workbook(data, marks, macros)
    return f"{path.stem}-marked.xlsx", _mark_copy(sheets, marks, findings)


def mark(
    data: bytes, file: str, findings: list[Finding], in_place: bool = True
) -> tuple[str, bytes]:
    """The marked file's name and contents.

    With `in_place`, an XLSX is marked as it stands. Any other file gets a copy of its tables.
    """
    if format_of(data) != "zip":
        in_file = [finding for finding in findings if finding.place.file in ("", file)]
        return _mark(data, file, in_file, in_place)
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for number, (name, content) in enumerate(unzip(data, Budget()), 1):
            in_file = [finding for finding in findings if finding.place.file == name]
            if content and in_file:
                with suppress(Refused):
                    marked_name, marked = _mark(content, name, in_file, in_place)
                    archive.writestr(f"{number} {marked_name}", marked)
    return f"{PurePosixPath(file).stem}-marked.zip", buffer.getvalue()
