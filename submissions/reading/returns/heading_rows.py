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


def _may_be_a_name(heading: Heading) -> bool:
    return heading.role is Role.UNKNOWN or bool(heading.qualifier) or heading.doubtful


def fund_row(row: Headings) -> str | None:
    """The name in a row such as "Fund | Avon Pension Fund", unless the row heads a wide table."""
    at = _fund_column(row)
    if at is None:
        return None
    beside = [heading for column, heading in row.items() if column > at]
    if any(heading.fund and heading.is_dated for heading in beside):
        return None
    names = [heading.fund for heading in beside if heading.fund]
    if not names:
        names = [heading.text for heading in beside if _may_be_a_name(heading)]
    return names[0] if len(names) == 1 else None


def headings_beside(row: Headings, corner_at: int) -> Headings:
    """Those to the right of the corner, and known ones to its left if it says "Item" or such."""
    beside = {column: heading for column, heading in row.items() if column > corner_at}
    corner = row.get(corner_at)
    if corner and corner.role is Role.LABEL:
        for column, heading in row.items():
            if column < corner_at and heading.role is not Role.UNKNOWN and not heading.qualifier:
                beside[column] = heading
    return beside


def _are_plainly_headings(beside: Headings) -> bool:
    """Whatever stands in the corner: both valuations, or a set such as men and women."""
    periods = {heading.period for heading in beside.values()}
    qualifiers = {heading.qualifier for heading in beside.values() if heading.qualifier}
    return periods.issuperset(PERIODS) or len(qualifiers) > 1


def _heads_columns(corner: Heading) -> bool:
    if corner.role in (Role.PERIOD, Role.UNIT, Role.IGNORED):
        return True
    return bool(find_section(corner.text)) or is_subheading(corner.text)


def _names_a_valuation_in_words(heading: Heading) -> bool:
    """As "2022 Valuation" and "Previous" do, and a bare date does not."""
    says_valuation = len(heading.text) < 40 and "valuation" in heading.text.casefold()
    return says_valuation or not (heading.year or heading.doubtful)


def _are_headings_beside_unknown_words(
    corner: Heading, dated: list[Heading], fund_count: int, already_headed: bool
) -> bool:
    if any(map(_names_a_valuation_in_words, dated)):
        return True
    # Beside an unknown label, a bare date may be that label's value: "Signed | 31 March 2023".
    periods = {heading.period for heading in dated}
    if dated and None not in periods and not _ASKS_FOR_A_DATE.search(corner.text):
        return CURRENT in periods or "march" in dated[0].text.casefold() or not already_headed
    if already_headed:
        return False
    years = {heading.year for heading in dated}
    return len(years) > 1 or fund_count > 1


def _is_a_value(heading: Heading) -> bool:
    return is_figure(heading.text) and not heading.is_dated


def _is_understood(heading: Heading) -> bool:
    return heading.role is not Role.UNKNOWN or bool(heading.unit)


def is_heading_row(corner: Heading | None, beside: Headings, already_headed: bool) -> bool:
    """`corner` is the row's cell in the column of labels, and `beside` has its other cells."""
    if not beside:
        return False
    if corner and corner.role in (Role.LABEL, Role.FUND):
        return True
    headings = beside.values()
    if any(map(_is_a_value, headings)):
        return False
    if _are_plainly_headings(beside):
        return True
    dated = [heading for heading in headings if heading.is_dated and not heading.qualifier]
    funds = [heading for heading in headings if heading.fund]
    if corner is None or _heads_columns(corner):
        return bool(dated or funds) or all(map(_is_understood, headings))
    if find_label(corner.text):
        return False
    return _are_headings_beside_unknown_words(corner, dated, len(funds), already_headed)


def _could_be_a_fund(heading: Heading) -> bool:
    return (
        heading.role is Role.UNKNOWN
        and heading.may_be_the_position
        and not unit_of(heading.text)
        and not is_figure(heading.text)
        and not _NO_FUND.search(heading.text)
    )


def _heads_a_valuation(heading: Heading) -> bool:
    return heading.role in (Role.VALUE, Role.WRONG_YEAR) and not heading.fund


def with_unknown_funds(row: Headings) -> Headings:
    """Where no column is a valuation's, unknown headings side by side are the names of funds."""
    totals = [column for column, heading in row.items() if TOTAL.fullmatch(heading.text)]
    others = {column: heading for column, heading in row.items() if column not in totals}
    unknown = [column for column, heading in others.items() if _could_be_a_fund(heading)]
    has_funds = any(heading.fund for heading in others.values())
    if any(map(_heads_a_valuation, others.values())):
        return row
    if len(unknown) < 2 and not has_funds:
        return row
    renamed = dict(row)
    for column in unknown:
        renamed[column] = replace(row[column], role=Role.VALUE, fund=row[column].text)
    for column in totals:
        renamed[column] = Heading(Role.IGNORED, row[column].text)
    return renamed
