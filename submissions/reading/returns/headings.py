"""What a column's heading says that the column holds."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto

from funds.names import fold
from submissions.reading.cells import Cell, text_of, without_marks
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.labels import YEARS
from submissions.reading.returns.meanings import Meaning, meaning_of, plain
from submissions.reading.text_shapes import is_figure
from submissions.reading.units import split_unit, unit_of
from submissions.reading.values import year_of
from submissions.spec import CURRENT, PREVIOUS


class Role(Enum):
    VALUE = auto()
    LABEL = auto()
    FUND = auto()
    PERIOD = auto()
    UNIT = auto()
    IGNORED = auto()
    WRONG_YEAR = auto()
    UNKNOWN = auto()


_ROLE_WORDS = {
    Role.LABEL: "item items itemrequested itemkey label description key metric measure indicator",
    Role.FUND: "fund funds fundname pensionfund nameoffund sf3code ecode",
    Role.PERIOD: (
        "valuation period year valuationyear valuationdate dateofvaluation effectivedate asat "
        "valuationasat valuationat variable"
    ),
    Role.UNIT: "format unit units measuredin expressedas expressedin shownas shownin uom",
    Role.IGNORED: (
        "note notes comment comments guidance source section part ref reference no line row para "
        "paragraph page see explanation meaning whatitmeans whatthismeans remarks commentary"
    ),
}
_ROLES = {word: role for role, words in _ROLE_WORDS.items() for word in words.split()}
_PERIOD_WORDS = {
    **dict.fromkeys(("current", "this", "latest"), CURRENT),
    **dict.fromkeys(("previous", "last", "prior"), PREVIOUS),
}
_VALUE_WORDS = {
    *("value", "values", "figure", "figures", "amount", "result", "results", "response", "answer")
}
_FILLER = {
    *_VALUE_WORDS,
    *("valuation", "actuarial", "triennial", "final", "formal", "actual"),
    *("as", "at", "the", "31", "31st", "march", "mar"),
}
# Words that suggest a valuation without settling it.
_HINTS = {
    CURRENT: re.compile(r"\b(this|current|latest|new|now|today|present|actual)\b"),
    PREVIOUS: re.compile(
        r"\b(previous|prev|last|prior|old|ago|then|before|comparat\w+|preceding)\b"
    ),
}
# A column headed by one of these is not the fund's position at a valuation.
_NOT_THE_POSITION = re.compile(
    r"\b(target|benchmark|strateg\w+|project\w+|forecast|budget|estimated?|scenario|draft|change"
    r"|since|movement|difference|variance|vs|restated|initial|proposed|minimum|maximum|range)\b"
)
_LONGEST_HEADING = 60


@dataclass(frozen=True)
class Heading:
    role: Role
    text: str = ""
    period: str | None = None
    year: int | None = None
    fund: str | None = None
    unit: str | None = None
    # Words that narrow each row's label, as "Male" or "Year 1" does.
    qualifier: str = ""
    # Whether the period is only suggested, so that a person must confirm the column's figures.
    doubtful: bool = False

    @property
    def is_dated(self) -> bool:
        return bool(self.period or self.year)

    @property
    def may_be_the_position(self) -> bool:
        return not _NOT_THE_POSITION.search(plain(self.text))


def role_of(cell: Cell) -> Role | None:
    if isinstance(cell, str) and len(cell) < 40:
        return _ROLES.get(fold(without_marks(cell)))
    return None


def _dated(year: int, expected: Expected) -> Heading:
    period = expected.period_of(year)
    return Heading(Role.VALUE if period else Role.WRONG_YEAR, period=period, year=year)


def _valuation(cell: Cell, text: str, expected: Expected) -> Heading | None:
    """Every word must be accounted for, so that "Change since 2019" is no valuation's column."""
    year = year_of(cell) or year_of(text)
    if year:
        return _dated(year, expected)
    spelt = re.sub(r"31[/.-]0?3[/.-](?=\d{4})|(?<=^\d{4})\.0$", " ", text.casefold())
    words = re.findall(r"[^\W_]+", spelt)
    years = [int(word) for word in words if YEARS.fullmatch(word)]
    periods = {_PERIOD_WORDS[word] for word in words if word in _PERIOD_WORDS}
    known = all(word in _FILLER or word in _PERIOD_WORDS or YEARS.fullmatch(word) for word in words)
    if not known or len(years) > 1 or len(periods) > 1:
        return None
    if years and periods - {expected.period_of(years[0])}:
        return Heading(Role.WRONG_YEAR, year=years[0])
    if years:
        return _dated(years[0], expected)
    if periods or _VALUE_WORDS.intersection(words):
        return Heading(Role.VALUE, period=next(iter(periods), None))
    return None


def _fund_and_valuation(text: str, expected: Expected) -> Heading | None:
    """As in "Avon Pension Fund (2019)"."""
    parts = re.fullmatch(
        r"(.+?)[\s,:(–-]+((?:\d{4}|previous|current)\b.*)", text, re.IGNORECASE | re.DOTALL
    )
    if parts is None:
        return None
    fund = expected.fund_named(parts[1])
    if not fund:
        return None
    valuation = _valuation("", parts[2], expected)
    return replace(valuation, fund=fund) if valuation else None


def _suggested_period(text: str, expected: Expected) -> str | None:
    words = plain(text)
    years = {int(year) for year in re.findall(r"\b20\d\d\b(?![/–-]\d)", text)}
    periods = {expected.period_of(year) for year in years} - {None}
    periods = periods or {period for period, hint in _HINTS.items() if hint.search(words)}
    return periods.pop() if len(periods) == 1 else None


def _narrows_the_labels(meaning: Meaning, period: str | None) -> bool:
    """Whether a heading helps to say which item each figure under it is, as "Male" does."""
    if meaning.tells_twins_apart or meaning.topics - {"rate", "total", "contributions"}:
        return True
    return bool(meaning.topics or meaning.service) and not period


def _reworded(text: str, expected: Expected) -> Heading:
    """A heading in the firm's own words."""
    unknown = Heading(Role.UNKNOWN, text)
    meaning = meaning_of(text, expected.valuations)
    period = _suggested_period(text, expected)
    other_years = [year for year in map(int, YEARS.findall(text)) if not expected.period_of(year)]
    if other_years and not meaning.year and not period:
        return Heading(Role.WRONG_YEAR, year=other_years[0])
    if len(text) > _LONGEST_HEADING or is_figure(text) or not unknown.may_be_the_position:
        return unknown
    if meaning.year:
        period = PREVIOUS if meaning.is_about_previous_valuation else None
    elif meaning.age and "current" in text.casefold():
        period = None
    if _narrows_the_labels(meaning, period):
        return Heading(Role.VALUE, period=period, qualifier=text)
    if period:
        return Heading(Role.VALUE, period=period, doubtful=True)
    return unknown


def read_heading(cell: Cell, expected: Expected) -> Heading:
    text = " ".join(without_marks(text_of(cell)[:300]).split())
    role = role_of(cell)
    if role:
        return Heading(role, text)
    unit = unit_of(text)
    if unit:
        return Heading(Role.UNKNOWN, text, unit=unit)
    bare, unit = split_unit(text)
    heading = _valuation(cell, bare, expected)
    if heading is None:
        fund = expected.fund_named(bare)
        if fund:
            heading = Heading(Role.VALUE, fund=fund)
    heading = heading or _fund_and_valuation(bare, expected) or _reworded(bare, expected)
    return replace(heading, text=text, unit=unit)
