"""Reading one cell as one item's value. Nothing is guessed: what is in doubt is a finding."""

import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from submissions.findings import ERROR, WARNING
from submissions.reading.cells import (
    Broken,
    Cell,
    Formatted,
    digits,
    error_cell,
    text_of,
    without_marks,
)
from submissions.reading.formats.number_formats import own_decimals
from submissions.reading.phrases import figure_in
from submissions.reading.units import MONEY, POUNDS, THOUSANDS, unit_of
from submissions.returns import show
from submissions.spec.items import Kind, Range

LONGEST_TEXT = 4000
NOT_APPLICABLE = {"n/a", "na", "n.a.", "n.a", "n/a.", "not applicable", "-", "–", "—", "−"}
ANSWERS = dict.fromkeys(("yes", "y", "true"), "yes") | dict.fromkeys(("no", "n", "false"), "no")
_NOT_USED = re.compile(
    r"(?:(?:this )?(?:method(?:ology)?|approach) (?:is )?)?not used\.?"
    r"|not applicable\.|n/a ?[-–—(] ?[a-z]\D*",
    re.IGNORECASE,
)
# As in "Yes – see section 4".
_BEFORE_A_REFERENCE = re.compile(r"\s*[,;:(–—-]\s*(?=see|in |section|page|appendix|chapter)|\.$")
_WORD = re.compile(r"[^\W\d_]{3}")
_ERROR_TEXT = re.compile(r"#(REF!|DIV/0!|N/A|VALUE!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)|Err:\d+")
_NUMBER = re.compile(
    r"(?P<before>[-+(£\s]*)"
    r"(?P<digits>(?:[1-9]\d{0,2}(?:[, ]\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?P<power>e[-+]?\d{1,2})?"
    r"(?P<after>[^\d]*)",
    re.ASCII,
)
_ANY_NUMBER = re.compile(r"[-−(£\s]*(\d(?:[\d.,]|\s(?=\d{3}))*)\D{0,12}")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    rf"(?:(?:\d\d?(?:st|nd|rd|th)?[ -]*)?{_MONTH}[ ,-]*(?:\d\d?,? )?|\d\d?[/.-]\d\d?[/.-])(\d{{4}})"
    r"(?: 00:00(?::00)?)?|(\d{4})[/-]\d\d[/-]\d\d(?:[ t][\d:.]+z?)?"
)


class Problem(NamedTuple):
    severity: str
    code: str
    message: str


class WordsForAFigure(Problem):
    """The cell has words where the item takes a number or an answer."""


class OtherKindOfUnit(Problem):
    """The cell has money where the item takes a percentage, or the like."""


class Value(NamedTuple):
    """With no value and no error, the cell said that the item is not applicable."""

    value: float | str | None = None
    step: float = 0
    problem: Problem | None = None

    @property
    def failed(self) -> bool:
        return self.problem is not None and self.problem.severity == ERROR


class _Unreadable(Exception):
    def __init__(self, code: str, message: str, sort: type[Problem] = Problem) -> None:
        self.problem = sort(ERROR, code, message)


class _Quantity(NamedTuple):
    number: Decimal
    decimals: int
    unit: str | None = None
    pound_sign: bool = False


def year_of(cell: Cell) -> int | None:
    """The year of a date, whether it is stored as one or written out."""
    if isinstance(cell, date):
        return cell.year
    text = " ".join(text_of(cell).casefold().split())
    if short := re.fullmatch(r"31[ /.-](?:mar|march|0?3)[ /.-](\d\d)", text):
        return 2000 + int(short[1])
    found = _DATE.fullmatch(text)
    return int(found[1] or found[2]) if found else None


def _year_ending(text: str) -> int | None:
    """Of a financial year, such as 2039/40."""
    years = re.fullmatch(r"(20\d\d) ?[/–-] ?(?:20)?(\d\d)", text)
    if years and int(years[1]) + 1 == 2000 + int(years[2]):
        return 2000 + int(years[2])
    return None


def uses_decimal_commas(cells: Iterable[Cell]) -> bool:
    """True only where some number needs that reading and none rules it out."""
    needed = False
    for cell in cells:
        if isinstance(cell, str) and (found := _ANY_NUMBER.fullmatch(cell)):
            if re.search(r"\.(\d{1,2}|\d{4,})$|,\d{3}[.,]|^0\.", found[1]):
                return False
            needed = needed or bool(re.search(r",(\d{1,2}|\d{4,})$", found[1]))
    return needed


@lru_cache(maxsize=8192)
def _typed_quantity(text: str, decimal_commas: bool) -> _Quantity:
    # Compatibility folding would turn a footnote's raised digit into one more digit.
    if not (plain := text).isascii():
        plain = "".join(c if c.isdigit() else unicodedata.normalize("NFKC", c) for c in text)
        plain = re.sub("[−–—‐‑]", "-", plain)
    plain = plain.casefold().lstrip("'")
    if plain == "nil":
        return _Quantity(Decimal(0), 0)
    if decimal_commas:
        plain = re.sub(r"(?<=\d)[.,](?=\d)", lambda mark: "." if mark[0] == "," else ",", plain)
    found = _NUMBER.fullmatch(plain)
    if found:
        before, after = found["before"], found["after"]
        bracketed = "(" in before
        after = after.replace(")", "", 1).strip() if bracketed else after.strip()
        signs = sum(before.count(sign) for sign in "-+(")
        unit = unit_of(after)
        if signs <= 1 and bracketed <= (")" in found["after"]) and (unit or after in ("", "pa")):
            written = re.sub("[, ]", "", found["digits"]) + (found["power"] or "")
            number = Decimal(written)
            decimals = -int(number.as_tuple().exponent)
            if len(number.as_tuple().digits) > 12:
                decimals = own_decimals(float(number))
            sign = -1 if bracketed or "-" in before else 1
            return _Quantity(sign * number, decimals, unit, "£" in before)
    if re.fullmatch(r"\D*[\d.]+,\d+\D*", plain):
        raise _Unreadable(
            "unreadable",
            f"“{text[:80]}” has a comma that could be a decimal point: use a full stop for that.",
        )
    if plain.startswith("="):
        raise _Unreadable(
            "no-result", "The cell has a formula with no stored result: give the figure itself."
        )
    message = f"“{text[:80]}” is not a number: give one figure, or n/a."
    raise _Unreadable("unreadable", message, WordsForAFigure if _WORD.search(text) else Problem)


def _quantity(cell: Cell, decimal_commas: bool) -> _Quantity:
    if isinstance(cell, str):
        return _typed_quantity(text_of(cell), decimal_commas)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        cell = Formatted(cell)
    if not isinstance(cell, Formatted) or not math.isfinite(cell.number):
        raise _Unreadable(
            "unreadable", f"{text_of(cell)} is not a number: give one figure, or n/a."
        )
    if cell.prefix not in ("", "£"):
        raise _Unreadable(
            "wrong-unit", f"The cell is formatted in {cell.prefix}: give pounds sterling."
        )
    number = digits(cell.number).scaleb(2 if cell.percent else 0)
    decimals = own_decimals(float(number)) if cell.decimals is None else cell.decimals
    return _Quantity(
        number, decimals, "%" if cell.percent else unit_of(cell.suffix), cell.prefix == "£"
    )


def within(value: float, bounds: Range | None) -> bool:
    return bounds is None or bounds[0] <= value <= bounds[1]


def span(bounds: Range | None, kind: Kind) -> str:
    return " to ".join(show(bound, kind) for bound in bounds or ())


def _scaled(quantity: _Quantity, power: int = 0, problem: Problem | None = None) -> Value:
    value = float(quantity.number.scaleb(power)) + 0.0  # Adding nil turns -0.0 into 0.0.
    return Value(value, float(Decimal(1).scaleb(power - quantity.decimals)), problem)


def _money(quantity: _Quantity, kind: Kind, stated: str | None, seen: str) -> Value:
    unit = quantity.unit or (stated if stated in MONEY else None)
    number = float(quantity.number)
    if quantity.unit is None and unit in (None, "£m") and not within(number, kind.possible):
        if quantity.pound_sign:
            unit = POUNDS
        else:
            names = {THOUSANDS: "thousands of pounds", POUNDS: "pounds"}
            fits = [
                name for u, name in names.items() if within(number * 10 ** MONEY[u], kind.usual)
            ]
            if fits and abs(number) > 1:
                message = (
                    f"{seen} is impossible in £m and looks like {' or '.join(fits)}: give it in £m."
                )
                raise _Unreadable("wrong-unit", message)
    elif quantity.unit is None and quantity.pound_sign and unit in (THOUSANDS, "£bn") and number:
        raise _Unreadable("wrong-unit", f"{seen} could be in pounds or in {unit}: give it in £m.")
    value = _scaled(quantity, MONEY[unit or "£m"])
    if unit == POUNDS and number:
        message = (
            f"{seen} was read as pounds, which is {show(value.value, kind)}: check that, or give "
            "it in £m."
        )
        return value._replace(problem=Problem(WARNING, "read-as-pounds", message))
    return value


def _percent(quantity: _Quantity, kind: Kind, seen: str) -> Value:
    number = float(quantity.number)
    absurd = 0 < number < kind.fraction_below or not within(number, kind.possible)
    if quantity.unit is None and absurd and number and within(100 * number, kind.possible):
        meant = f"{quantity.number.scaleb(2):f}"
        raise _Unreadable(
            "looks-like-fraction",
            f"{seen} looks like a fraction: give {meant} for {meant}%, or {seen}% if you mean "
            "that.",
        )
    return _scaled(quantity)


def _number(cell: Cell, kind: Kind, stated: str | None, decimal_commas: bool) -> Value:
    seen = text_of(cell)
    if kind.unit == "year" and (year := year_of(cell)):
        return Value(year, 1)
    if kind.unit == "year" and (ending := _year_ending(seen)):
        message = f"{seen} was read as {ending}, the year in which it ends: check that."
        return Value(ending, 1, Problem(WARNING, "read-as-year", message))
    phrase = figure_in(seen) if isinstance(cell, str) else None
    quantity = _quantity(phrase.figure if phrase else cell, decimal_commas)
    if phrase and phrase.is_negative:
        quantity = quantity._replace(number=-quantity.number)
    fitting = MONEY if kind.is_money else ("%",) if kind.is_percent else ("years", "other")
    unit = quantity.unit or (POUNDS if quantity.pound_sign else stated)
    if unit is not None and unit not in fitting:
        message = f"{seen} is given in {unit}, but this item is in {kind.unit}: convert it."
        raise _Unreadable("wrong-unit", message, OtherKindOfUnit)
    if kind.is_money:
        return _money(quantity, kind, stated, seen)
    if kind.is_percent and phrase and phrase.is_rough:
        message = f"“{seen}” was read as exactly {phrase.figure}: check that."
        return _scaled(quantity, problem=Problem(WARNING, "read-as-exact", message))
    if kind.is_percent:
        return _percent(quantity, kind, seen)
    if kind.unit in ("count", "year"):
        if quantity.number != quantity.number.to_integral_value():
            raise _Unreadable("unreadable", f"{seen} is not a whole number: give the {kind.unit}.")
        return Value(int(quantity.number), 1)
    return _scaled(quantity)


def _date(cell: Cell, kind: Kind) -> Value:
    """Held as ISO text. Day comes before month, with a warning where the reverse would do too."""
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|,|[ T]00:00(:00)?$", "", " ".join(text_of(cell).split()))
    text = re.sub("[/.-]", " ", text)
    for pattern in ("%Y %m %d", "%d %m %Y", "%d %B %Y", "%d %b %Y", "%B %d %Y"):
        with suppress(ValueError):
            day = datetime.strptime(text, pattern).date()
            if not within(day.year, kind.possible or (1990, 2150)):
                break
            if pattern == "%d %m %Y" and day.month != day.day <= 12:
                message = (
                    f"{text_of(cell)} was read as {text_of(day)}: check that, or spell the month."
                )
                return Value(day.isoformat(), problem=Problem(WARNING, "day-and-month", message))
            return Value(day.isoformat())
    raise _Unreadable(
        "unreadable", f"“{text_of(cell)[:80]}” is not a date: give one like 31 March 2023."
    )


def _read(cell: Cell, kind: Kind, stated: str | None, decimal_commas: bool) -> Value:
    text = text_of(cell)
    if isinstance(cell, str) and _ERROR_TEXT.fullmatch(text):
        cell = error_cell(text)
    if isinstance(cell, Broken):
        raise _Unreadable(cell.code, cell.message)
    if kind.unit != "text" and isinstance(cell, str):
        cell = text = without_marks(text)
    if text.casefold() in NOT_APPLICABLE:
        return Value()
    if kind.unit != "text" and _NOT_USED.fullmatch(" ".join(text.split())):
        return Value()
    if kind.unit == "text":
        if len(text) > LONGEST_TEXT:
            raise _Unreadable(
                "too-long", f"The text is over {LONGEST_TEXT:,} characters: shorten it."
            )
        return Value(text.replace("\r\n", "\n"))
    if kind.unit == "date":
        return _date(cell, kind)
    if kind.unit == "yes/no":
        answer = _BEFORE_A_REFERENCE.split(text.casefold())[0]
        if answer not in ANSWERS:
            message = f"“{text[:80]}” is not an answer: give yes or no."
            raise _Unreadable("unreadable", message, WordsForAFigure)
        return Value(ANSWERS[answer])
    value = _number(cell, kind, stated, decimal_commas)
    if not within(float(value.value or 0), kind.possible):
        seen, possible = show(value.value, kind), span(kind.possible, kind)
        if kind.is_money and stated == POUNDS:
            seen = f"“{text}”"
            possible = " to ".join(
                f"£{1e6 * m:,.0f}".replace("£-", "-£") for m in kind.possible or ()
            )
        message = f"{seen} is impossible: give a figure from {possible}."
        raise _Unreadable("impossible", message)
    return value


def read_value(
    cell: Cell, kind: Kind, stated: str | None = None, decimal_commas: bool = False
) -> Value:
    """Read a cell that is not blank. `stated` is a unit that its row or column gives for it."""
    try:
        return _read(cell, kind, stated, decimal_commas)
    except _Unreadable as unreadable:
        return Value(problem=unreadable.problem)
