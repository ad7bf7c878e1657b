"""What the text around a table says about whose it is, and for which valuation."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from submissions.reading.cells import Sheet, text_of
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.headings import Heading, Role, read_heading, role_of
from submissions.reading.returns.labels import YEARS

_COVER_ROWS = 40
_ABOUT = re.compile(
    r"valuation|dashboard|as at|effective date|31(st)? march|31[/.]0?3[/.]", re.IGNORECASE
)
_OF_THE_REVIEW = re.compile(r"\bs(ection)? ?13\b(?! (report|review))", re.IGNORECASE)
# What follows one of these is about some other date.
_ASIDE = re.compile(
    r"\b(?:signed|prepared|exported|printed|issued|dated|since|note|next|updated "
    r"from|compar(?:ed|ison) (?:with|to)|against"
    r"|changes? |movement|reconcil|with the\b|from "
    r"1\b|(?:previous|last|prior)\b(?=.*(?::|\b(?:was|were|is)\b)))",
    re.IGNORECASE,
)
_EARLIER = re.compile(r"\b(previous|last|prior)\b", re.IGNORECASE)


def _fund_as_whole_title(text: str, parts: list[str], expected: Expected) -> str | None:
    """The text is a fund's name alone, or its name and then words such as "2022 valuation"."""
    if len(parts) > 1:
        is_title = _ABOUT.search(text) and not _ASIDE.search(text) and not text.endswith(".")
        return expected.funds.find(parts[0]) if is_title else None
    if len(text.split()) > 9:
        return None
    return expected.fund_named(text)


def fund_in_title(text: str, expected: Expected, exact: bool = False) -> str | None:
    """With `exact`, a fund that the text only mentions does not count."""
    if len(text) > 200:
        return None
    label, colon, rest = text.partition(":")
    if colon and rest.strip() and role_of(label) is Role.FUND:
        return rest.strip()
    known = expected.funds.find(text)
    if known:
        return known
    parts = [part.strip() for part in re.split(r":| [-–—|·•] ", text)]
    if exact:
        return _fund_as_whole_title(text, parts, expected)
    named_parts = filter(None, map(expected.fund_named, parts))
    return expected.funds.find_in_title(text) or next(named_parts, None)


def valuation_years(text: str, expected: Expected, is_tab: bool = False) -> list[int]:
    """The years in a short title that speaks of a valuation, and not of when it was signed."""
    title = re.sub(r"\b20\d\d[-–](\d\d)\b(?!-)", r"20\1", _ASIDE.split(text[:400])[0])
    if text.endswith(".") and not re.search(r"(?i)valuation (\w+ ){0,6}as at", title):
        return []
    if len(title) >= 120:
        return []
    years = [int(year) for year in YEARS.findall(title)]
    if _ABOUT.search(title):
        if "report" in title.casefold():
            # A valuation's report is dated in the year after it.
            return [year for year in years if year != expected.year + 1]
        return years
    named = is_tab or _OF_THE_REVIEW.search(title)
    return [year for year in years if named and expected.period_of(year)]


def valuation_in(titles: Iterable[str], expected: Expected, is_tab: bool = False) -> Heading | None:
    """The valuation that these titles speak of. Any mention of this round’s settles it."""
    said = {year: title for title in titles for year in valuation_years(title, expected, is_tab)}
    if not said:
        return None
    year = expected.year if expected.year in said else next(iter(said))
    return replace(read_heading(str(year), expected), text=said[year][:120])


def valuation_named(text: str, expected: Expected, is_tab: bool = False) -> Heading | None:
    """The valuation that one title or tab names. It may be just "2019" or "Previous valuation"."""
    heading = read_heading(text, expected)
    if heading.period and not (heading.fund or heading.doubtful or heading.qualifier):
        return heading
    return valuation_in([text], expected, is_tab)


def gives_earlier_date(text: str) -> bool:
    """Ahead of any figures, "Previous valuation: 31 March 2019" is a fact and not a heading."""
    return bool(_EARLIER.search(text) and re.search(r":\s*\d", text))


def cover_lines(sheet: Sheet) -> list[str]:
    """The short lines at the top of a sheet, except any that dates the previous valuation."""
    rows = islice(sheet.filled_rows(), _COVER_ROWS)
    lines = ([*map(text_of, cells.values())] for _, cells in rows if len(cells) <= 2)
    return [" ".join(line) for line in lines if len(line) == 1 or not _EARLIER.search(line[0])]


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
