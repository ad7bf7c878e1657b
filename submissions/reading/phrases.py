"""Words that reports put around a figure: "7% increase", "£12m deficit", "c. 8%"."""

import re
from typing import NamedTuple

_UP = r"increased?|up|rise|higher|improvement|surplus"
_DOWN = r"decreased?|down|fall|lower|reduction|deficit|shortfall"
_BEFORE = re.compile(rf"(?:an? )?(?P<word>{_UP}|{_DOWN})(?: of| by)? (?P<figure>.+)", re.IGNORECASE)
_AFTER = re.compile(rf"(?P<figure>.+?) \(?(?P<word>{_UP}|{_DOWN})\)?", re.IGNORECASE)
_ROUGHLY = re.compile(
    r"(?:c\.?|circa|approx\.?|approximately|about|around|at least|~|≈|≥) ?(?P<figure>\d.*%.*)",
    re.IGNORECASE,
)
_NO_CHANGE = ("no change", "unchanged")


class Phrase(NamedTuple):
    figure: str
    is_negative: bool = False
    is_rough: bool = False


def figure_in(text: str) -> Phrase:
    """The figure without its words. One that has its own sign keeps them, as they may disagree."""
    words = " ".join(text.split())
    if words.casefold() in _NO_CHANGE:
        return Phrase("0")
    rough = _ROUGHLY.fullmatch(words)
    if rough:
        return Phrase(rough["figure"], is_rough=True)
    directed = _BEFORE.fullmatch(words) or _AFTER.fullmatch(words)
    if directed and re.match(r"£?\d", directed["figure"]):
        is_negative = re.fullmatch(_DOWN, directed["word"], re.IGNORECASE) is not None
        return Phrase(directed["figure"], is_negative)
    return Phrase(text)
