"""Drawing a Vega-Lite specification."""

import json
from functools import lru_cache
from xml.etree import ElementTree

from core.exhibits.charts.canvas import FONT, FONTS, INK, Drawing, one_line
from core.exhibits.charts.marks import Spec

# A limit in pixels would have each label measured many times over.
_TEXT = {
    "labelLimit": 0,
    "titleLimit": 0,
    "labelFontSize": 13,
    "titleFontSize": 14,
    "labelColor": INK,
    "titleColor": INK,
}
_STYLE = {
    "font": FONT,
    "aria": False,
    "axis": _TEXT
    | {"gridColor": "#e4e4e4", "titlePadding": 8, "labelOverlap": False, "labelFlush": False},
    "legend": _TEXT,
    "view": {"stroke": None},
}
_PADDING = {"top": 5, "right": 5, "bottom": 5, "left": 12}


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
        return one_line(value)
    return value


def drawn(spec: Spec) -> Drawing:
    svg = render_svg(json.dumps(_tidy(spec | {"config": _STYLE, "padding": _PADDING})))
    size = ElementTree.fromstring(svg).attrib
    return Drawing(svg, float(size["width"]), float(size["height"]))


@lru_cache(maxsize=1)
def _register_fonts() -> None:
    import vl_convert

    vl_convert.register_font_directory(str(FONTS))


def as_png(svg: str) -> bytes:
    import vl_convert

    _register_fonts()
    return vl_convert.svg_to_png(svg, scale=2)
