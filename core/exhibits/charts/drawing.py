"""Drawing a chart on the server, so that pages need no script."""

import json
from collections.abc import Mapping
from functools import lru_cache
from xml.etree import ElementTree

from django.utils.safestring import SafeString

from core.exhibits.charts.marks import ROW_HEIGHT, Spec
from core.exhibits.table import printable

_SVG, _XLINK = "http://www.w3.org/2000/svg", "{http://www.w3.org/1999/xlink}href"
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
_LONGEST = 64
_WIDTHS = {
    3.7: " fijltI",
    4.4: "r",
    7.3: "abcdeghknopqsuvxyzL0123456789",
    9.5: "wABCDEFHJKNPRSTUVXYZ",
}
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
def _drawn(spec: str) -> str:
    import vl_convert

    # A chart's data is all in its specification, so it may fetch nothing.
    return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])


def _tidy(value: object) -> object:
    if isinstance(value, dict):
        return {key: _tidy(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_tidy(inner) for inner in value]
    return _tidy_text(value) if isinstance(value, str) else value


def _tidy_text(text: str) -> str:
    return " ".join(printable(text).split())


def _width(name: str) -> float:
    """At least the name's width, in pixels."""
    return sum(next((w for w, letters in _WIDTHS.items() if c in letters), 13.2) for c in name)


def _tree(spec: Spec) -> ElementTree.Element:
    """Names down the side are written here. Vega would take four times as long, measuring them."""
    by_fund = isinstance(spec.get("height"), dict)
    funds = dict.fromkeys(point["fund"] for point in spec["data"]["values"]) if by_fund else ()
    names = [n if len(n) <= _LONGEST else f"{n[:_LONGEST]}…" for n in map(_tidy_text, funds)]
    padding = dict.fromkeys(("top", "right", "bottom"), 5) | {
        "left": 12 + round(max(map(_width, names), default=0))
    }
    tree = ElementTree.fromstring(
        _drawn(json.dumps(_tidy(spec | {"config": _STYLE, "padding": padding})))
    )
    style = {"text-anchor": "end", "font-family": _FONT, "font-size": "13px", "fill": "#0b0c0c"}
    for row, name in enumerate(names):
        place = {"x": "-8", "y": str((row + 0.5) * ROW_HEIGHT + 4)}
        ElementTree.SubElement(tree[-1], f"{{{_SVG}}}text", style | place).text = name
    return tree


def for_file(spec: Spec) -> tuple[str, float, float]:
    """The SVG, with its width and height."""
    tree = _tree(spec)
    for link in tree.iter(f"{{{_SVG}}}a"):
        link.tag, link.attrib = f"{{{_SVG}}}g", {}
    width, height = float(tree.attrib["width"]), float(tree.attrib["height"])
    return ElementTree.tostring(tree, "unicode"), width, height


def for_page(spec: Spec, links: Mapping[str, str] = {}) -> SafeString:
    """Each point leads to its fund. Keyboards and screen readers use the chart's table."""
    points = spec["data"]["values"]
    if links:
        numbered = [point | {"link": f"https://point/{n}"} for n, point in enumerate(points)]
        spec = spec | {"data": {"values": numbered}}
    tree = _tree(spec)
    tree.set("aria-hidden", "true")
    for link in tree.iter(f"{{{_SVG}}}a"):
        fund = points[int(link.attrib[_XLINK].rpartition("/")[2])]["fund"]
        link.attrib = {"href": links[fund], "tabindex": "-1"}
        ElementTree.SubElement(link, f"{{{_SVG}}}title").text = printable(fund)
        # Lets the inside of a hollow point be chosen too.
        link.set("pointer-events", "all")
    return SafeString(ElementTree.tostring(tree, "unicode"))


def as_png(svg: str) -> bytes:
    import vl_convert

    return vl_convert.svg_to_png(svg, scale=2)
