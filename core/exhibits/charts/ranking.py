"""A chart with a row for each subject. It runs to two columns, so that a hundred fit one page."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from core.exhibits.charts.canvas import (
    GRID,
    INK,
    NAVY,
    Canvas,
    Drawing,
    Marker,
    shortened,
    text_width,
)
from core.exhibits.charts.marks import Dot, markers_for
from core.exhibits.charts.scales import Scale, draw_key, tick_label

_WIDTH = 820
_ROW_HEIGHT = 17
_MOST_IN_ONE_COLUMN = 30
_MOST_ROWS = 108
_NAME_SIZE = 12


class _Row(NamedTuple):
    name: str
    # A group's heading has none.
    dots: list[Dot]

    @property
    def is_bold(self) -> bool:
        return not self.dots or self.dots[0].is_stressed


def _rows(dots: Sequence[Dot]) -> list[_Row]:
    by_subject: dict[str, list[Dot]] = {}
    for dot in dots:
        by_subject.setdefault(dot.subject, []).append(dot)
    rows = []
    group = ""
    for own in by_subject.values():
        if own[0].group != group:
            group = own[0].group
            rows.append(_Row(group, []))
        rows.append(_Row(own[0].label or own[0].subject, own))
    return rows


def _shared_evenly(rows: list[_Row], parts: int) -> list[list[_Row]]:
    """No part ends on a group's heading."""
    size = math.ceil(len(rows) / parts)
    shares = [rows[start : start + size] for start in range(0, len(rows), size)]
    for share, following in pairwise(shares):
        if not share[-1].dots:
            following.insert(0, share.pop())
    return shares


class _Column(NamedTuple):
    rows: list[_Row]
    left: float
    # Where the names end, and where the plot ends.
    plot_left: float
    right: float
    top: float


@dataclass(frozen=True)
class Ranking:
    """Subjects keep the order in which their dots are given."""

    x: str
    guide: float | None = None
    # Given where each row has a dot for each of them.
    series: tuple[str, ...] = ()

    def _draw_grid(self, canvas: Canvas, column: _Column, scale: Scale) -> None:
        bottom = column.top + _ROW_HEIGHT * len(column.rows)
        for tick in scale.ticks:
            x = scale.place(tick, column.plot_left, column.right)
            canvas.line(x, column.top, x, bottom, GRID)
            for y in (column.top - 5, bottom + 15):
                canvas.text(x, y, tick_label(tick), _NAME_SIZE, anchor="middle")
        if self.guide is not None:
            x = scale.place(self.guide, column.plot_left, column.right)
            canvas.line(x, column.top, x, bottom, dashed=True)

    def _draw_rows(
        self, canvas: Canvas, column: _Column, scale: Scale, markers: Mapping[str, Marker]
    ) -> None:
        names_end = column.plot_left - 12
        for place, row in enumerate(column.rows):
            y = column.top + _ROW_HEIGHT * (place + 0.5)
            if not row.dots:
                width = column.right - column.left
                canvas.box(column.left, y - 8, width, 16, "#e6edf3")
                canvas.text(column.left + 4, y + 4, shortened(row.name, width), 12, NAVY, bold=True)
                continue
            canvas.line(column.plot_left, y, column.right, y, GRID)
            name = shortened(row.name, names_end - column.left, _NAME_SIZE, row.is_bold)
            with canvas.about(row.dots[0].subject):
                canvas.text(names_end, y + 4, name, _NAME_SIZE, INK, "end", row.is_bold)
                for dot in row.dots:
                    x = scale.place(dot.x, column.plot_left, column.right)
                    canvas.mark(x, y, markers[dot.series])

    def drawings(self, dots: Sequence[Dot], links: Mapping[str, str] = {}) -> list[Drawing]:
        # Hollow where a row has several dots, so that equal figures do not hide each other.
        names = self.series or sorted({dot.series for dot in dots})
        markers = markers_for(names, hollow=bool(self.series))
        values = [dot.x for dot in dots]
        if self.guide is not None:
            values.append(self.guide)
        rows = _rows(dots)
        column_count = 1 if len(rows) <= _MOST_IN_ONE_COLUMN else 2
        scale = Scale.spanning(values, 10 // column_count)
        column_width = _WIDTH / column_count
        widest = max(text_width(row.name, _NAME_SIZE, row.is_bold) for row in rows if row.dots)
        names_width = min(widest + 14, column_width * 0.42)

        drawings = []
        for page in _shared_evenly(rows, math.ceil(len(rows) / _MOST_ROWS)):
            canvas = Canvas(links)
            top = draw_key(canvas, markers, _WIDTH) + 44
            canvas.text(0, top - 28, self.x, colour=INK, bold=True)
            shares = _shared_evenly(page, column_count)
            for place, share in enumerate(shares):
                left = place * column_width
                column = _Column(share, left, left + names_width, left + column_width - 22, top)
                self._draw_grid(canvas, column, scale)
                self._draw_rows(canvas, column, scale, markers)
            drawings.append(canvas.drawing(_WIDTH, top + _ROW_HEIGHT * max(map(len, shares)) + 22))
        return drawings
