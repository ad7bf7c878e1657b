"""Whether a government table is for the financial year that a round needs."""

import re
from collections.abc import Iterable

from submissions.findings import WARNING, Finding, Place
from submissions.models import Import
from submissions.reading.tables.statistics import Layout, Survey

_FINANCIAL_YEAR = re.compile(r"(?<!\d)(20\d\d)(?: ?[-/–_] ?| to )(?:20)?(\d\d)(?!\d)")
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")


def wanted_year(kind: str, valuation_year: int) -> int:
    """The year in which the financial year begins.

    Benefits are those of the year to the valuation, and spending power that of the year after it
    (EW C.8).
    """
    return valuation_year - 1 if kind == Import.Kind.SF3 else valuation_year


def years_in(texts: Iterable[str]) -> set[int]:
    """The first year of each financial year that is named, or failing those any plain year."""
    text = " | ".join(texts)
    pairs = [(int(first), int(last)) for first, last in _FINANCIAL_YEAR.findall(text)]
    financial = {first for first, last in pairs if (first + 1) % 100 == last}
    return financial or set(map(int, _YEAR.findall(text)))


def _years_of_table(survey: Survey, layout: Layout, file: str) -> set[int]:
    """The nearest words to the figures that name a year."""
    headings = survey.rows.get(layout.heading_row, {})
    year_columns = [at for at, text in headings.items() if text.casefold() == "year"]
    titles = [row for number, row in survey.rows.items() if number < layout.heading_row]
    nearest_first = (
        [headings.get(column, "") for column in layout.amount_columns],
        [text for column in year_columns for text in survey.below(layout.heading_row, column)],
        [survey.name],
        [text for row in titles for text in row.values()],
        [file],
    )
    return next(filter(None, map(years_in, nearest_first)), set())


def _written(year: int) -> str:
    return f"{year}-{(year + 1) % 100:02}"


def check_year(kept: Import, survey: Survey, layout: Layout) -> list[Finding]:
    wanted = wanted_year(kept.kind, kept.round.rules.year)
    years = _years_of_table(survey, layout, kept.name)
    if wanted in years:
        return []
    says = f"seem to be for {_written(max(years))}" if years else "do not say their year"
    message = f"These figures {says}, and this round needs {_written(wanted)}: check the file."
    return [Finding(WARNING, "wrong-year", message, Place(kept.name))]
