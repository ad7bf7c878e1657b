"""OpenDocument spreadsheets, streamed: libraries hide their error cells or expand their repeats."""

import re
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from submissions.reading.cells import NO_RESULT, Cell, Sheet, Unseen, error_cell
from submissions.reading.formats.appearance import Run, Style
from submissions.reading.formats.layout import LEAST_HEIGHT_IN_POINTS, MOST_COLUMNS, Layout, Merge
from submissions.reading.formats.ods_styles import OFFICE, TABLE, TEXT, Styles, font_of
from submissions.reading.formats.package import parse
from submissions.reading.limits import Budget

_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_STYLE_NAME = f"{TABLE}style-name"
_DEFAULT_STYLE = f"{TABLE}default-cell-style-name"
_SPACES = (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break")


def _count(element: Element, name: str) -> int:
    return int(element.get(f"{TABLE}number-{name}", 1))


def _stored(element: Element, shown: str) -> Cell | None:
    """What the cell holds, or None where that is just its text."""
    kind = element.get(f"{OFFICE}value-type")
    formula = element.get(f"{TABLE}formula")
    if element.get(_CALC_TYPE) == "error" or (formula and re.match(r"#[A-Z]|Err:\d", shown)):
        return error_cell(shown or "an error")
    if kind == "float" and shown in ("TRUE", "FALSE"):
        # LibreOffice stores a formula's TRUE as the number 1 unless the cell has a boolean format.
        return shown == "TRUE"
    if kind in ("float", "percentage", "currency"):
        value = element.get(f"{OFFICE}value")
        return float(value) if value else NO_RESULT
    if kind == "date":
        return datetime.fromisoformat(element.attrib[f"{OFFICE}date-value"])
    if kind == "boolean":
        return element.get(f"{OFFICE}boolean-value") == "true"
    if formula and kind is None and element.find(f"{TEXT}p") is None:
        return NO_RESULT
    if shown:
        return None
    return element.get(f"{OFFICE}string-value", "")


def _shown(element: Element) -> str:
    return "\n".join("".join(paragraph.itertext()) for paragraph in element.findall(f"{TEXT}p"))


def _is_blank(element: Element) -> bool:
    return _stored(element, _shown(element)) == ""


class _SheetReader:
    def __init__(self, sheet: Sheet, styles: Styles, budget: Budget) -> None:
        self.sheet = sheet
        self.styles = styles
        self.budget = budget
        self.layout = Layout()
        # The style of each column's cells, where they name none.
        self.column_styles: list[str | None] = []
        self.next_row = 0

    def _is_hidden(self, element: Element, family: str, length: str) -> bool:
        if element.get(f"{TABLE}visibility", "visible") != "visible":
            return True
        points = self.styles.points(family, element.get(_STYLE_NAME), length)
        return points is not None and points < LEAST_HEIGHT_IN_POINTS

    def add_columns(self, element: Element) -> None:
        first = len(self.column_styles)
        count = min(_count(element, "columns-repeated"), MOST_COLUMNS - first)
        self.column_styles += [element.get(_DEFAULT_STYLE)] * count
        if self._is_hidden(element, "table-column", "column-width"):
            self.layout.hide_columns(first, count)

    def add_rows(self, row: Element) -> None:
        numbers = range(self.next_row, self.next_row + _count(row, "rows-repeated"))
        self.next_row = numbers.stop
        start = 0
        is_filled = False
        for element in row:
            columns = range(start, start + _count(element, "columns-repeated"))
            start = columns.stop
            self._add_merge(element, numbers.start, columns.start)
            if not _is_blank(element):
                is_filled = True
                self._add_cells(element, row, numbers, columns)
        if is_filled and self._is_hidden(row, "table-row", "row-height"):
            self.layout.hidden_rows.update(numbers)

    def _add_merge(self, element: Element, row: int, column: int) -> None:
        down = _count(element, "rows-spanned")
        across = _count(element, "columns-spanned")
        if down > 1 or across > 1:
            self.layout.merges.append(Merge(range(row, row + down), range(column, column + across)))

    def _add_cells(self, element: Element, row: Element, numbers: range, columns: range) -> None:
        named = element.get(_STYLE_NAME) or row.get(_DEFAULT_STYLE)
        self.budget.fill(len(numbers) * len(columns))
        for column in columns:
            of_column = self.column_styles[column] if column < len(self.column_styles) else None
            content = self._content(element, named or of_column or "Default")
            for number in numbers:
                self.sheet.put(number, column, content)

    def _runs(self, element: Element, inherited: dict[str, str]) -> Iterator[Run]:
        properties = inherited | self.styles.properties("text", element.get(f"{TEXT}style-name"))
        font = font_of(properties)
        yield Run(" " if element.tag in _SPACES else element.text or "", font)
        for child in element:
            if child.tag != f"{OFFICE}annotation":
                yield from self._runs(child, properties)
            yield Run(child.tail or "", font)

    def _content(self, element: Element, style_name: str) -> Cell | Unseen:
        style = self.styles.cell_style(style_name)
        paragraphs = element.findall(f"{TEXT}p")
        shown = _shown(element)
        stored = _stored(element, shown)
        if stored is not None:
            return _with_percent_type(element, style).show(stored)
        if not any(map(len, paragraphs)):
            return style.show(shown)
        inherited = self.styles.properties("table-cell", style_name)
        runs = []
        for paragraph in paragraphs:
            runs += [Run("\n"), *self._runs(paragraph, inherited)]
        return style.show_runs(runs[1:])


def _with_percent_type(element: Element, style: Style) -> Style:
    """A cell of the percentage type is shown as one even where it has no format."""
    if style.number_format == "General" and element.get(f"{OFFICE}value-type") == "percentage":
        return style._replace(number_format="General%")
    return style


def _shared_styles(archive: ZipFile) -> Styles:
    styles = Styles()
    if "styles.xml" in archive.namelist():
        for group in parse(archive.read("styles.xml")).findall(f"{OFFICE}styles"):
            styles.add(group)
    return styles


def read_ods(archive: ZipFile, file: str, budget: Budget) -> list[Sheet]:
    styles = _shared_styles(archive)
    readers: list[_SheetReader] = []
    with archive.open("content.xml") as content:
        for event, element in iterparse(content, ("start", "end")):
            if event == "start":
                if element.tag == f"{TABLE}table":
                    properties = styles.properties("table", element.get(_STYLE_NAME))
                    hidden = properties.get(f"{TABLE}display") == "false"
                    sheet = Sheet(file, element.get(f"{TABLE}name", ""), hidden=hidden)
                    readers.append(_SheetReader(sheet, styles, budget))
            elif element.tag == f"{OFFICE}automatic-styles":
                styles.add(element)
            elif element.tag == f"{TABLE}table-column":
                readers[-1].add_columns(element)
            elif element.tag == f"{TABLE}table-row":
                if not readers[-1].sheet.hidden:
                    readers[-1].add_rows(element)
                element.clear()
    for reader in readers:
        reader.layout.apply(reader.sheet)
    return [reader.sheet for reader in readers]
