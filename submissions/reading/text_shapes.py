"""Telling figures from words by their look, before anything is known of what they mean."""

import re
from functools import lru_cache

from submissions.reading.cells import Cell, text_of, without_marks
from submissions.reading.units import unit_of

NUMBER = r"[-−–+(£ ]*(?:\d[\d,]*(?:\.\d+)?|\.\d+)"
UNIT_AFTER_NUMBER = (
    r"(?:\s*(?:%|\)|p\.?a\b\.?|pp\b|ppts?\b|pts?\b|m\b|mn\b|bn\b|k\b|million|billion|years|yrs"
    r"|per (?:annum|year|cent)|a year|of (?:pensionable )?pay(?:roll)?|(?:percentage )?points?"
    r"|increase|decrease|higher|lower|surplus|deficit))*"
)
WORD_BEFORE_NUMBER = r"(?:(?:up|down|increased?|decreased?|deficit|surplus)(?: of| by)? |c\. ?|~)?"
WRITTEN_DATE = (
    r"\d\d?(?:st|nd|rd|th)? [a-z]{3,9} \d{4}|(?:mar(?:ch)?|apr(?:il)?) \d{4}|\d\d?/\d\d?/\d{4}"
)
STAND_IN = r"n/?a\.?|not applicable|(?:methodology )?not used|nil|none|yes|no|[-–—]"

_FIGURE = re.compile(
    rf"{WORD_BEFORE_NUMBER}{NUMBER}{UNIT_AFTER_NUMBER}|{WRITTEN_DATE}|{STAND_IN}|[yn]",
    re.IGNORECASE,
)
_YEAR = re.compile(r"(?:31(?:st)? mar(?:ch)? |31/0?3/)?20\d\d", re.IGNORECASE)
_TAX_YEAR = re.compile(r"20\d\d ?[/–-] ?(?:20)?\d\d")
_UNFINISHED = re.compile(
    r"(?:[,/&–-]|\b(?:a|age|aged|an|and|any|as|at|by|for|from|in|including|is|of|on|or|over|plus"
    r"|since|than|that|the|to|with|March))$"
)
_LIST_MARK = re.compile(r"\(?(?:[a-z]|[ivx]{1,4})[).]\s|[-–—•·]\s")


@lru_cache(maxsize=8192)
def _text_is_figure(text: str) -> bool:
    plain = " ".join(without_marks(text).split())
    return len(plain) < 60 and bool(_FIGURE.fullmatch(plain)) and not unit_of(plain)


def is_figure(cell: Cell) -> bool:
    """Whether it is a number, a date or a stand-in such as n/a, rather than a phrase."""
    return not isinstance(cell, str) or _text_is_figure(text_of(cell))


def is_year(text: str) -> bool:
    """A year or a valuation date, which may be a column's heading as well as a figure."""
    return bool(_YEAR.fullmatch(text))


def is_phrase(cell: Cell) -> bool:
    """Whether it could be a label. A tax year, such as 2023/24, often is one."""
    if is_figure(cell):
        return False
    text = text_of(cell)
    has_words = any(map(str.isalpha, text)) or bool(_TAX_YEAR.search(text))
    return has_words and not unit_of(text)


def is_sentence(text: str) -> bool:
    return text.rstrip().endswith(".") and len(text.split()) > 6


def is_prose(cell: Cell) -> bool:
    """Whether it is long enough to be an answer in words, and not a unit or a short note."""
    return isinstance(cell, str) and len(cell) > 30 and len(cell.split()) > 5


def starts_midway(text: str) -> bool:
    """Whether the text begins as the rest of a phrase does, and not as a new one."""
    if _LIST_MARK.match(text) or re.fullmatch(r"[\w.]*[._][\w.]*\w", text):
        return False
    return text[:1].islower() or text.startswith("(")


def carries_on(first: str, second: str) -> bool:
    """Whether the wording alone shows that the second line is the rest of the first."""
    if first.count("(") > first.count(")"):
        return True
    if first.endswith(":"):
        return False
    return starts_midway(second) or bool(_UNFINISHED.search(first))
