"""Reading one cell as one item's value. Nothing is guessed: what is in doubt is a finding."""

import re
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from submissions.findings import ERROR, WARNING
from submissions.reading.cells import Broken, Cell, error_cell, text_of, without_marks
from submissions.reading.phrases import figure_in
from submissions.reading.problems import OtherKindOfUnit, Unreadable, WordsForAFigure
from submissions.reading.problems import Problem as Problem
from submissions.reading.quantities import Quantity, quantity_in
from submissions.reading.units import MONEY, POUNDS, THOUSANDS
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
_ERROR_TEXT = re.compile(r"#(REF!|DIV/0!|N/A|VALUE!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)|Err:\d+")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    rf"(?:(?:\d\d?(?:st|nd|rd|th)?[ -]*)?{_MONTH}[ ,-]*(?:\d\d?,? )?|\d\d?[/.-]\d\d?[/.-])(\d{{4}})"
    r"(?: 00:00(?::00)?)?|(\d{4})[/-]\d\d[/-]\d\d(?:[ t][\d:.]+z?)?"
)


class Value(NamedTuple):
    """With no value and no error, the cell said that the item is not applicable."""

    value: float | str | None = None
    step: float = 0
    problem: Problem | None = None

    @property
    def failed(self) -> bool:
        return self.problem is not None and self.problem.severity == ERROR


def year_of(cell: Cell) -> int | None:
    """The year of a date, whether it is stored as one or written out."""
    if isinstance(cell, date):
        return cell.year
    text = " ".join(text_of(cell).casefold().split())
    short = re.fullmatch(r"31[ /.-](?:mar|march|0?3)[ /.-](\d\d)", text)
    if short:
        return 2000 + int(short[1])
    written = _DATE.fullmatch(text)
    return int(written[1] or written[2]) if written else None


def _year_ending(text: str) -> int | None:
    """The year in which a financial year, such as 2039/40, ends."""
    years = re.fullmatch(r"(20\d\d) ?[/–-] ?(?:20)?(\d\d)", text)
    if years and int(years[1]) + 1 == 2000 + int(years[2]):
        return 2000 + int(years[2])
    return None


def within(value: float, bounds: Range | None) -> bool:
    return bounds is None or bounds[0] <= value <= bounds[1]


def span(bounds: Range | None, kind: Kind) -> str:
    return " to ".join(show(bound, kind) for bound in bounds or ())


def _scaled(quantity: Quantity, power: int = 0, problem: Problem | None = None) -> Value:
    value = float(quantity.number.scaleb(power)) + 0.0  # Adding nil turns -0.0 into 0.0.
    return Value(value, float(Decimal(1).scaleb(power - quantity.decimals)), problem)


def _refuse_if_in_a_smaller_unit(number: float, kind: Kind, seen: str) -> None:
    """Names the likely unit of an amount that is impossible in £m."""
    names = {THOUSANDS: "thousands of pounds", POUNDS: "pounds"}
    fits = [name for unit, name in names.items() if within(number * 10 ** MONEY[unit], kind.usual)]
    if fits and abs(number) > 1:
        message = f"{seen} is impossible in £m and looks like {' or '.join(fits)}: give it in £m."
        raise Unreadable("wrong-unit", message)


def _money(quantity: Quantity, kind: Kind, stated: str | None, seen: str) -> Value:
    unit = quantity.unit
    number = float(quantity.number)
    if unit is None:
        if stated in MONEY:
            unit = stated
        if unit in (None, "£m") and not within(number, kind.possible):
            if quantity.pound_sign:
                unit = POUNDS
            else:
                _refuse_if_in_a_smaller_unit(number, kind, seen)
        elif quantity.pound_sign and unit in (THOUSANDS, "£bn") and number:
            message = f"{seen} could be in pounds or in {unit}: give it in £m."
            raise Unreadable("wrong-unit", message)
    value = _scaled(quantity, MONEY[unit or "£m"])
    if unit == POUNDS and number:
        message = (
            f"{seen} was read as pounds, which is {show(value.value, kind)}: check that, or give "
            "it in £m."
        )
        return value._replace(problem=Problem(WARNING, "read-as-pounds", message))
    return value


def _percent(quantity: Quantity, kind: Kind, seen: str) -> Value:
    number = float(quantity.number)
    absurd = 0 < number < kind.fraction_below or not within(number, kind.possible)
    if quantity.unit is None and absurd and number and within(100 * number, kind.possible):
        meant = f"{quantity.number.scaleb(2):f}"
        raise Unreadable(
            "looks-like-fraction",
            f"{seen} looks like a fraction: give {meant} for {meant}%, or {seen}% if you mean "
            "that.",
        )
    return _scaled(quantity)


def _count_or_duration(quantity: Quantity, kind: Kind, seen: str) -> Value:
    if kind.unit not in ("count", "year"):
        return _scaled(quantity)
    if quantity.number != quantity.number.to_integral_value():
        raise Unreadable("unreadable", f"{seen} is not a whole number: give the {kind.unit}.")
    return Value(int(quantity.number), 1)


def _year_from_date(cell: Cell, seen: str) -> Value | None:
    """A year that is given as a date or as a financial year."""
    year = year_of(cell)
    if year:
        return Value(year, 1)
    ending = _year_ending(seen)
    if ending:
        message = f"{seen} was read as {ending}, the year in which it ends: check that."
        return Value(ending, 1, Problem(WARNING, "read-as-year", message))
    return None


def _unit_suits(unit: str, kind: Kind) -> bool:
    if kind.is_money:
        return unit in MONEY
    if kind.is_percent:
        return unit == "%"
    return unit in ("years", "other")


def _number(cell: Cell, kind: Kind, stated: str | None, decimal_commas: bool) -> Value:
    seen = text_of(cell)
    if kind.unit == "year":
        year = _year_from_date(cell, seen)
        if year is not None:
            return year
    phrase = figure_in(seen) if isinstance(cell, str) else None
    quantity = quantity_in(phrase.figure if phrase else cell, decimal_commas)
    if phrase and phrase.is_negative:
        quantity = quantity._replace(number=-quantity.number)
    unit = quantity.unit or (POUNDS if quantity.pound_sign else stated)
    if unit is not None and not _unit_suits(unit, kind):
        message = f"{seen} is given in {unit}, but this item is in {kind.unit}: convert it."
        raise Unreadable("wrong-unit", message, OtherKindOfUnit)
    if kind.is_money:
        return _money(quantity, kind, stated, seen)
    if kind.is_percent and phrase and phrase.is_rough:
        message = f"“{seen}” was read as exactly {phrase.figure}: check that."
        return _scaled(quantity, problem=Problem(WARNING, "read-as-exact", message))
    if kind.is_percent:
        return _percent(quantity, kind, seen)
    return _count_or_duration(quantity, kind, seen)


def _date(cell: Cell, kind: Kind) -> Value:
    """Held as ISO text. Day comes before month, with a warning where the reverse would do too."""
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|,|[ T]00:00(:00)?$", "", " ".join(text_of(cell).split()))
    text = re.sub("[/.-]", " ", text)
    for pattern in ("%Y %m %d", "%d %m %Y", "%d %B %Y", "%d %b %Y", "%B %d %Y"):
        with suppress(ValueError):
            day = datetime.strptime(text, pattern).date()
            if not within(day.year, kind.possible or (1990, 2150)):
                break
            if pattern == "%d %m %Y" and day.day <= 12 and day.day != day.month:
                message = (
                    f"{text_of(cell)} was read as {text_of(day)}: check that, or spell the month."
                )
                return Value(day.isoformat(), problem=Problem(WARNING, "day-and-month", message))
            return Value(day.isoformat())
    raise Unreadable(
        "unreadable", f"“{text_of(cell)[:80]}” is not a date: give one like 31 March 2023."
    )


def _free_text(text: str) -> Value:
    if text.casefold() in NOT_APPLICABLE:
        return Value()
    if len(text) > LONGEST_TEXT:
        raise Unreadable("too-long", f"The text is over {LONGEST_TEXT:,} characters: shorten it.")
    return Value(text.replace("\r\n", "\n"))


def _yes_or_no(text: str) -> Value:
    answer = _BEFORE_A_REFERENCE.split(text.casefold())[0]
    if answer not in ANSWERS:
        message = f"“{text[:80]}” is not an answer: give yes or no."
        raise Unreadable("unreadable", message, WordsForAFigure)
    return Value(ANSWERS[answer])


def _impossible(value: Value, text: str, kind: Kind, stated: str | None) -> Unreadable:
    """The range is given in pounds where the cell's column is in pounds."""
    if kind.is_money and stated == POUNDS:
        seen = f"“{text}”"
        bounds = (f"£{1e6 * millions:,.0f}" for millions in kind.possible or ())
        possible = " to ".join(bounds).replace("£-", "-£")
    else:
        seen = show(value.value, kind)
        possible = span(kind.possible, kind)
    return Unreadable("impossible", f"{seen} is impossible: give a figure from {possible}.")


def _read(cell: Cell, kind: Kind, stated: str | None, decimal_commas: bool) -> Value:
    text = text_of(cell)
    if isinstance(cell, str) and _ERROR_TEXT.fullmatch(text):
        cell = error_cell(text)
    if isinstance(cell, Broken):
        raise Unreadable(cell.code, cell.message)
    if kind.unit == "text":
        return _free_text(text)
    if isinstance(cell, str):
        cell = text = without_marks(text)
    if text.casefold() in NOT_APPLICABLE or _NOT_USED.fullmatch(" ".join(text.split())):
        return Value()
    if kind.unit == "date":
        return _date(cell, kind)
    if kind.unit == "yes/no":
        return _yes_or_no(text)
    value = _number(cell, kind, stated, decimal_commas)
    if not within(float(value.value or 0), kind.possible):
        raise _impossible(value, text, kind, stated)
    return value


def read_value(
    cell: Cell, kind: Kind, stated: str | None = None, decimal_commas: bool = False
) -> Value:
    """Read a cell that is not blank. `stated` is a unit that its row or column gives for it."""
    try:
        return _read(cell, kind, stated, decimal_commas)
    except Unreadable as unreadable:
        return Value(problem=unreadable.problem)
