"""Telling a row of headings, or a row that names the fund, from an unknown label and its value."""

import re
from dataclasses import replace

from submissions.reading.returns.headings import Heading, Role
from submissions.reading.returns.labels import find_section, is_subheading
from submissions.reading.tables.headed import TOTAL
from submissions.reading.units import unit_of

Headings = dict[int, Heading]
_NO_FUND = re.compile(r"\b(basis|valuation|(fe)?males?|(wo)?men|(19|20)\d\d)\b", re.IGNORECASE)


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
    if (at := _fund_column(row)) is None:
        return None
    beside = [heading for column, heading in row.items() if column > at]
    if any(heading.fund and (heading.period or heading.year) for heading in beside):
        return None
    names = [h.fund for h in beside if h.fund] or [h.text for h in beside if h.role is Role.UNKNOWN]
    return names[0] if len(names) == 1 else None


def is_heading_row(corner: Heading | None, beside: Headings, already_headed: bool) -> bool:
    if not beside:
        return False
    if corner and corner.role in (Role.LABEL, Role.FUND):
        return True
    dated = [heading for heading in beside.values() if heading.year or heading.period]
    funds = sum(bool(heading.fund) for heading in beside.values())
    if (
        corner is None
        or corner.role in (Role.PERIOD, Role.UNIT)
        or find_section(corner.text)
        or is_subheading(corner.text)
    ):
        all_known = all(h.role is not Role.UNKNOWN or h.unit for h in beside.values())
        return bool(dated or funds or all_known)
    # Beside an unknown label, a bare date is that label's value: "Signed | 31 March 2023".
    if any(not h.year or (len(h.text) < 40 and re.search("(?i)valuation", h.text)) for h in dated):
        return True
    return not already_headed and (len({heading.year for heading in dated}) > 1 or funds > 1)


def with_unknown_funds(row: Headings) -> Headings:
    """Where no column is a valuation's, unknown headings side by side are the names of funds."""
    unknown = [
        column
        for column, h in row.items()
        if h.role is Role.UNKNOWN and not unit_of(h.text) and not _NO_FUND.search(h.text)
    ]
    dated = any(h.role in (Role.VALUE, Role.WRONG_YEAR) and not h.fund for h in row.values())
    if dated or (len(unknown) < 2 and not any(heading.fund for heading in row.values())):
        return row
    return row | {
        c: Heading(Role.IGNORED, text)
        if TOTAL.fullmatch(text)
        else replace(row[c], role=Role.VALUE, fund=text)
        for c in unknown
        for text in [row[c].text]
    }
