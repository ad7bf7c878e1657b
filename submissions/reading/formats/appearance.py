"""What a person sees of a cell, given its fonts and its format."""

import re
from collections.abc import Iterable
from datetime import date
from itertools import groupby
from typing import NamedTuple

from submissions.reading.cells import (
    HIDDEN_BY_FORMAT,
    ONLY_A_MARK,
    SAME_COLOUR,
    Cell,
    Unseen,
    text_of,
)
from submissions.reading.formats.number_formats import (
    hides_number,
    hides_text,
    only_rounds,
    with_format,
)

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_ORDINAL = re.compile(r"(st|nd|rd|th)\s*", re.IGNORECASE)
# These are sometimes raised for style. They are kept, since the figure would change without them.
_PART_OF_A_FIGURE = re.compile(r"\s*([-−–£%]|[mk]|bn|\.\d+)\s*")
_LONE_MARK = re.compile(r"[(\[]?(\d{1,2}|[a-h]|[*†‡§]+)[)\]]?")


class Font(NamedTuple):
    # Struck out, or marked as hidden.
    gone: bool = False
    # Above or below the line.
    raised: bool = False


PLAIN_FONT = Font()


class Run(NamedTuple):
    """A stretch of text in one font. With no font of its own, it has the cell's."""

    text: str
    font: Font | None = None


def decode_escapes(text: str) -> str:
    """Excel stores a carriage return as _x000D_, and other programs pass that on as it is."""
    if "_x" not in text:
        return text
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)


def _in_place_of_raised(raised: str, before: str, after: str) -> str:
    follows_digit = before.rstrip()[-1:].isdigit()
    if _PART_OF_A_FIGURE.fullmatch(raised) or (follows_digit and _ORDINAL.fullmatch(raised)):
        return raised
    separates_words = bool(before and after) and raised != raised.strip()
    separates_digits = follows_digit and after[:1].isdigit()
    return " " if separates_words or separates_digits else ""


def _stretches(runs: Iterable[Run], usual: Font) -> list[tuple[str, bool]]:
    """The visible text, split where it moves on or off the line, and whether each part is off."""
    in_fonts = [(run.text, run.font or usual) for run in runs if run.text]
    present = [(text, font.raised) for text, font in in_fonts if not font.gone]
    return [
        ("".join(text for text, _ in group), raised)
        for raised, group in groupby(present, key=lambda run: run[1])
    ]


def seen_text(runs: Iterable[Run], usual: Font = PLAIN_FONT) -> str | Unseen:
    """The text without what is struck out or hidden, and without raised or lowered marks."""
    stretches = _stretches(runs, usual)
    if not any(text.strip() for text, raised in stretches if not raised):
        # With nothing on the line beside it, raised text is usually just small print.
        whole = decode_escapes("".join(text for text, _ in stretches))
        if _LONE_MARK.fullmatch(whole.strip()):
            return Unseen(whole.strip(), ONLY_A_MARK)
        return whole
    seen = ""
    for (text, raised), (after, _) in zip(stretches, [*stretches[1:], ("", False)], strict=True):
        if raised:
            seen += _in_place_of_raised(text, seen, after)
        else:
            seen += text
    return decode_escapes(seen)


class Style(NamedTuple):
    """As much of a spreadsheet cell's style as bears on what is seen."""

    number_format: str = "General"
    font: Font = PLAIN_FONT
    # Whether the font has the colour of the background.
    blends_in: bool = False

    @property
    def is_plain(self) -> bool:
        return self.font == PLAIN_FONT and not self.blends_in and only_rounds(self.number_format)

    def show_runs(self, runs: Iterable[Run]) -> Cell | Unseen:
        text = seen_text(runs, self.font)
        if isinstance(text, str) and text.strip() and hides_text(self.number_format):
            return Unseen(text_of(text), HIDDEN_BY_FORMAT)
        return text

    def show(self, stored: Cell) -> Cell | Unseen:
        if isinstance(stored, str):
            return self._show_text(stored)
        if self.font.gone:
            return ""
        if isinstance(stored, int | float) and not isinstance(stored, bool):
            return self._show_number(stored)
        if isinstance(stored, date | bool) and hides_number(1, self.number_format):
            return Unseen(text_of(stored), HIDDEN_BY_FORMAT)
        return stored

    def _show_text(self, text: str) -> Cell | Unseen:
        if any(self.font) or hides_text(self.number_format):
            return self.show_runs([Run(text)])
        return decode_escapes(text)

    def _show_number(self, number: float) -> Cell | Unseen:
        if hides_number(number, self.number_format):
            return Unseen(text_of(number), HIDDEN_BY_FORMAT)
        shown = with_format(number, self.number_format)
        # Only numbers: white words are usually headings, on a colour that a table's style gives.
        if self.blends_in:
            return Unseen(text_of(shown), SAME_COLOUR)
        if self.font.raised and _LONE_MARK.fullmatch(text_of(shown)):
            return Unseen(text_of(shown), ONLY_A_MARK)
        return shown
