"""The number in a cell, with its decimals and unit, before it is known which item it is for."""

import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from submissions.reading.cells import Cell, Formatted, digits, text_of
from submissions.reading.formats.number_formats import own_decimals
from submissions.reading.problems import Unreadable, WordsForAFigure
from submissions.reading.units import unit_of

_WORD = re.compile(r"[^\W\d_]{3}")
_NUMBER = re.compile(
    r"(?P<before>[-+(£\s]*)"
    r"(?P<digits>(?:[1-9]\d{0,2}(?:[, ]\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?P<power>e[-+]?\d{1,2})?"
    r"(?P<after>[^\d]*)",
    re.ASCII,
)
_ANY_NUMBER = re.compile(r"[-−(£\s]*(\d(?:[\d.,]|\s(?=\d{3}))*)\D{0,12}")
_SWAPPED_MARKS = {",": ".", ".": ","}


class Quantity(NamedTuple):
    number: Decimal
    decimals: int
    unit: str | None = None
    pound_sign: bool = False


def uses_decimal_commas(cells: Iterable[Cell]) -> bool:
    """True only where some number needs that reading and none rules it out."""
    needed = False
    for cell in cells:
        if not isinstance(cell, str):
            continue
        number = _ANY_NUMBER.fullmatch(cell)
        if number:
            if re.search(r"\.(\d{1,2}|\d{4,})$|,\d{3}[.,]|^0\.", number[1]):
                return False
            needed = needed or bool(re.search(r",(\d{1,2}|\d{4,})$", number[1]))
    return needed


def _normalised(text: str, decimal_commas: bool) -> str:
    """In lower case, with a plain minus sign and a full stop for the decimal point."""
    if not text.isascii():
        # Digits are left alone: folding would turn a footnote's raised digit into one more digit.
        text = "".join(
            each if each.isdigit() else unicodedata.normalize("NFKC", each) for each in text
        )
        text = re.sub("[−–—‐‑]", "-", text)
    text = text.casefold().lstrip("'")
    if decimal_commas:
        return re.sub(r"(?<=\d)[.,](?=\d)", lambda mark: _SWAPPED_MARKS[mark[0]], text)
    return text


def _parsed(plain: str) -> Quantity | None:
    """None unless the text is one number, with at most one sign and one unit."""
    parts = _NUMBER.fullmatch(plain)
    if parts is None:
        return None
    before, after = parts["before"], parts["after"]
    if sum(before.count(sign) for sign in "-+(") > 1:
        return None
    is_bracketed = "(" in before
    if is_bracketed:
        if ")" not in after:
            return None
        after = after.replace(")", "", 1)
    after = after.strip()
    unit = unit_of(after)
    if not unit and after not in ("", "pa"):
        return None
    number = Decimal(re.sub("[, ]", "", parts["digits"]) + (parts["power"] or ""))
    decimals = -int(number.as_tuple().exponent)
    if len(number.as_tuple().digits) > 12:
        decimals = own_decimals(float(number))
    sign = -1 if is_bracketed or "-" in before else 1
    return Quantity(sign * number, decimals, unit, "£" in before)


@lru_cache(maxsize=8192)
def _typed_quantity(text: str, decimal_commas: bool) -> Quantity:
    plain = _normalised(text, decimal_commas)
    if plain == "nil":
        return Quantity(Decimal(0), 0)
    quantity = _parsed(plain)
    if quantity is not None:
        return quantity
    if re.fullmatch(r"\D*[\d.]+,\d+\D*", plain):
        raise Unreadable(
            "unreadable",
            f"“{text[:80]}” has a comma that could be a decimal point: use a full stop for that.",
        )
    if plain.startswith("="):
        raise Unreadable(
            "no-result", "The cell has a formula with no stored result: give the figure itself."
        )
    message = f"“{text[:80]}” is not a number: give one figure, or n/a."
    if _WORD.search(text):
        raise Unreadable("unreadable", message, WordsForAFigure)
    raise Unreadable("unreadable", message)


def quantity_in(cell: Cell, decimal_commas: bool) -> Quantity:
    if isinstance(cell, str):
        return _typed_quantity(text_of(cell), decimal_commas)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        cell = Formatted(cell)
    if not isinstance(cell, Formatted) or not math.isfinite(cell.number):
        raise Unreadable("unreadable", f"{text_of(cell)} is not a number: give one figure, or n/a.")
    if cell.prefix not in ("", "£"):
        raise Unreadable(
            "wrong-unit", f"The cell is formatted in {cell.prefix}: give pounds sterling."
        )
    number = digits(cell.number).scaleb(2 if cell.percent else 0)
    decimals = cell.decimals
    if decimals is None:
        decimals = own_decimals(float(number))
    unit = "%" if cell.percent else unit_of(cell.suffix)
    return Quantity(number, decimals, unit, cell.prefix == "£")
