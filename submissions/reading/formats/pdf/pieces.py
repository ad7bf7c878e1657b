"""Joining a page's characters into pieces: unbroken stretches of text on one line."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from submissions.reading.formats.pdf.characters import Character, PageReader
from submissions.reading.formats.pdf.geometry import Frame, Rectangle
from submissions.reading.text_shapes import is_figure

# Distances are in multiples of the font's size.
_NARROWEST_SPACE = 0.15
_WIDEST_GAP = 0.55
_WIDEST_GAP_AFTER_A_SPACE = 0.9
_SAME_LINE = 0.3

_LONGEST_MARK = 5
_ORDINAL_ENDINGS = ("st", "nd", "rd", "th")


@dataclass(eq=False)
class Piece:
    text: str
    area: Rectangle
    baseline: float
    size: float
    bold: bool
    # Where its first and last characters come in the order that the PDF draws them.
    drawn_from: int
    drawn_to: int
    ends_in_space: bool = False

    @cached_property
    def is_figure(self) -> bool:
        return is_figure(self.text)

    def reaches(self, area: Rectangle) -> bool:
        widest = _WIDEST_GAP_AFTER_A_SPACE if self.ends_in_space else _WIDEST_GAP
        return -self.size < area.left - self.area.right <= widest * self.size

    def extend(self, text: str, area: Rectangle, drawn_to: int) -> None:
        apart = self.ends_in_space or area.left - self.area.right > _NARROWEST_SPACE * self.size
        self.text += f" {text}" if apart else text
        self.area = self.area._replace(right=max(self.area.right, area.right))
        self.drawn_to = max(self.drawn_to, drawn_to)
        self.ends_in_space = False


@dataclass
class Page:
    number: int
    frame: Frame
    # From top to bottom, and left to right on a line.
    pieces: list[Piece]
    rules: list[Rectangle]


def _runs(characters: Iterable[Character]) -> list[Piece]:
    """Characters of one size that are drawn one after another."""
    runs: list[Piece] = []
    drawn = 0
    for text, area, baseline, style in characters:
        last = runs[-1] if runs else None
        if text.isspace():
            if last:
                last.ends_in_space = True
            continue
        drawn += 1
        alike = last and last.size == style.size and abs(last.baseline - baseline) < 0.1 * last.size
        if last and alike and last.reaches(area):
            last.extend(text, area, drawn)
        else:
            runs.append(Piece(text, area, baseline, style.size, style.bold, drawn, drawn))
    return runs


def _is_mark_on(mark: Piece, run: Piece) -> bool:
    offset = abs(run.baseline - mark.baseline)
    return (
        mark.size < 0.9 * run.size
        and 0.1 * run.size < offset < 0.7 * run.size
        and mark.area.shared_width(run.area) > -0.6 * run.size
    )


def _without_raised_marks(runs: list[Piece]) -> list[Piece]:
    """A raised 1 after 4.5 is a footnote's mark, and must not make 4.51."""
    kept = []
    for run in runs:
        bearers = []
        if len(run.text) <= _LONGEST_MARK:
            bearers = [other for other in runs if _is_mark_on(run, other)]
        if not bearers:
            kept.append(run)
            continue
        bearer = min(bearers, key=lambda other: other.area.left)
        if bearer.area.left < run.area.left:
            if run.text in _ORDINAL_ENDINGS:
                bearer.text += run.text
            bearer.area = bearer.area._replace(right=max(bearer.area.right, run.area.right))
            bearer.ends_in_space = run.ends_in_space
    return kept


def lines_of(pieces: Iterable[Piece]) -> list[list[Piece]]:
    lines: list[list[Piece]] = []
    for piece in sorted(pieces, key=lambda each: each.baseline):
        if lines and piece.baseline - lines[-1][0].baseline < _SAME_LINE * piece.size:
            lines[-1].append(piece)
        else:
            lines.append([piece])
    return [sorted(line, key=lambda each: each.area.left) for line in lines]


def _joined(line: list[Piece]) -> list[Piece]:
    pieces = line[:1]
    for run in line[1:]:
        if pieces[-1].reaches(run.area):
            pieces[-1].extend(run.text, run.area, run.drawn_to)
            pieces[-1].ends_in_space = run.ends_in_space
        else:
            pieces.append(run)
    return pieces


def read_page(page: Any, number: int) -> Page:
    reader = PageReader(page)
    runs = _without_raised_marks(_runs(reader.characters()))
    pieces = [piece for line in lines_of(runs) for piece in _joined(line)]
    return Page(number, reader.frame, pieces, reader.artwork.rules)
