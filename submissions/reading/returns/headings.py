"""What a column's heading says that the column holds."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from funds.names import Directory, fold
from submissions.reading.cells import Cell, text_of
from submissions.reading.returns.labels import YEARS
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
    Role.LABEL: "item items itemrequested itemkey label description key",
    Role.FUND: "fund funds fundname pensionfund nameoffund sf3code ecode",
    Role.PERIOD: (
        "valuation period year valuationyear valuationdate dateofvaluation effectivedate asat "
        "valuationasat valuationat variable"
    ),
    Role.UNIT: "format unit units",
    Role.IGNORED: "note notes comment comments guidance source section part ref reference",
}
_ROLES = {word: role for role, words in _ROLE_WORDS.items() for word in words.split()}
_PERIOD_WORDS = dict.fromkeys(("current", "this", "latest"), CURRENT) | dict.fromkeys(
    ("previous", "last", "prior"), PREVIOUS
)
_VALUE_WORDS = {
    "value",
    "values",
    "figure",
    "figures",
    "amount",
    "result",
    "results",
    "response",
    "answer",
}
_FILLER = _VALUE_WORDS | {
    "valuation",
    "actuarial",
    "triennial",
    "final",
    "formal",
    "as",
    "at",
    "the",
    "31",
    "31st",
    "march",
    "mar",
}
_FUND_LIKE = re.compile(
    r"(?!(the )?local government pension scheme$)\w.* (pension|superannuation) (fund|scheme)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Expected:
    """What the reader knows before it opens a file."""

    year: int
    previous_year: int
    funds: Directory
    # The fund that the user chose, for a file that names none.
    chosen: str | None = None

    def period_of(self, year: int) -> str | None:
        return {self.year: CURRENT, self.previous_year: PREVIOUS}.get(year)

    def fund_named(self, text: str) -> str | None:
        """The fund, where the text is a fund's name and nothing more."""
        return self.funds.find(text) or (
            text if len(text) < 120 and _FUND_LIKE.fullmatch(text) else None
        )


@dataclass(frozen=True)
class Heading:
    role: Role
    text: str = ""
    period: str | None = None
    year: int | None = None
    fund: str | None = None
    unit: str | None = None


def role_of(cell: Cell) -> Role | None:
    return _ROLES.get(fold(cell)) if isinstance(cell, str) and len(cell) < 40 else None


def _valuation(
    cell: Cell, text: str, expected: Expected
) -> tuple[Role, str | None, int | None] | None:
    """Every word must be accounted for, so that "Change since 2019" is no valuation's column."""
    if not (year := year_of(cell) or year_of(text)):
        spelt = re.sub(r"31[/.-]0?3[/.-](?=\d{4})|(?<=^\d{4})\.0$", " ", text.casefold())
        words = re.findall(r"[^\W_]+", spelt)
        years = [int(word) for word in words if YEARS.fullmatch(word)]
        said = {_PERIOD_WORDS[word] for word in words if word in _PERIOD_WORDS}
        known = all(w in _FILLER or w in _PERIOD_WORDS or YEARS.fullmatch(w) for w in words)
        if not known or len(years) > 1 or len(said) > 1:
            return None
        if not years:
            named = said or _VALUE_WORDS.intersection(words)
            return (Role.VALUE, next(iter(said), None), None) if named else None
        year = years[0]
        if said and said != {expected.period_of(year)}:
            return Role.WRONG_YEAR, None, year
    period = expected.period_of(year)
    return (Role.VALUE if period else Role.WRONG_YEAR), period, year


def read_heading(cell: Cell, expected: Expected) -> Heading:
    text = text_of(cell)[:300]
    if role := role_of(cell):
        return Heading(role, text)
    if unit := unit_of(text):
        return Heading(Role.UNKNOWN, text, unit=unit)
    bare, unit = split_unit(text)
    if valuation := _valuation(cell, bare, expected):
        return Heading(valuation[0], text, valuation[1], valuation[2], unit=unit)
    if fund := expected.fund_named(bare):
        return Heading(Role.VALUE, text, fund=fund, unit=unit)
    # A fund and its valuation in one heading: "Avon Pension Fund (2019)".
    parts = re.fullmatch(
        r"(.+?)[\s,:(–-]+((?:\d{4}|previous|current)\b.*)", bare, re.IGNORECASE | re.DOTALL
    )
    if (
        parts
        and (fund := expected.fund_named(parts[1]))
        and (valuation := _valuation("", parts[2], expected))
    ):
        return Heading(valuation[0], text, valuation[1], valuation[2], fund, unit)
    years = [int(year) for year in YEARS.findall(text)]
    if foreign := [year for year in years if not expected.period_of(year)]:
        return Heading(Role.WRONG_YEAR, text, year=foreign[0])
    return Heading(Role.UNKNOWN, text, unit=unit)
