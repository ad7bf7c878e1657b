"""An XLSX workbook's fonts and number formats. A style that makes no sense counts as plain."""

from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from submissions.reading.formats.appearance import Font, Run, Style
from submissions.reading.formats.package import is_true, parse

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
# Built-in currency formats take the reader's own symbol, which openpyxl spells as $.
_BUILT_IN = {
    str(number): code.replace('"$"', "").replace("$", "")
    for number, code in BUILTIN_FORMATS.items()
} | {"44": BUILTIN_FORMATS[43]}
_WHITE = "rgb FFFFFF"
_OTHER_WHITES = ("theme 0", "indexed 1", "indexed 9")


class CellStyle(NamedTuple):
    style: Style
    is_date: bool = False


PLAIN = CellStyle(Style())


def _font(properties: Element | None) -> Font:
    if properties is None:
        return Font()
    strike = properties.find(f"{MAIN}strike")
    position = properties.find(f"{MAIN}vertAlign")
    return Font(
        gone=strike is not None and is_true(strike.get("val", "1")),
        raised=position is not None and position.get("val") in ("superscript", "subscript"),
    )


def text_or_runs(element: Element) -> str | list[Run]:
    """A shared or inline string, without any guide to its pronunciation."""
    plain = element.findtext(f"{MAIN}t") or ""
    runs = []
    for run in element.findall(f"{MAIN}r"):
        properties = run.find(f"{MAIN}rPr")
        font = None if properties is None else _font(properties)
        runs.append(Run(run.findtext(f"{MAIN}t") or "", font))
    return [Run(plain), *runs] if runs else plain


def _colour(element: Element | None) -> str | None:
    """A name that is the same for colours that are given in the same way."""
    if element is None:
        return None
    kind = next((kind for kind in ("rgb", "theme", "indexed") if kind in element.attrib), None)
    if kind is None:
        return None
    name = f"{kind} {element.attrib[kind][-6:].upper()}"
    tint = element.get("tint", "0")
    if tint not in ("0", "0.0"):
        return f"{name} {tint}"
    return _WHITE if name in _OTHER_WHITES else name


def _background(fill: Element | None) -> str | None:
    if fill is None or len(fill) == 0:
        return _WHITE
    pattern = fill.find(f"{MAIN}patternFill")
    if pattern is None:
        return None
    kind = pattern.get("patternType", "none")
    if kind == "solid":
        return _colour(pattern.find(f"{MAIN}fgColor"))
    return _WHITE if kind == "none" else None


def _pick(elements: Sequence[Element], index: str | None) -> Element | None:
    if index and index.isdigit() and int(index) < len(elements):
        return elements[int(index)]
    return None


def _listed(root: Element, group: str) -> list[Element]:
    return root.findall(f"{MAIN}{group}/*")


def read_styles(xml: bytes | None) -> dict[str, CellStyle]:
    """By the number that a cell gives, as it is written there."""
    if not xml:
        return {}
    root = parse(xml)
    codes = _BUILT_IN | {
        element.get("numFmtId", ""): element.get("formatCode", "General")
        for element in _listed(root, "numFmts")
    }
    fonts, fills = _listed(root, "fonts"), _listed(root, "fills")
    styles = {}
    for number, element in enumerate(_listed(root, "cellXfs")):
        code = codes.get(element.get("numFmtId", "0"), "General")
        font = _pick(fonts, element.get("fontId", "0"))
        colour = None if font is None else _colour(font.find(f"{MAIN}color"))
        background = _background(_pick(fills, element.get("fillId", "0")))
        style = Style(code, _font(font), blends_in=colour is not None and colour == background)
        styles[str(number)] = CellStyle(style, is_date_format(code))
    return styles
