"""What the text around a table says about whose it is, and for which valuation."""

import re
from collections.abc import Iterable
from itertools import islice

from submissions.reading.cells import Sheet, text_of
from submissions.reading.headings import Expected, Heading, Role, read_heading, role_of
from submissions.reading.labels import YEARS

_COVER_ROWS = 40
_ABOUT = re.compile(r"valuation|dashboard|as at|31(st)? march|31[/.]0?3[/.]", re.IGNORECASE)
_ASIDE = re.compile(
    r"\b(?:signed|prepared|exported|printed|issued|dated|since|note)", re.IGNORECASE
)


def fund_in_title(text: str, expected: Expected, exact: bool = False) -> str | None:
    if len(text) > 200:
        return None
    label, colon, rest = text.partition(":")
    if colon and rest.strip() and role_of(label) is Role.FUND:
        return rest.strip()
    if known := expected.funds.find(text):
        return known
    if exact:
        return expected.fund_named(text) if len(text.split()) <= 9 and ":" not in text else None
    parts = (part.strip() for part in re.split(r":| [-–—] ", text))
    return expected.funds.find_in_title(text) or next(
        filter(None, map(expected.fund_named, parts)), None
    )


def valuation_years(text: str) -> list[int]:
    """The years in a short title that speaks of a valuation, and not of when it was signed."""
    title = _ASIDE.split(text)[0]
    about = len(text) < 120 and _ABOUT.search(title)
    return [int(year) for year in YEARS.findall(title)] if about else []


def valuation_in(titles: Iterable[str], expected: Expected) -> Heading | None:
    """The valuation that these titles speak of. Any mention of this round’s settles it."""
    years = [year for title in titles for year in valuation_years(title)]
    if not years:
        return None
    return read_heading(str(expected.year if expected.year in years else years[0]), expected)


def valuation_named(text: str, expected: Expected) -> Heading | None:
    """The same for one title or tab, which may be just "2019" or "Previous valuation"."""
    heading = read_heading(text, expected)
    return heading if heading.period and not heading.fund else valuation_in([text], expected)


def cover_lines(sheet: Sheet) -> list[str]:
    rows = islice(sheet.filled_rows(), _COVER_ROWS)
    return [" ".join(map(text_of, cells.values())) for _, cells in rows if len(cells) <= 2]


def fund_above(sheet: Sheet, expected: Expected) -> str | None:
    """The fund that the nearest heading names. A sentence that mentions one does not count."""
    headings = (text for text in reversed(sheet.captions) if not text.endswith("."))
    return next(filter(None, (fund_in_title(text, expected) for text in headings)), None)


def funds_on_cover(sheet: Sheet, expected: Expected) -> set[str]:
    """The funds that a sheet with no figures names."""
    names: set[str | None] = set()
    for _, cells in islice(sheet.filled_rows(), _COVER_ROWS):
        first, *others = cells.values()
        if len(others) == 1 and role_of(first) is Role.FUND and not role_of(others[0]):
            names.add(text_of(others[0]))
        elif not others:
            names.add(fund_in_title(text_of(first), expected))
    return {expected.funds.find(name) or name for name in names if name}
