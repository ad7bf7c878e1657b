"""OpenDocument spreadsheets, streamed: libraries hide their error cells or expand their repeats."""

import re
from datetime import datetime
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from submissions.reading.cells import NO_RESULT, Cell, Formatted, Sheet, error_cell
from submissions.reading.limits import Budget

OFFICE, TABLE, TEXT, STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def _text(element: Element) -> str:
    if element.tag in (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _number(stored: float, percent: bool, shown: str) -> Cell:
    """The text as shown stands in for the number format."""
    parts = re.search(r"(\d[\d,]*)(?:\.(\d+))?\s*(%|m\b|bn\b|k\b)?", shown)
    if parts is None or "E" in shown:
        return Formatted(stored, percent)
    decimals, suffix = len(parts[2] or ""), parts[3] or ""
    printed = float(f"{parts[1].replace(',', '')}.{parts[2] or 0}")
    prefix = next((symbol for symbol in "£€$" if symbol in shown), "")
    if abs(printed - abs(stored) * (100 if percent else 1)) > 10**-decimals:
        # Shown in thousands or millions, or with a decimal comma.
        scaled = suffix in ("m", "bn", "k") and abs(stored) > 100 * printed
        return Formatted(stored, percent, None, prefix, " pounds" if scaled else suffix)
    return Formatted(stored, percent, decimals, prefix, suffix)


def _cell(element: Element) -> Cell:
    kind = element.get(f"{OFFICE}value-type")
    paragraphs = element.findall(f"{TEXT}p")
    shown = "\n".join(map(_text, paragraphs))
    formula = element.get(f"{TABLE}formula")
    if element.get(_CALC_TYPE) == "error" or (formula and re.match(r"#[A-Z]|Err:\d", shown)):
        return error_cell(shown or "an error")
    if kind == "float" and shown in ("TRUE", "FALSE"):
        # LibreOffice stores a formula's TRUE as the number 1 unless the cell has a boolean format.
        return shown == "TRUE"
    if kind in ("float", "percentage", "currency"):
        stored = element.get(f"{OFFICE}value")
        return _number(float(stored), kind == "percentage", shown) if stored else NO_RESULT
    if kind == "date":
        return datetime.fromisoformat(element.attrib[f"{OFFICE}date-value"])
    if kind == "boolean":
        return element.get(f"{OFFICE}boolean-value") == "true"
    if formula and kind is None and not paragraphs:
        return NO_RESULT
    return shown or element.get(f"{OFFICE}string-value", "")


def _row(element: Element, repeats: int, budget: Budget) -> tuple[dict[int, Cell], dict[int, int]]:
    """The row's filled cells, and how many rows each merged one spans."""
    cells, spans, column = {}, {}, 0
    for child in element:
        across = int(child.get(f"{TABLE}number-columns-repeated", 1))
        if child.tag == f"{TABLE}table-cell" and (cell := _cell(child)) != "":
            budget.fill(across * repeats)
            cells.update(dict.fromkeys(range(column, column + across), cell))
            if (span := int(child.get(f"{TABLE}number-rows-spanned", 1))) > 1:
                spans[column] = min(span, 10_000)
        column += across
    return cells, spans


def read_ods(archive: ZipFile, file: str, budget: Budget) -> list[Sheet]:
    sheets: list[Sheet] = []
    hidden_styles = set()
    merges: list[tuple[int, int, int]] = []
    number = 0
    with archive.open("content.xml") as content:
        for event, element in iterparse(content, ("start", "end")):
            if event == "start":
                if element.tag == f"{TABLE}table":
                    hidden = element.get(f"{TABLE}style-name") in hidden_styles
                    sheets.append(Sheet(file, element.get(f"{TABLE}name", ""), hidden=hidden))
                    number, merges = 0, []
            elif element.tag == f"{STYLE}style":
                if any(child.get(f"{TABLE}display") == "false" for child in element):
                    hidden_styles.add(element.get(f"{STYLE}name"))
            elif element.tag == f"{TABLE}table-row":
                repeats = int(element.get(f"{TABLE}number-rows-repeated", 1))
                cells, spans = ({}, {}) if sheets[-1].hidden else _row(element, repeats, budget)
                if cells:
                    sheets[-1].rows.update(dict.fromkeys(range(number, number + repeats), cells))
                merges += [(number, number + span - 1, column) for column, span in spans.items()]
                number += repeats
                element.clear()
            elif element.tag == f"{TABLE}table":
                sheets[-1].fill_down(merges)
    return sheets
