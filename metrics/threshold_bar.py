"""A measure's value, drawn against the ranges that earn each flag."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from core.exhibits.charts.canvas import NAVY, QUIET, Canvas, Drawing, Marker, text_width
from measures.outcome import Flag
from measures.thresholds import Band
from metrics.yardstick import Yardstick

_WIDTH, _HEIGHT = 340, 60
_LEFT, _RIGHT = 10, 330
_TOP, _BOTTOM = 17, 35
_TEXT_SIZE = 12

_FILLS = {Flag.RED: "#f1b5b0", Flag.AMBER: "#ffdf9e", Flag.GREEN: "#e9f2ec", Flag.NONE: "#e8ecef"}
_QUIET_FILLS = _FILLS | {Flag.RED: "#fbe9e7", Flag.AMBER: "#fff5dd"}
_INKS = {Flag.RED: "#6e130e", Flag.AMBER: "#6b4300", Flag.GREEN: "#2f6b4f"}
_NOW = Marker("triangle-down", NAVY, "", 7)
_THEN = Marker("triangle-down", "#ffffff", QUIET, 5)


@dataclass
class ThresholdBar:
    yardstick: Yardstick
    # The measure's own, or for a flag that rests on a rank, the values that earn it in this round.
    bands: Sequence[Band]
    value: float
    # The year and the value of the last round.
    earlier: tuple[int, float] | None = None
    other_funds: Sequence[float] = ()
    # For a fund that is not flagged, the red and amber ranges are paler.
    is_calm: bool = False

    def __post_init__(self) -> None:
        edges = [band.edge for band in self.bands]
        usual = self.yardstick.measure.bar_range or (min(0, self.value), max(1, self.value))
        room = (usual[1] - usual[0]) / 6
        # A threshold that a reviewer has moved off the usual scale widens it.
        self.low = min([usual[0], *(edge - room for edge in edges if edge <= usual[0])])
        self.high = max([usual[1], *(edge + room for edge in edges if edge >= usual[1])])

    def _x(self, value: float) -> float:
        """A value beyond the scale is drawn at its end."""
        share = (value - self.low) / (self.high - self.low)
        return _LEFT + min(max(share, 0), 1) * (_RIGHT - _LEFT)

    def _flag_at(self, value: float) -> Flag:
        if not self.bands:
            return Flag.NONE
        return next((band.flag for band in self.bands if band.holds(value)), Flag.GREEN)

    def _draw_ranges(self, canvas: Canvas, edges: list[float]) -> None:
        fills = _QUIET_FILLS if self.is_calm else _FILLS
        for start, end in pairwise([self.low, *edges, self.high]):
            flag = self._flag_at((start + end) / 2)
            left, right = self._x(start), self._x(end)
            canvas.box(left, _TOP, right - left, _BOTTOM - _TOP, fills[flag])
            word = flag.capitalize()
            if flag in _INKS and text_width(word, _TEXT_SIZE) + 4 < right - left:
                canvas.text((left + right) / 2, _BOTTOM - 5, word, 12, _INKS[flag], "middle")

    def _draw_scale(self, canvas: Canvas, edges: list[float]) -> None:
        """The thresholds are labelled first, and then the ends if there is room for them."""
        taken: list[tuple[float, float]] = []
        for value in [*edges, self.low, self.high]:
            label = self.yardstick.mark(round(value, 2))
            width = text_width(label, _TEXT_SIZE)
            left = min(max(self._x(value) - width / 2, _LEFT), _RIGHT - width)
            if value in edges:
                canvas.line(self._x(value), _TOP, self._x(value), _BOTTOM + 10, QUIET)
            if all(left > end + 4 or left + width < start - 4 for start, end in taken):
                canvas.text(left, _HEIGHT - 3, label, _TEXT_SIZE)
                taken.append((left, left + width))

    def _draw_pointer(
        self, canvas: Canvas, value: float, name: str, marker: Marker, leftwards: bool
    ) -> None:
        """Its name goes on the side that is asked for, unless it would fall off the bar."""
        x = self._x(value)
        canvas.mark(x, _TOP - 8, marker)
        if not self.low <= value <= self.high:
            name += ", off the scale"
        is_now = marker is _NOW
        width = text_width(name, _TEXT_SIZE, is_now)
        fits_left, fits_right = x - width - 10 >= 0, x + width + 10 <= _WIDTH
        goes_left = fits_left if leftwards else not fits_right
        left = x - width - 10 if goes_left else x + 10
        canvas.text(left, _TOP - 4, name, _TEXT_SIZE, NAVY if is_now else QUIET, bold=is_now)

    def _shows_earlier(self) -> bool:
        """Near an end, both names would go on one side, so they need room between them."""
        if self.earlier is None or not self.low <= self.earlier[1] <= self.high:
            return False
        now, then = self._x(self.value), self._x(self.earlier[1])
        if not self.low <= self.value <= self.high:
            return abs(now - then) > 135
        is_near_an_end = min(now, then) < 40 or max(now, then) > _WIDTH - 40
        return not is_near_an_end or abs(now - then) > 48

    def drawing(self) -> Drawing:
        canvas = Canvas()
        edges = sorted({band.edge for band in self.bands})
        self._draw_ranges(canvas, edges)
        ticks = [self._x(each) for each in self.other_funds if self.low <= each <= self.high]
        if ticks:
            canvas.path("".join(f"M{x:.1f} {_BOTTOM + 2}v6" for x in sorted(ticks)), "#a5afb7")
        self._draw_scale(canvas, edges)
        is_lower_now = False
        if self.earlier and self._shows_earlier():
            year, value = self.earlier
            is_lower_now = self.value < value
            self._draw_pointer(canvas, value, str(year), _THEN, leftwards=not is_lower_now)
        self._draw_pointer(canvas, self.value, "Now", _NOW, leftwards=is_lower_now)
        return canvas.drawing(_WIDTH, _HEIGHT)
