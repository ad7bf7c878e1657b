"""Which valuation a value belongs to, from its column's heading or whatever else dates it."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from submissions.findings import ERROR, WARNING, Finding, Place
from submissions.reading.cells import Cell, Sheet, text_of
from submissions.reading.returns.columns import Columns
from submissions.reading.returns.context import Context, Dated
from submissions.reading.returns.headings import Heading, Role, read_heading
from submissions.reading.units import unit_of
from submissions.spec import CURRENT

Cells = dict[int, Cell]


class Dating(NamedTuple):
    period: str | Finding
    by_column: bool = False
    doubt: str = ""


@dataclass
class Periods:
    sheet: Sheet
    columns: Columns
    context: Context
    # In a table with no headings, the one column that may hold values.
    only_column: int | None = None

    @property
    def _advice(self) -> str:
        expected = self.context.expected
        return (
            f"head its column “{expected.year} Valuation” or “{expected.previous_year} Valuation”"
        )

    def _fault_with_no_heading(
        self, number: int, cells: Cells, column: int, count: int
    ) -> Finding | None:
        here = self.sheet.place(number, column)
        seen = text_of(cells[column])[:200]
        if self.columns.headed:
            message = f"This value is under no heading, so it was not read: {self._advice}."
            return Finding(WARNING, "unread-column", message, here, seen=seen)
        if self.only_column is None and count == 1:
            self.only_column = column
        if count > 1 or column != self.only_column:
            message = f"Nothing says which valuation this value is for: {self._advice}."
            return Finding(ERROR, "no-heading", message, here, seen=seen)
        return None

    def _dated_elsewhere(self, number: int, cells: Cells, heading: Heading) -> Dated | None:
        """By the row's own year in a column for that, or by a title."""
        at = self.columns.find(Role.PERIOD)
        dated = self.context.dated
        if at is not None:
            own = read_heading(cells.get(at, ""), self.context.expected)
            if not heading.period:
                return own, self.sheet.place(number, at)
            if own.year:
                dated = own, self.sheet.place(number, at)
        if dated is None or heading.role is not Role.VALUE or heading.year:
            return None
        title, place = dated
        if not heading.period:
            return dated
        # "Current" and "previous" are relative to the title, which must be this round's.
        if title.year and title.period != CURRENT and not heading.qualifier:
            return replace(title, role=Role.WRONG_YEAR), place
        return None

    def _fault(self, heading: Heading, place: Place) -> Finding:
        expected = self.context.expected
        if heading.role is Role.WRONG_YEAR:
            message = (
                f"“{heading.text}” does not fit this round, which is for {expected.year} and "
                f"compares with {expected.previous_year}: check the file and the round."
            )
            return Finding(ERROR, "wrong-year", message, place, seen=heading.text)
        message = (
            f"Figures under “{heading.text}” were not read: to have them read, {self._advice}."
        )
        others_are_read = self.columns.headed and self.columns.find(Role.PERIOD) is None
        severity = WARNING if others_are_read else ERROR
        return Finding(severity, "unread-column", message, place, seen=heading.text)

    def of(self, number: int, cells: Cells, column: int, count: int) -> Dating:
        """`count` is how many values the row has."""
        heading = self.columns.headings.get(column)
        is_alone = count == 1 and not self.columns.headed
        if heading is None or heading.role is Role.UNIT or (heading.unit and unit_of(heading.text)):
            fault = self._fault_with_no_heading(number, cells, column, count)
            if fault:
                return Dating(fault)
            heading = Heading(Role.VALUE)
        elif heading.role is Role.UNKNOWN and is_alone and heading.may_be_the_position:
            heading = replace(heading, role=Role.VALUE, doubtful=True)
        own = heading
        place = self.columns.places.get(column)
        dated = self._dated_elsewhere(number, cells, heading)
        if dated:
            heading, place = dated
        if heading.role is not Role.VALUE or (dated and heading.qualifier):
            return Dating(self._fault(heading, place or self.sheet.place(number, column)))
        doubt = next((each.text for each in (own, heading) if each.doubtful), "")
        return Dating(heading.period or CURRENT, bool(own.period), doubt)
