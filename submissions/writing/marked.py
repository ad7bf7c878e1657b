"""The user's own file, handed back with each finding marked on its cell."""

import io
import re
import warnings
from collections import defaultdict
from contextlib import suppress
from pathlib import PurePosixPath
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from core.exhibits.spreadsheets.workbook import HEADING, WRAPPED, fit_row, new_book
from submissions.findings import ERROR, Finding, Refused, has_errors
from submissions.reading.cells import Formatted, Sheet, text_of
from submissions.reading.formats import format_of, read_sheets_or_pages, unzip
from submissions.reading.limits import Budget

Marks = dict[tuple[str, str], list[Finding]]
_LAST_ROW, _LAST_COLUMN = 1_048_575, 16_383
_LISTING_WIDTHS = (12, 30, 110)


def _fill(findings: list[Finding]) -> str:
    return "F6D7D2" if has_errors(findings) else "FFF2B3"


def _comment(findings: list[Finding]) -> str:
    return "\n\n".join(
        f"{'Error' if f.severity == ERROR else 'Warning'}: {f.message}" for f in findings
    )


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
        own = f"{cell.comment.text}\n\n" if cell.comment else ""
        cell.fill = PatternFill("solid", start_color=_fill(findings))
        cell.comment = Comment(own + _comment(findings), "Section 13", height=160, width=360)
    book.save(buffer := io.BytesIO())
    return _keeping_spaces(buffer.getvalue())


def _tab_name(sheet: Sheet, number: int) -> str:
    return f"{number} " + re.sub(r"[\[\]:*?/\\']", " ", sheet.name or "Table")[:26].strip()


def _mark_copy(sheets: list[Sheet], marks: Marks, findings: list[Finding]) -> bytes:
    with new_book() as book:
        for number, sheet in enumerate((s for s in sheets if not s.hidden), 1):
            copy = book.sheet(_tab_name(sheet, number), 50, 30, 18, 18)
            for row, cells in sheet.filled_rows():
                for column, cell in cells.items():
                    plain = (
                        cell.number
                        if isinstance(cell, Formatted) and text_of(cell) == text_of(cell.number)
                        else cell
                    )
                    value = plain if type(plain) in (int, float) else text_of(cell)
                    here = marks.get((sheet.name, sheet.place(row, column).cell))
                    if row <= _LAST_ROW and column <= _LAST_COLUMN:
                        copy.write(
                            row, column, value, here and book.style({"bg_color": f"#{_fill(here)}"})
                        )
            for (name, address), here in marks.items():
                if name == sheet.name:
                    copy.write_comment(address, _comment(here), {"width": 360, "height": 160})
        listing = book.sheet("Findings", *_LISTING_WIDTHS)
        listing.write_row(0, 0, ["Severity", "Where", "What to do"], book.style(HEADING))
        for row, finding in enumerate(findings, 1):
            texts = [finding.severity, str(finding.place), finding.message]
            listing.write_row(row, 0, texts, book.style(WRAPPED))
            fit_row(listing, row, texts, _LISTING_WIDTHS)
    return book.data


def _mark(data: bytes, file: str, findings: list[Finding], own: bool) -> tuple[str, bytes]:
    marks: Marks = defaultdict(list)
    for finding in findings:
        if finding.place.cell:
            marks[finding.place.sheet, finding.place.cell].append(finding)
    path = PurePosixPath(file)
    # A PDF has no cells to mark, so it gets the list of findings alone.
    is_pdf = format_of(data) == "pdf"
    sheets = [] if is_pdf else read_sheets_or_pages(data, file, Budget(), lambda pages: ())
    if own and format_of(data) == "xlsx":
        macros = b"xl/vbaProject.bin" in data
        # openpyxl cannot load and save every workbook that can be read.
        with suppress(Exception):
            return f"{path.stem}-marked.xls{'m' if macros else 'x'}", _mark_workbook(
                data, marks, macros
            )
    return f"{path.stem}-marked.xlsx", _mark_copy(sheets, marks, findings)


def mark(data: bytes, file: str, findings: list[Finding], own: bool = True) -> tuple[str, bytes]:
    """A name and contents. Without `own`, even an XLSX gets only a copy of its tables."""
    if format_of(data) != "zip":
        return _mark(data, file, [f for f in findings if f.place.file in ("", file)], own)
    with ZipFile(buffer := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for number, (name, content) in enumerate(unzip(data, Budget()), 1):
            if content and (here := [f for f in findings if f.place.file == name]):
                with suppress(Refused):
                    marked_name, marked = _mark(content, name, here, own)
                    archive.writestr(f"{number} {marked_name}", marked)
    return f"{PurePosixPath(file).stem}-marked.zip", buffer.getvalue()
