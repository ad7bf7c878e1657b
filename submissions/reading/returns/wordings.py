"""A row's wording, in the form that carries to the firm's other funds and to its next round."""

import re

from funds.names import fold
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.labels import NUMBERING
from submissions.reading.returns.row_meanings import RowMeaning
from submissions.reading.returns.rows import LONE_FIGURE, Row

_AMOUNT = re.compile(r"£ ?(?!0{3})\d[\d,.]* ?(?:million|bn|m|k)?", re.IGNORECASE)
_YEAR = re.compile(r"(?<!\d)20(\d\d)(?: ?[/–-] ?(?:20)?\d\d)?(?!\d)|(?<!\d)(\d\d)/\d\d(?![\d/])")
_LONGEST = 300


def _timeless(text: str, expected: Expected) -> str:
    """Without the fund's own amounts, and with years counted from the valuation."""

    def counted(year: re.Match[str]) -> str:
        offset = 2000 + int(year[1] or year[2]) - expected.year
        return f" year {'after' if offset >= 0 else 'before'} {abs(offset)} "

    text = _AMOUNT.sub("£m", NUMBERING.sub("", text[:_LONGEST]))
    # Folding drops the signs that tell a rate from an amount.
    text = text.replace("%", " percent ").replace("£", " pounds ")
    return fold(_YEAR.sub(counted, text))


def heading_of(row: Row, expected: Expected) -> str:
    """The nearest heading, unless it names the fund."""
    nearest = row.headings[-1] if row.headings else ""
    return "" if expected.funds.find_in_title(nearest) else nearest


def wording_of(row: Row, meaning: RowMeaning, expected: Expected) -> str:
    """All that bears on the row's item. Blank, if it could be another item in another report."""
    if LONE_FIGURE in row.doubts:
        return ""
    words = (heading_of(row, expected), meaning.leans_on, row.label, row.qualifier, *row.doubts)
    said_above = [*meaning.facets.values(), *meaning.near_topics, *meaning.far_topics]
    return "|".join(
        [*(_timeless(text, expected) for text in words), row.unit or "", *sorted(said_above)]
    )
