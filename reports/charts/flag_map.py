"""The chart of flags, with a row for each measure and a column for each fund."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from core.exhibits.charts.canvas import AXIS, INK, Canvas, Drawing, Marker, shortened
from measures.outcome import Flag
from measures.register import MEASURES
from metrics.flag_marks import FLAG_MARKS, GREEN_DOT
from reviews.snapshot import FundRecord, Snapshot, worst_first

_LEFT, _NAMES_HEIGHT = 226, 100
_CELL_WIDTH, _ROW_HEIGHT, _GAP = 22, 20, 10
# The last fund's slanted name needs room, and so does the block of green funds.
_ROOM_FOR_A_NAME, _LEAST_ROOM_FOR_GREENS = 80, 130
_GROUP_NAMES = {Flag.RED: "with a red flag", Flag.AMBER: "with amber at worst"}


class _Frame(NamedTuple):
    canvas: Canvas
    # The top of each measure's row.
    tops: dict[str, float]
    bottom: float


def _draw_flag(canvas: Canvas, flag: Flag, x: float, y: float) -> None:
    mark = FLAG_MARKS[flag]
    width, height = _CELL_WIDTH - 2, _ROW_HEIGHT - 2
    canvas.box(x, y, width, height, mark.fill, mark.outline, dashed=flag is Flag.NOT_ASSESSED)
    if mark.letter:
        canvas.text(x + width / 2, y + 13.5, mark.letter, 12, mark.ink, "middle", bold=True)
    else:
        canvas.mark(x + width / 2, y + height / 2, Marker("circle", GREEN_DOT, "", 2))


def _draw_caption(frame: _Frame, left: float, right: float, words: str) -> None:
    frame.canvas.line(left, frame.bottom + 3, right, frame.bottom + 3, AXIS)
    frame.canvas.text(
        left, frame.bottom + 19, shortened(words, right - left + _GAP, 12, True), 12, INK, bold=True
    )


@dataclass(frozen=True)
class FlagMap:
    """Funds that have only green flags are one block, so that the others stand out."""

    snapshot: Snapshot
    width: int = 820

    @property
    def _measures(self) -> list[str]:
        return [key for key in self.snapshot.measures if not self.snapshot.rules.is_proposed(key)]

    def _is_all_green(self, fund: FundRecord) -> bool:
        return fund.worst_flag in (Flag.GREEN, None)

    def _frame(self, links: Mapping[str, str]) -> _Frame:
        canvas = Canvas(links)
        tops = {}
        y: float = _NAMES_HEIGHT
        for aim, keys in groupby(self._measures, lambda key: MEASURES[key].aim):
            for line, word in enumerate(aim.short_heading.split()):
                canvas.text(0, y + 13 + 15 * line, word, colour=INK, bold=True)
            for key in keys:
                canvas.text(_LEFT - 8, y + 13, MEASURES[key].name, colour=INK, anchor="end")
                tops[key] = y
                y += _ROW_HEIGHT
            y += 6
        return _Frame(canvas, tops, y - 6)

    def _draw_fund(self, frame: _Frame, fund: FundRecord, x: float) -> None:
        is_red = fund.worst_flag is Flag.RED
        name = shortened(fund.short_name, 125, 12, is_red)
        with frame.canvas.about(fund.name):
            frame.canvas.text(x + 11, _NAMES_HEIGHT - 6, name, 12, INK, bold=is_red, turn=45)
            for key, top in frame.tops.items():
                if key in fund.verdicts:
                    _draw_flag(frame.canvas, fund.verdicts[key].flag, x, top)

    def _draw_named(self, frame: _Frame, funds: list[FundRecord]) -> float:
        """Gives the place at which the next block can start."""
        x: float = _LEFT
        for name, grouped in groupby(funds, lambda f: _GROUP_NAMES.get(f.worst_flag or Flag.NONE)):
            group = list(grouped)
            left = x
            for fund in group:
                self._draw_fund(frame, fund, x)
                x += _CELL_WIDTH
            words = f"{len(group)} {name or 'others'}" if len(group) > 5 else str(len(group))
            _draw_caption(frame, left, x - 2, words)
            x += _GAP
        return x

    def _draw_greens(self, frame: _Frame, funds: list[FundRecord], left: float) -> None:
        """A measure that gives a fund no flag leaves a gap."""
        step = min((self.width - left) / len(funds), _CELL_WIDTH)
        height = _ROW_HEIGHT - 2
        for key, top in frame.tops.items():
            lefts = [left + step * place for place, fund in enumerate(funds) if fund.flags([key])]
            cells = "".join(f"M{x:.1f} {top}h{step:.2f}v{height}H{x:.1f}Z" for x in lefts)
            frame.canvas.path(cells, "", FLAG_MARKS[Flag.GREEN].fill)
            if step >= 3:
                dots = "".join(f"M{x + step / 2 - 1:.1f} {top + 9}h2" for x in lefts)
                frame.canvas.path(dots, GREEN_DOT, width=2)
        right = left + max(step * len(funds), _LEAST_ROOM_FOR_GREENS)
        _draw_caption(frame, left, right, f"{len(funds)} with only green")

    def drawings(self, links: Mapping[str, str] = {}) -> list[Drawing]:
        funds = sorted(self.snapshot.with_results(), key=worst_first)
        named = [fund for fund in funds if not self._is_all_green(fund)]
        greens = [fund for fund in funds if self._is_all_green(fund)]
        room = (
            self.width - _LEFT - 3 * _GAP - (_LEAST_ROOM_FOR_GREENS if greens else _ROOM_FOR_A_NAME)
        )
        most = room // _CELL_WIDTH
        parts = [named[start : start + most] for start in range(0, len(named), most)] or [[]]
        drawings = []
        for part in parts:
            frame = self._frame(links)
            left = self._draw_named(frame, part)
            if greens and part is parts[-1]:
                self._draw_greens(frame, greens, left)
            drawings.append(frame.canvas.drawing(self.width, frame.bottom + 26))
        return drawings
