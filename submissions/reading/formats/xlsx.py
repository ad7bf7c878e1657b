"""XLSX and XLSM, cell by cell, so that a sheet costs only what its filled cells cost."""

import io
import warnings
from collections.abc import Iterator
from datetime import date
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from submissions.reading.cells import NO_RESULT, Broken, Cell, Sheet, error_cell
from submissions.reading.formats.number_formats import with_format
from submissions.reading.formats.xlsx_scan import (
    LARGE_SHEET_BYTES,
    check_filled_cells,
    read_plain_sheet,
)
from submissions.reading.limits import Budget


class _Parser(WorkSheetParser):
    """openpyxl's own loaders give formulas or results, never both, and pad out empty cells."""

    never_calculated = False

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        if element.find(FORMULA_TAG) is not None:
            stored = element.findtext(VALUE_TAG)
            empty_text = stored is not None and element.get("t") == "str"
            # Libraries that cannot calculate store 0 and ask for a calculation on opening.
            if (not stored and not empty_text) or (self.never_calculated and stored == "0"):
                cell["value"] = NO_RESULT
        return cell


class _Workbook:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.reader: Any = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
        self.reader.read_manifest()
        self.reader.read_workbook()
        apply_stylesheet(self.reader.archive, self.reader.wb)
        book: Any = self.reader.wb
        custom = dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
        # Built-in currency formats take the reader's own symbol, which openpyxl spells as $.
        codes = {
            n: code.replace('"$"', "").replace("$", "") for n, code in BUILTIN_FORMATS.items()
        } | custom
        self.formats = [codes.get(style.numFmtId, "General") for style in book._cell_styles]
        part = self.reader.archive.read(self.reader.parser.workbook_part_name)
        self.never_calculated = b'fullCalcOnLoad="1"' in part or b'fullCalcOnLoad="true"' in part

    def parts(self) -> Iterator[tuple[str, bool, str]]:
        for sheet, link in self.reader.parser.find_sheets():
            if "chartsheet" not in link.Type:
                yield sheet.name, sheet.state != "visible", link.target

    def _cell(self, parsed: dict[str, Any]) -> Cell:
        value = parsed["value"]
        if isinstance(value, Broken):
            return value
        if parsed["data_type"] == "e":
            return error_cell(str(value))
        if isinstance(value, str | bool | date):
            return value
        if isinstance(value, int | float):
            style = parsed["style_id"] or 0
            return with_format(
                float(value), self.formats[style] if style < len(self.formats) else "General"
            )
        return str(value)

    def read(self, sheet: Sheet, xml: bytes, budget: Budget) -> None:
        if not self.reader.shared_strings:
            self.reader.read_strings()
        book = self.reader.wb
        parser = _Parser(
            io.BytesIO(xml),
            self.reader.shared_strings,
            True,
            book.epoch,
            book._date_formats,
            book._timedelta_formats,
        )
        parser.never_calculated = self.never_calculated
        parsed_rows: Any = parser.parse()
        for number, parsed in parsed_rows:
            cells = {p["column"] - 1: self._cell(p) for p in parsed if p["value"] is not None}
            parser.row_dimensions.clear()
            if cells:
                budget.fill(len(cells))
                sheet.rows[number - 1] = cells
        merges: Any = parser.merged_cells.mergeCell if parser.merged_cells else ()
        sheet.fill_down((m.min_row - 1, m.max_row - 1, m.min_col - 1) for m in merges)


def read_xlsx(data: bytes, file: str, budget: Budget, tabular: bool = False) -> list[Sheet]:
    """With `tabular`, a large plain sheet is read quickly, without its formats' decimals."""
    sheets = []
    with warnings.catch_warnings():
        # openpyxl warns of every feature that it would lose on saving.
        warnings.simplefilter("ignore")
        book = _Workbook(data)
        for name, hidden, path in book.parts():
            sheet = Sheet(file, name, hidden=hidden)
            sheets.append(sheet)
            if hidden:
                continue
            xml = book.reader.archive.read(path)
            filled = check_filled_cells(xml, budget)
            quick = tabular and len(xml) > LARGE_SHEET_BYTES
            if not (
                quick
                and read_plain_sheet(
                    sheet, data, xml, filled, book.formats, book.never_calculated, budget
                )
            ):
                book.read(sheet, xml, budget)
    return sheets
