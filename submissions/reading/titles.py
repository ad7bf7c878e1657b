"""What the text around a table says about whose it is, and for which valuation."""

import re
from itertools import islice

from submissions.reading.cells import Sheet, text_of
from submissions.reading.headings import Expected, Role, role_of
from submissions.reading.labels import YEARS

_COVER_ROWS = 40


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
    about = re.search(r"valuation|dashboard|31(st)? march", text, re.IGNORECASE)
    aside = re.search(
        r"signed|prepared|exported|printed|issued|dated|since|note", text, re.IGNORECASE
    )
    return (
        [int(year) for year in YEARS.findall(text)]
        if about and not aside and len(text) < 120
        else []
    )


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
