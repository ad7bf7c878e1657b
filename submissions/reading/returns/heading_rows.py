"""Telling a row of headings, or a row that names the fund, from a label and its values."""

import re
from dataclasses import replace

from submissions.reading.returns.headings import Heading, Role
from submissions.reading.returns.labels import find_label, find_section, is_subheading
from submissions.reading.tables.headed import TOTAL
from submissions.reading.text_shapes import is_figure
from submissions.reading.units import unit_of
from submissions.spec import CURRENT, PERIODS

Headings = dict[int, Heading]
_NO_FUND = re.compile(r"\b(basis|valuation|(fe)?males?|(wo)?men|(19|20)\d\d)\b", re.IGNORECASE)
_ASKS_FOR_A_DATE = re.compile(
    r"\b(date|end|ends|signed|period|horizon|until)\b|\bby\W*$", re.IGNORECASE
)


def _fund_column(row: Headings) -> int | None:
    """Where "Fund" stands, unless "Item" is beside it, which makes the table a long one."""
    if any(heading.role is Role.LABEL for heading in row.values()):
        return None
    return next((column for column, heading in row.items() if heading.role is Role.FUND), None)


def corner_column(row: Headings, label_column: int) -> int:
    column = _fund_column(row)
    return label_column if column is None else column


def fund_row(row: Headings) -> str | None:
    """The name in a row such as "Fund | Avon Pension Fund", unless the row heads a wide table."""
    at = _fund_column(row)
    if at is None:
        return None
    beside = [heading for column, heading in row.items() if column > at]
    if any(heading.fund and heading.is_dated for heading in beside):
        return None
    names = [heading.fund for heading in beside if heading.fund]
    names = names or [h.text for h in beside if h.role is Role.UNKNOWN or h.qualifier or h.doubtful]
    return names[0] if len(names) == 1 else None


def _are_plainly_headings(beside: Headings) -> bool:
    """Whatever stands in the corner: both valuations, or a set such as men and women."""
    periods = {heading.period for heading in beside.values()}
    qualifiers = {heading.qualifier for heading in beside.values() if heading.qualifier}
    return periods.issuperset(PERIODS) or len(qualifiers) > 1


def _heads_columns(corner: Heading) -> bool:
    if corner.role in (Role.PERIOD, Role.UNIT, Role.IGNORED):
        return True
    return bool(find_section(corner.text)) or is_subheading(corner.text)


def is_heading_row(corner: Heading | None, beside: Headings, already_headed: bool) -> bool:
    if not beside:
        return False
    if corner and corner.role in (Role.LABEL, Role.FUND):
        return True
    if any(is_figure(heading.text) and not heading.is_dated for heading in beside.values()):
        return False
    if _are_plainly_headings(beside):
        return True
    dated = [heading for heading in beside.values() if heading.is_dated and not heading.qualifier]
    funds = [heading for heading in beside.values() if heading.fund]
    if corner is None or _heads_columns(corner):
        all_known = all(h.role is not Role.UNKNOWN or h.unit for h in beside.values())
        return bool(dated or funds or all_known)
    if find_label(corner.text):
        return False
    for heading in dated:
        says_valuation = len(heading.text) < 40 and "valuation" in heading.text.casefold()
        if says_valuation or not (heading.year or heading.doubtful):
            return True
    # Beside an unknown label, a bare date may be that label's value: "Signed | 31 March 2023".
    periods = {heading.period for heading in dated}
    if dated and None not in periods and not _ASKS_FOR_A_DATE.search(corner.text):
        return CURRENT in periods or "march" in dated[0].text.casefold() or not already_headed
    return not already_headed and (len({heading.year for heading in dated}) > 1 or len(funds) > 1)


def _could_be_a_fund(heading: Heading) -> bool:
    return (
        heading.role is Role.UNKNOWN
        and heading.may_be_the_position
        and not unit_of(heading.text)
        and not is_figure(heading.text)
        and not _NO_FUND.search(heading.text)
    )


def with_unknown_funds(row: Headings) -> Headings:
    """Where no column is a valuation's, unknown headings side by side are the names of funds."""
    totals = [column for column, heading in row.items() if TOTAL.fullmatch(heading.text)]
    others = {column: heading for column, heading in row.items() if column not in totals}
    unknown = [column for column, heading in others.items() if _could_be_a_fund(heading)]
    has_funds = any(heading.fund for heading in others.values())
    if any(h.role in (Role.VALUE, Role.WRONG_YEAR) and not h.fund for h in others.values()):
        return row
    if len(unknown) < 2 and not has_funds:
        return row
    funds = {c: replace(row[c], role=Role.VALUE, fund=row[c].text) for c in unknown}
    return row | funds | {column: Heading(Role.IGNORED, row[column].text) for column in totals}
