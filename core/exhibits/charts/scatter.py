"""A scatter chart, with the dots that matter named beside them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from core.exhibits.charts.canvas import (
    AXIS,
    GRID,
    INK,
    Canvas,
    Drawing,
    Marker,
    shortened,
    text_width,
)
from core.exhibits.charts.marks import Dot, markers_for
from core.exhibits.charts.scales import Scale, draw_key, tick_label

_WIDTH, _PLOT_HEIGHT = 820, 400
_LEFT, _RIGHT = 44, 800
_MOST_LABELS = 20
_LABEL_HEIGHT = 14
# How far from its dot a label may be, nearest first. All but the first need a leader line.
_DISTANCES = (9, 24, 42, 62, 86, 115)
_ANGLES = [math.radians(each) for each in (0, 180, 35, 145, -35, -145, 70, 110, -70, -110)]


class _Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: "_Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def holds(self, other: "_Box") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.top <= other.top and other.bottom <= self.bottom


class _Spot(NamedTuple):
    """Where a label could go, and the end of the line that would lead to it."""

    box: _Box
    x: float
    y: float
    needs_leader: bool


def _spots(x: float, y: float, width: float) -> Iterator[_Spot]:
    for distance in _DISTANCES:
        for angle in _ANGLES:
            end_x, end_y = x + distance * math.cos(angle), y - distance * math.sin(angle)
            left = end_x + 1 if math.cos(angle) > 0 else end_x - width - 1
            box = _Box(left, end_y - _LABEL_HEIGHT / 2, left + width, end_y + _LABEL_HEIGHT / 2)
            yield _Spot(box, end_x, end_y, distance != _DISTANCES[0])


def _draw_labels(
    canvas: Canvas, placed: list[tuple[Dot, float, float]], plot: _Box, taken: list[_Box]
) -> None:
    """Each takes the nearest spot that is clear. One with no such spot is left to the table."""
    taken = taken + [_Box(x - 4, y - 4, x + 4, y + 4) for _, x, y in placed]
    named = sorted((each for each in placed if each[0].label), key=lambda e: not e[0].is_stressed)
    for dot, x, y in named[:_MOST_LABELS]:
        label = shortened(dot.label, 190, bold=dot.is_stressed)
        for spot in _spots(x, y, text_width(label, bold=dot.is_stressed)):
            if not plot.holds(spot.box) or any(spot.box.meets(other) for other in taken):
                continue
            if spot.needs_leader:
                canvas.line(x, y, spot.x, spot.y, "#9aa6af")
            canvas.text(spot.box.left, spot.y + 4.5, label, colour=INK, bold=dot.is_stressed)
            taken.append(spot.box)
            break


@dataclass(frozen=True)
class Scatter:
    x: str
    y: str
    # Whether to give both axes one scale, and draw the line on which x equals y.
    equality: bool = False
    # A value of x to mark with a line, and what to call it.
    guide: tuple[float, str] | None = None
    # By series. Without them, each series gets the next colour and shape.
    markers: Mapping[str, Marker] = field(default_factory=dict)

    def _scales(self, dots: Sequence[Dot]) -> tuple[Scale, Scale]:
        xs, ys = [dot.x for dot in dots], [dot.y for dot in dots]
        if self.guide:
            xs.append(self.guide[0])
        if self.equality:
            xs = ys = xs + ys
        return Scale.spanning(xs, 8), Scale.spanning(ys, 8 if self.equality else 6)

    def _draw_axes(self, canvas: Canvas, across: Scale, up: Scale, plot: _Box) -> None:
        canvas.text(0, plot.top - 14, self.y, colour=INK, bold=True)
        for tick in up.ticks:
            y = up.place(tick, plot.bottom, plot.top)
            canvas.line(plot.left, y, plot.right, y, AXIS if y == plot.bottom else GRID)
            canvas.text(plot.left - 8, y + 4, tick_label(tick), anchor="end")
        for tick in across.ticks:
            x = across.place(tick, plot.left, plot.right)
            canvas.line(x, plot.bottom, x, plot.bottom + 4)
            canvas.text(x, plot.bottom + 19, tick_label(tick), anchor="middle")
        canvas.text(plot.right, plot.bottom + 40, self.x, colour=INK, anchor="end", bold=True)
        if self.equality:
            canvas.line(plot.left, plot.bottom, plot.right, plot.top, dashed=True)

    def _draw_guide(self, canvas: Canvas, across: Scale, plot: _Box) -> list[_Box]:
        """Gives the room that its name takes up."""
        if self.guide is None:
            return []
        value, name = self.guide
        x = across.place(value, plot.left, plot.right)
        canvas.line(x, plot.top, x, plot.bottom, dashed=True)
        width = text_width(name)
        left = x - width - 6 if x - width - 6 > plot.left else x + 6
        canvas.text(left, plot.top + 15, name)
        return [_Box(left, plot.top, left + width, plot.top + 19)]

    def drawings(self, dots: Sequence[Dot], links: Mapping[str, str] = {}) -> list[Drawing]:
        canvas = Canvas(links)
        series = {dot.series for dot in dots}
        markers = {name: each for name, each in self.markers.items() if name in series}
        markers = markers or markers_for(sorted(series))
        top = draw_key(canvas, markers, _WIDTH) + 32
        plot = _Box(_LEFT, top, _RIGHT, top + _PLOT_HEIGHT)
        across, up = self._scales(dots)
        self._draw_axes(canvas, across, up, plot)

        # The named dots come last, so that they lie on top.
        placed = [
            (dot, across.place(dot.x, _LEFT, _RIGHT), up.place(dot.y, plot.bottom, plot.top))
            for dot in sorted(dots, key=lambda dot: bool(dot.label))
        ]
        room = _Box(plot.left, plot.top - 8, _WIDTH, plot.bottom)
        _draw_labels(canvas, placed, room, self._draw_guide(canvas, across, plot))
        for dot, x, y in placed:
            with canvas.about(dot.subject):
                canvas.mark(x, y, markers[dot.series])
        return [canvas.drawing(_WIDTH, plot.bottom + 48)]
