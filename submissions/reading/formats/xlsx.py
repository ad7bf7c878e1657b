"""XLSX and XLSM, cell by cell, so that a sheet costs only what its filled cells cost.

The XML is read directly. openpyxl gives formulas or their results but never both, pads out empty
cells, and refuses a workbook for a style that Excel accepts.
"""

import io
from collections.abc import Iterator
from datetime import date
from functools import cached_property
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from submissions.reading.cells import NO_RESULT, Cell, Sheet, Unseen, error_cell
from submissions.reading.formats import xlsx_scan
from submissions.reading.formats.appearance import Run
from submissions.reading.formats.layout import (
    LEAST_HEIGHT_IN_POINTS,
    LEAST_WIDTH_IN_CHARACTERS,
    MOST_COLUMNS,
    Layout,
    Merge,
)
from submissions.reading.formats.package import RELATIONSHIP_ID, Package, is_true, parse, stream
from submissions.reading.formats.xlsx_styles import MAIN, PLAIN, read_styles, text_or_runs
from submissions.reading.limits import Budget

_MOST_ROWS = 1_048_576
_ROW = f"{MAIN}row"
_COLUMN = f"{MAIN}col"
_MERGE = f"{MAIN}mergeCell"
_CELL = f"{MAIN}c"
_VALUE = f"{MAIN}v"
_FORMULA = f"{MAIN}f"
_INLINE = f"{MAIN}is"


def _is_hidden(element: Element, size: str, least: float) -> bool:
    return is_true(element.get("hidden")) or float(element.get(size) or least) < least


def _merge(reference: str) -> Merge:
    left, top, right, bottom = range_boundaries(reference)
    # A reference such as A:B or 1:2 runs to the sheet's edges.
    rows = range((top or 1) - 1, bottom or _MOST_ROWS)
    columns = range((left or 1) - 1, right or MOST_COLUMNS)
    return Merge(rows, columns)


def _date_or_time(moment: object) -> Cell:
    return moment if isinstance(moment, date) else str(moment)


class _Workbook:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.package = Package(ZipFile(io.BytesIO(data)))
        self.root = parse(self.package.read(self.package.main))
        self.styles = read_styles(self.package.read_linked("styles"))
        self.epoch = MAC_EPOCH if self._setting("workbookPr", "date1904") else WINDOWS_EPOCH
        self.never_calculated = self._setting("calcPr", "fullCalcOnLoad")

    def _setting(self, tag: str, name: str) -> bool:
        return any(is_true(element.get(name)) for element in self.root.findall(MAIN + tag))

    @cached_property
    def strings_xml(self) -> bytes:
        return self.package.read_linked("sharedStrings") or b"<sst/>"

    @cached_property
    def strings(self) -> list[str | list[Run]]:
        strings = []
        for element in stream(self.strings_xml):
            if element.tag == f"{MAIN}si":
                strings.append(text_or_runs(element))
                element.clear()
        return strings

    def worksheets(self) -> Iterator[tuple[str, bool, str]]:
        """Each one's name, whether it is hidden, and its path."""
        links = self.package.links(self.package.main)
        for sheet in self.root.findall(f"{MAIN}sheets/{MAIN}sheet"):
            link = links.get(sheet.get(RELATIONSHIP_ID, ""))
            if link and link.kind == "worksheet":
                yield sheet.get("name", ""), sheet.get("state", "visible") != "visible", link.path

    def _lacks_result(self, element: Element, value: str | None) -> bool:
        if element.find(_FORMULA) is None:
            return False
        if not value:
            return value is None or element.get("t") != "str"
        # Libraries that cannot calculate store 0 and ask for a calculation on opening.
        return self.never_calculated and value == "0"

    def _stored(self, element: Element, is_date: bool) -> Cell | list[Run]:
        kind, value = element.get("t", "n"), element.findtext(_VALUE)
        inline = element.find(_INLINE)
        if inline is not None:
            return text_or_runs(inline)
        if self._lacks_result(element, value):
            return NO_RESULT
        if not value:
            return ""
        match kind:
            case "n":
                if is_date:
                    return self._date(float(value))
                return float(value)
            case "s":
                return self.strings[int(value)]
            case "b":
                return is_true(value)
            case "e":
                return error_cell(value)
            case "d":
                return _date_or_time(from_ISO8601(value))
        return value

    def _date(self, serial: float) -> Cell:
        try:
            return _date_or_time(from_excel(serial, self.epoch))
        except (OverflowError, ValueError):
            return error_cell("#VALUE!")

    def _read_row(self, row: Element) -> Iterator[tuple[int, Cell | Unseen]]:
        column = -1
        for element in row.findall(_CELL):
            letters = element.get("r", "").rstrip("0123456789")
            if letters:
                column = column_index_from_string(letters) - 1
            else:
                column += 1
            if len(element):
                style, is_date = self.styles.get(element.get("s", "0"), PLAIN)
                stored = self._stored(element, is_date)
                if isinstance(stored, list):
                    yield column, style.show_runs(stored)
                else:
                    yield column, style.show(stored)

    def read(self, sheet: Sheet, xml: bytes, budget: Budget) -> None:
        layout = Layout()
        number = -1
        for element in stream(xml):
            if element.tag == _ROW:
                number = int(float(element.get("r", number + 2))) - 1
                if _is_hidden(element, "ht", LEAST_HEIGHT_IN_POINTS):
                    layout.hidden_rows.add(number)
                cells = list(self._read_row(element))
                budget.fill(len(cells))
                for column, content in cells:
                    sheet.put(number, column, content)
                element.clear()
            elif element.tag == _COLUMN and _is_hidden(element, "width", LEAST_WIDTH_IN_CHARACTERS):
                first = int(element.attrib["min"])
                last = int(element.attrib["max"])
                layout.hide_columns(first - 1, last - first + 1)
            elif element.tag == _MERGE:
                layout.merges.append(_merge(element.attrib["ref"]))
        layout.apply(sheet)

    def read_quickly(self, sheet: Sheet, xml: bytes, filled: int, budget: Budget) -> bool:
        """Fill the sheet and return True, or return False where only `read` will do."""
        styles = {name: each.style for name, each in self.styles.items() if not each.style.is_plain}
        if "0" in styles or not filled or not xlsx_scan.is_compact(xml):
            return False
        if not xlsx_scan.read_values(sheet, self.data):
            return False
        budget.fill(filled)
        xlsx_scan.apply_styles(sheet, xml, styles)
        rest = xlsx_scan.unusual_part(xml, self._unusual_strings(), self.never_calculated)
        # Its cells have been counted already.
        self.read(sheet, rest, Budget(budget.limits))
        return True

    def _unusual_strings(self) -> set[int]:
        if not xlsx_scan.has_unusual_text(self.strings_xml):
            return set()
        numbered = enumerate(self.strings)
        return {number for number, text in numbered if isinstance(text, list) or "_x" in text}


def read_xlsx(data: bytes, file: str, budget: Budget, tabular: bool = False) -> list[Sheet]:
    """With `tabular`, a large sheet is read quickly, without its formats' decimals."""
    book = _Workbook(data)
    sheets = []
    for name, hidden, path in book.worksheets():
        sheet = Sheet(file, name, hidden=hidden)
        sheets.append(sheet)
        if hidden:
            continue
        xml = book.package.read(path)
        filled = xlsx_scan.check_filled_cells(xml, budget)
        is_large = tabular and len(xml) > xlsx_scan.LARGE_SHEET_BYTES
        if not (is_large and book.read_quickly(sheet, xml, filled, budget)):
            book.read(sheet, xml, budget)
    return sheets
