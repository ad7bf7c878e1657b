"""How a flag is drawn. A letter or a shape always repeats what its colour says."""

from typing import NamedTuple

from core.exhibits.charts.canvas import INK, QUIET
from measures.outcome import Flag

GREEN_DOT = "#5b8f75"


class FlagMark(NamedTuple):
    letter: str
    fill: str
    ink: str
    outline: str = ""


FLAG_MARKS = {
    Flag.RED: FlagMark("R", "#b3261e", "#ffffff"),
    Flag.AMBER: FlagMark("A", "#ffbf47", INK),
    Flag.WHITE: FlagMark("W", "#ffffff", INK, outline=INK),
    # Green is quiet, so it has a dot in place of a letter.
    Flag.GREEN: FlagMark("", "#e9f2ec", GREEN_DOT),
    Flag.NOT_ASSESSED: FlagMark("?", "#ffffff", QUIET, outline=QUIET),
    Flag.NOT_APPLICABLE: FlagMark("–", "#ffffff", QUIET),
    Flag.NONE: FlagMark("–", "#ffffff", QUIET),
}
