"""An OpenDocument spreadsheet's styles, with its number formats written as Excel writes them."""

import re
from xml.etree.ElementTree import Element

from submissions.reading.formats.appearance import Font, Style

OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
_FORMATTING = "{urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0}"
_TEXT_FORMAT = f"{_NUMBER}text-style"
_PERCENT_FORMAT = f"{_NUMBER}percentage-style"
_FORMATS = {f"{_NUMBER}number-style", f"{_NUMBER}currency-style", _PERCENT_FORMAT, _TEXT_FORMAT}
_DATA_STYLE = f"{STYLE}data-style-name"
_LINE_STYLE = f"{STYLE}text-line-through-style"
_LINE_TYPE = f"{STYLE}text-line-through-type"
_WHITE = "#ffffff"
_MOST_DIGITS = 30
_POINTS_IN = {"pt": 1, "in": 72, "cm": 28.35, "mm": 2.835}


def _digit_places(number: Element) -> str:
    def count(name: str, otherwise: int) -> int:
        return min(int(number.get(_NUMBER + name, otherwise)), _MOST_DIGITS)

    # A factor of 1000 shows thousands. Excel writes one trailing comma for each three noughts.
    factor = number.get(f"{_NUMBER}display-factor", "1").partition(".")[0]
    thousands = (len(factor) - 1) // 3
    whole = ["0"] * count("min-integer-digits", 1) or ["#"]
    if f"{_NUMBER}decimal-places" not in number.attrib and len(whole) == 1 and not thousands:
        return "General"
    for embedded in number.findall(f"{_NUMBER}embedded-text"):
        from_right = int(embedded.get(f"{_NUMBER}position", 0))
        if from_right < len(whole):
            whole[-1 - from_right] += _quoted(embedded.text)
    most = count("decimal-places", 0)
    fewest = count("min-decimal-places", most)
    fraction = ""
    if most:
        fraction = "." + "0" * fewest + "#" * (most - fewest)
    grouping = "#," if number.get(f"{_NUMBER}grouping") == "true" else ""
    return grouping + "".join(whole) + fraction + "," * thousands


def _quoted(text: str | None) -> str:
    return '"' + (text or "").replace('"', "") + '"'


def _section(number_format: Element) -> str:
    code = ""
    for part in number_format:
        match part.tag.removeprefix(_NUMBER):
            case "number":
                code += _digit_places(part)
            case "scientific-number" | "fraction":
                code += "General"
            case "text" | "currency-symbol":
                code += _quoted(part.text)
            case "text-content":
                code += "@"
    if number_format.tag == _PERCENT_FORMAT:
        code += "%"
    return code or '""'


def _own_properties(part: Element) -> dict[str, str]:
    """A line through text has a style and a type, and LibreOffice sometimes gives only the type."""
    if _LINE_TYPE in part.attrib:
        return {_LINE_STYLE: part.attrib[_LINE_TYPE]} | part.attrib
    return part.attrib


def font_of(properties: dict[str, str]) -> Font:
    # Such as "super 58%" or "-33% 58%": the height, and then the size.
    height = properties.get(f"{STYLE}text-position", "0").partition(" ")[0]
    is_struck = properties.get(_LINE_STYLE, "none") != "none"
    return Font(
        gone=is_struck or properties.get(f"{TEXT}display") == "none",
        raised=height not in ("0", "0%"),
    )


class Styles:
    def __init__(self) -> None:
        self._styles: dict[tuple[str, str], Element] = {}
        self._formats: dict[str, Element] = {}
        self._cell_styles: dict[str, Style] = {}

    def add(self, group: Element) -> None:
        for element in group:
            name = element.get(f"{STYLE}name", "")
            if element.tag == f"{STYLE}style":
                self._styles[element.get(f"{STYLE}family", ""), name] = element
            elif element.tag in _FORMATS:
                self._formats[name] = element

    def properties(self, family: str, name: str | None) -> dict[str, str]:
        """A style's own, with those that it inherits."""
        properties: dict[str, str] = {}
        visited = set()
        while name and name not in visited and (family, name) in self._styles:
            visited.add(name)
            element = self._styles[family, name]
            for part in (element, *element):
                properties = _own_properties(part) | properties
            name = element.get(f"{STYLE}parent-style-name")
        return properties

    def points(self, family: str, name: str | None, length: str) -> float | None:
        """A row's height or a column's width."""
        given = self.properties(family, name).get(STYLE + length, "")
        measured = re.fullmatch(r"(\d*\.?\d+)(pt|in|cm|mm)", given)
        if measured is None:
            return None
        return float(measured[1]) * _POINTS_IN[measured[2]]

    def _code(self, name: str) -> str:
        if name not in self._formats:
            return "General"
        own = self._formats[name]
        sections = []
        for choice in own.findall(f"{STYLE}map"):
            other = self._formats.get(choice.get(f"{STYLE}apply-style-name", ""))
            condition = choice.get(f"{STYLE}condition", "").removeprefix("value()")
            section = "General" if other is None else _section(other)
            sections.append(f"[{condition.replace('!=', '<>')}]{section}")
        if own.tag == _TEXT_FORMAT:
            # The section for text is the fourth.
            sections += ["General"] * (3 - len(sections))
        return ";".join([*sections, _section(own)])

    def cell_style(self, name: str) -> Style:
        if name not in self._cell_styles:
            properties = self.properties("table-cell", name)
            colour = properties.get(f"{_FORMATTING}color", "").lower()
            background = properties.get(f"{_FORMATTING}background-color", _WHITE).lower()
            is_automatic = properties.get(f"{STYLE}use-window-font-color") == "true"
            self._cell_styles[name] = Style(
                self._code(properties.get(_DATA_STYLE, "")),
                font_of(properties),
                blends_in=not is_automatic and colour == background.replace("transparent", _WHITE),
            )
        return self._cell_styles[name]
