"""Drawing shapes and text as SVG. It uses no styles, so it looks the same in a page or a file."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache, lru_cache
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.safestring import SafeString

from core.exhibits.table import printable

INK, QUIET, NAVY = "#0b0c0c", "#4d5860", "#12364f"
AXIS, GRID = "#77838c", "#e8ecef"
FONT = "Liberation Sans, Arial, sans-serif"
FONTS = Path(__file__).parents[1] / "fonts"
_MEASURED_AT = 100

# The corners of each shape, for a mark of radius 1.
_OUTLINES = {
    "square": [(-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)],
    "triangle-up": [(0, -1.15), (1.1, 0.85), (-1.1, 0.85)],
    "triangle-down": [(0, 1.15), (1.1, -0.85), (-1.1, -0.85)],
    "triangle-right": [(1.15, 0), (-0.85, 1.1), (-0.85, -1.1)],
    "triangle-left": [(-1.15, 0), (0.85, 1.1), (0.85, -1.1)],
    "diamond": [(0, -1.2), (1.2, 0), (0, 1.2), (-1.2, 0)],
    "cross": [
        *[(-0.4, -1.1), (0.4, -1.1), (0.4, -0.4), (1.1, -0.4), (1.1, 0.4), (0.4, 0.4)],
        *[(0.4, 1.1), (-0.4, 1.1), (-0.4, 0.4), (-1.1, 0.4), (-1.1, -0.4), (-0.4, -0.4)],
    ],
}


class Drawing(NamedTuple):
    svg: str
    width: float
    height: float

    @property
    def inline(self) -> SafeString:
        """For a page. Screen readers are given the chart's table or its words instead."""
        return SafeString(self.svg.replace("<svg ", '<svg aria-hidden="true" ', 1))


class Marker(NamedTuple):
    """How a point is drawn. Its shape is "circle" or a key of `_OUTLINES`."""

    shape: str
    fill: str
    outline: str = "#ffffff"
    radius: float = 5.5


def one_line(text: str) -> str:
    return " ".join(printable(text).split())


@cache
def _font(bold: bool) -> Any:
    from PIL import ImageFont

    weight = "Bold" if bold else "Regular"
    return ImageFont.truetype(FONTS / f"LiberationSans-{weight}.ttf", _MEASURED_AT)


@lru_cache(maxsize=4096)
def text_width(text: str, size: float = 13, bold: bool = False) -> float:
    """In pixels. Arial's letters are as wide as Liberation Sans's."""
    return float(_font(bold).getlength(one_line(text))) * size / _MEASURED_AT


def shortened(text: str, most: float, size: float = 13, bold: bool = False) -> str:
    """The text, cut short with an ellipsis if it is wider than `most` pixels."""
    width = text_width(text, size, bold)
    if width <= most:
        return text
    kept = text[: int(len(text) * most / width)]
    while kept and text_width(f"{kept}…", size, bold) > most:
        kept = kept[:-1]
    return f"{kept.rstrip()}…"


def _stroke(colour: str, width: float, dashed: bool) -> str:
    if not colour:
        return ""
    dashes = ' stroke-dasharray="3 3"' if dashed else ""
    return f' stroke="{colour}" stroke-width="{width:g}"{dashes}'


class Canvas:
    def __init__(self, links: Mapping[str, str] = {}) -> None:
        """`links` has an address for each subject that should lead somewhere."""
        self._links = links
        self._parts: list[str] = []

    def path(
        self,
        steps: str,
        colour: str = AXIS,
        fill: str = "none",
        width: float = 1,
        dashed: bool = False,
    ) -> None:
        self._parts.append(f'<path d="{steps}" fill="{fill}"{_stroke(colour, width, dashed)}/>')

    def line(
        self, x1: float, y1: float, x2: float, y2: float, colour: str = AXIS, dashed: bool = False
    ) -> None:
        self.path(f"M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}", colour, dashed=dashed)

    def box(
        self,
        x: float,
        y: float,
        width: float,
        height: float,
        fill: str,
        outline: str = "",
        dashed: bool = False,
    ) -> None:
        self._parts.append(
            f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
            f'fill="{fill}"{_stroke(outline, 1, dashed)}/>'
        )

    def mark(self, x: float, y: float, marker: Marker) -> None:
        shape, fill, outline, radius = marker
        if shape == "circle":
            self._parts.append(
                f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:g}" fill="{fill}"'
                f"{_stroke(outline, 1.2, False)}/>"
            )
            return
        corners = [f"{x + dx * radius:.1f} {y + dy * radius:.1f}" for dx, dy in _OUTLINES[shape]]
        self.path(f"M{'L'.join(corners)}Z", outline, fill, 1.2)

    def text(
        self,
        x: float,
        y: float,
        words: str,
        size: float = 13,
        colour: str = QUIET,
        anchor: str = "start",
        bold: bool = False,
        turn: int = 0,
    ) -> None:
        """`turn` is in degrees, anticlockwise."""
        place = f'x="{x:.1f}" y="{y:.1f}"'
        if turn:
            place += f' transform="rotate({-turn} {x:.1f} {y:.1f})"'
        weight = ' font-weight="bold"' if bold else ""
        self._parts.append(
            f'<text {place} font-size="{size:g}" fill="{colour}" text-anchor="{anchor}"{weight}>'
            f"{escape(one_line(words), quote=False)}</text>"
        )

    @contextmanager
    def about(self, subject: str) -> Iterator[None]:
        """What is drawn inside leads to the subject. A keyboard uses the table's links instead."""
        address = self._links.get(subject)
        if address:
            title = escape(one_line(subject), quote=False)
            self._parts.append(
                f'<a href="{escape(address)}" tabindex="-1" pointer-events="all">'
                f"<title>{title}</title>"
            )
        yield
        if address:
            self._parts.append("</a>")

    def drawing(self, width: float, height: float) -> Drawing:
        size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
        opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="{FONT}">'
        return Drawing(f"{opening}{''.join(self._parts)}</svg>", width, height)
