"""Drawing a chart on the server, so that pages need no script."""

import json
from collections.abc import Mapping
from functools import lru_cache
from xml.etree import ElementTree

from django.utils.safestring import SafeString

from core.exhibits.charts.marks import ROW_HEIGHT, Spec
from core.exhibits.table import printable

_SVG = "http://www.w3.org/2000/svg"
_XLINK = "{http://www.w3.org/1999/xlink}href"
# A limit in pixels would have each label measured many times over.
_TEXT = {
    "labelLimit": 0,
    "titleLimit": 0,
    "labelFontSize": 13,
    "titleFontSize": 14,
    "labelColor": "#0b0c0c",
    "titleColor": "#0b0c0c",
}
_FONT = "Liberation Sans, Arial, sans-serif"
_LONGEST_NAME = 64
# Letters by the most pixels that each takes up. Any other is taken to be `_WIDEST_LETTER`.
_LETTER_WIDTHS = {
    3.7: " fijltI",
    4.4: "r",
    7.3: "abcdeghknopqsuvxyzL0123456789",
    9.5: "wABCDEFHJKNPRSTUVXYZ",
}
_WIDEST_LETTER = 13.2
_STYLE = {
    "font": _FONT,
    "aria": False,
    "axis": _TEXT
    | {"gridColor": "#e4e4e4", "titlePadding": 8, "labelOverlap": False, "labelFlush": False},
    "legend": _TEXT,
    "view": {"stroke": None},
}
ElementTree.register_namespace("", _SVG)


@lru_cache(maxsize=64)
def render_svg(spec: str) -> str:
    import vl_convert

    # A chart's data is all in its specification, so it may fetch nothing.
    return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])


def _tidy(value: object) -> object:
    """A copy of a specification in which all text is printable and on one line."""
    if isinstance(value, dict):
        return {key: _tidy(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_tidy(inner) for inner in value]
    if isinstance(value, str):
        return _tidy_text(value)
    return value


def _tidy_text(text: str) -> str:
    return " ".join(printable(text).split())


def _letter_width(letter: str) -> float:
    for width, letters in _LETTER_WIDTHS.items():
        if letter in letters:
            return width
    return _WIDEST_LETTER


def _width(name: str) -> float:
    """An upper bound on the name's width, in pixels."""
    return sum(map(_letter_width, name))


def _shortened(name: str) -> str:
    if len(name) <= _LONGEST_NAME:
        return name
    return f"{name[:_LONGEST_NAME]}…"


def _row_names(spec: Spec) -> list[str]:
    """The names down the side of a chart that has a row for each subject."""
    has_rows = isinstance(spec.get("height"), dict)
    if not has_rows:
        return []
    subjects = dict.fromkeys(point["subject"] for point in spec["data"]["values"])
    return [_shortened(_tidy_text(subject)) for subject in subjects]


def _tree(spec: Spec) -> ElementTree.Element:
    """The chart as SVG. Row names are added here, since Vega is four times slower with them."""
    names = _row_names(spec)
    widest = round(max(map(_width, names), default=0))
    padding = {"top": 5, "right": 5, "bottom": 5, "left": 12 + widest}
    styled = _tidy(spec | {"config": _STYLE, "padding": padding})
    tree = ElementTree.fromstring(render_svg(json.dumps(styled)))
    style = {"text-anchor": "end", "font-family": _FONT, "font-size": "13px", "fill": "#0b0c0c"}
    for row, name in enumerate(names):
        place = {"x": "-8", "y": str((row + 0.5) * ROW_HEIGHT + 4)}
        ElementTree.SubElement(tree[-1], f"{{{_SVG}}}text", style | place).text = name
    return tree


def for_file(spec: Spec) -> tuple[str, float, float]:
    """The SVG, with its width and height."""
    tree = _tree(spec)
    for link in tree.iter(f"{{{_SVG}}}a"):
        link.tag = f"{{{_SVG}}}g"
        link.attrib = {}
    width, height = float(tree.attrib["width"]), float(tree.attrib["height"])
    return ElementTree.tostring(tree, "unicode"), width, height


def for_page(spec: Spec, links: Mapping[str, str] = {}) -> SafeString:
    """`links` has an address for each subject. Keyboards and screen readers use the table."""
    points = spec["data"]["values"]
    if links:
        # Vega gets a stand-in address that holds the point's index. It is replaced below.
        numbered = [point | {"link": f"https://point/{at}"} for at, point in enumerate(points)]
        spec = spec | {"data": {"values": numbered}}
    tree = _tree(spec)
    tree.set("aria-hidden", "true")
    for link in tree.iter(f"{{{_SVG}}}a"):
        index = int(link.attrib[_XLINK].rpartition("/")[2])
        subject = points[index]["subject"]
        link.attrib = {"href": links[subject], "tabindex": "-1"}
        ElementTree.SubElement(link, f"{{{_SVG}}}title").text = printable(subject)
        # Lets the inside of a hollow point be chosen too.
        link.set("pointer-events", "all")
    return SafeString(ElementTree.tostring(tree, "unicode"))


def as_png(svg: str) -> bytes:
    import vl_convert

    return vl_convert.svg_to_png(svg, scale=2)
