"""Going down a table row by row, keeping track of its fund, section and headings."""

import re
from collections import defaultdict
from copy import deepcopy
from dataclasses import replace

from submissions.findings import ERROR, WARNING, Finding, Place
from submissions.reading.cells import Cell, Sheet, text_of
from submissions.reading.returns.columns import Columns
from submissions.reading.returns.context import Context, Dated
from submissions.reading.returns.heading_rows import (
    corner_column,
    fund_row,
    is_heading_row,
    with_unknown_funds,
)
from submissions.reading.returns.headings import Expected, Heading, Role, read_heading, role_of
from submissions.reading.returns.labels import (
    YEARS,
    Label,
    is_key,
    nearest_label,
)
from submissions.reading.returns.shapes import labels_in
from submissions.reading.tables.headed import TOTAL
from submissions.reading.units import MONEY, split_unit, undeclared_unit, unit_of
from submissions.reading.values import read_value, uses_decimal_commas
from submissions.returns import Figure, FundReturn
from submissions.spec import CURRENT, ITEMS, PREVIOUS, name_of

Cells = dict[int, Cell]
_MOST_SUGGESTIONS = 50
_FIGURE = re.compile(r"[-(£]*\d[\d,.]*[%m)]*")


class Walk:
    """`found` is keyed by the fund's name as written, or None where the table gives none."""

    def __init__(
        self,
        sheet: Sheet,
        label_column: int,
        expected: Expected,
        cover: Heading | None = None,
        before: "Walk | None" = None,
        later: bool = False,
    ) -> None:
        """`before` went down the table that this carries on. A `later` one follows figures."""
        self.sheet = sheet
        self.label_column = label_column
        self.expected = expected
        self.found: defaultdict[str | None, FundReturn] = defaultdict(FundReturn)
        self.columns: Columns = deepcopy(before.columns) if before else Columns()
        self.context: Context = (
            before.context.carried_on(Place(sheet.file, before.sheet.name))
            if before
            else Context(expected, later)
        )
        self.only_column: int | None = None
        self.after_heading = False
        self.unknown_labels: set[str] = set()
        rows = list(sheet.filled_rows())
        self.decimal_commas = uses_decimal_commas(cell for _, row in rows for cell in row.values())
        whole = Place(sheet.file, sheet.name)
        if cover and not before:
            self.context.date(cover, whole)
        self.context.take_date(sheet.name, whole, is_tab=True)
        for caption in sheet.captions[:-1]:
            self.context.take_date(caption, whole)
        for caption in sheet.captions[-1:]:
            self.context.take_title(caption, whole, names_fund=False)
        for number, cells in rows:
            self.after_heading = self._row(number, cells)

    def leads_into(self, table: Sheet) -> bool:
        """Not where the next table has units in what were columns of figures."""
        columns = [c for c, heading in self.columns.headings.items() if heading.role is Role.VALUE]
        cells = (
            row.get(c, "") for _, row in table.filled_rows() if labels_in(row) for c in columns
        )
        turned = self.sheet.transposed or table.transposed
        return not turned and not any(isinstance(cell, str) and unit_of(cell) for cell in cells)

    def _row(self, number: int, cells: Cells) -> bool:
        """Returns whether the row was one of headings."""
        labels = labels_in(cells)
        at = min(labels, default=self.label_column)
        if not self._is_long or labels:
            for column in (c for c in cells if c < at):
                self.context.take_section(text_of(cells[column]), self.sheet.place(number, column))
        if labels:
            at = next((c for c in labels if is_key(text_of(cells[c]))), at)
            self._item(number, cells, labels, at)
            return False
        if self._is_long and TOTAL.fullmatch(self._fund_for(cells, at) or ""):
            return False
        if self._is_long and at in cells and role_of(cells[at]) is not Role.LABEL:
            self._unknown_label(number, cells)
            return False
        row = {column: read_heading(cell, self.expected) for column, cell in cells.items()}
        if fund := fund_row(row):
            self.context.start_fund(fund)
            self.columns.funds = {}
            for column, heading in row.items():
                if heading.year and (before := row.get(column - 1)) and before.role is Role.PERIOD:
                    self.context.date(heading, self.sheet.place(number, column))
            return False
        if self._headings(number, row):
            return True
        first, named = min(cells), [heading.fund for heading in row.values() if heading.fund]
        if len(cells) > 1 and len(named) == 1 and not (self.context.fund or self.context.begun):
            self.context.start_fund(named[0])
        elif len(cells) == 1 and (first <= at or not self.found):
            self.context.take_title(text_of(cells[first]), self.sheet.place(number, first))
        elif not self.context.take_section(
            text_of(cells.get(at, "")), self.sheet.place(number, at)
        ) or self._values(cells, at):
            self._unknown_label(number, cells)
        return False

    @property
    def _is_long(self) -> bool:
        return self.columns.find(Role.FUND) is not None

    def _headings(self, number: int, row: dict[int, Heading]) -> bool:
        at = corner_column(row, self.label_column)
        corner = row.get(at)
        beside = {column: heading for column, heading in row.items() if column > at}
        if corner and corner.role is Role.LABEL:
            beside |= {c: h for c, h in row.items() if c < at and h.role is not Role.UNKNOWN}
        if not is_heading_row(corner, beside, self.columns.headed):
            return False
        if corner and corner.role is Role.PERIOD and len(beside) == 1:
            ((column, heading),) = beside.items()
            if heading.year:
                self.context.date(heading, self.sheet.place(number, column))
                return True
        if corner and corner.fund and not corner.fund.casefold().endswith("scheme"):
            self.context.start_fund(corner.fund)
        if corner:
            self.context.take_section(corner.text, self.sheet.place(number, at))
        if corner and corner.role is Role.LABEL:
            beside[at] = corner
        places = {column: self.sheet.place(number, column) for column in beside}
        self.columns.update(with_unknown_funds(beside), places, continues=self.after_heading)
        return True

    def _values(self, cells: Cells, at: int) -> Cells:
        """The cells of a row that hold figures, and not its label, unit, fund or notes."""
        values = {}
        for column, cell in cells.items():
            heading = self.columns.headings.get(column)
            role = heading.role if heading else None
            if role in (Role.LABEL, Role.FUND, Role.PERIOD, Role.IGNORED) or (
                column <= at and role is not Role.VALUE
            ):
                continue
            # GAD's own form is filled in over the units in its "Format" column.
            if not (role is Role.UNIT and self.columns.headed) and not (
                isinstance(cell, str) and unit_of(cell)
            ):
                values[column] = cell
        return values

    def _fund_for(self, cells: Cells, column: int) -> str | None:
        if (at := self.columns.find(Role.FUND)) is not None:
            return text_of(cells.get(at, "")) or None
        return self.columns.fund_over(column) if self.columns.funds else self.context.fund

    def _report(self, fund: str | None, finding: Finding) -> None:
        self.found[fund].findings.append(finding)

    def _unknown_label(self, number: int, cells: Cells, at: int | None = None) -> None:
        at = self.label_column if at is None else at
        place = self.sheet.place(number, at)
        text = text_of(cells.get(at, ""))[:200]
        for column, cell in self._values(cells, at).items():
            if text:
                self.unknown_labels.add(text)
                message = (
                    f"“{text}” is not a known label here, so its value was not read: correct it"
                )
                if len(self.unknown_labels) <= _MOST_SUGGESTIONS:
                    nearest = nearest_label(
                        text, self.context.section.basis if self.context.section else ""
                    )
                    message += f" if you meant “{nearest}”, the nearest that is known"
                finding = Finding(WARNING, "unknown-label", f"{message}.", place, seen=text)
            else:
                message = "This value has no label, so it was not read: label it or take it out."
                finding = Finding(
                    WARNING,
                    "no-label",
                    message,
                    self.sheet.place(number, column),
                    seen=text_of(cell)[:200],
                )
            self._report(self._fund_for(cells, column), finding)

    def _item(self, number: int, cells: Cells, labels: dict[int, Label], at: int) -> None:
        label, text = labels[at], text_of(cells[at])
        keys = label.keys if is_key(text) else label.under(self.context.section)
        if not keys:
            self._unknown_label(number, cells, at)
            return
        values = {c: cell for c, cell in self._values(cells, at).items() if c not in labels}
        unit_column = self.columns.find(Role.UNIT) if self.columns.headed else None
        units = (
            unit_of(cell)
            for c, cell in cells.items()
            if (c > at or c == unit_column) and c not in values and isinstance(cell, str)
        )
        unit = label.unit or next(filter(None, units), None)
        if unit is None and unit_column in cells and ITEMS[keys[0]].kind.is_money:
            stated = text_of(cells[unit_column])[:80]
            message = f"“{stated}” is not a unit of money that is known: give £, £000, £m or £bn."
            unknown = Finding(
                ERROR,
                "wrong-unit",
                message,
                self.sheet.place(number, unit_column),
                keys[0],
                seen=stated,
            )
            for column in values if any(map(str.isalpha, stated)) else ():
                self._report(self._fund_for(cells, column), unknown)
        if (
            unit_column is not None
            and _FIGURE.fullmatch(seen := text_of(cells.get(unit_column, "")))
            and not unit_of(seen)
        ):
            message = (
                "This figure is in the column for units, so it was not read: move it under its "
                "valuation."
            )
            place = self.sheet.place(number, unit_column)
            self._report(
                self._fund_for(cells, unit_column),
                Finding(WARNING, "unread-column", message, place, keys[0], seen=seen[:200]),
            )
        for column, cell in values.items():
            fund = self._fund_for(cells, column)
            if len(keys) > 1:
                message = (
                    f"“{text}” could be on the local or the SAB basis: put its section's heading "
                    "above it."
                )
                self._report(
                    fund,
                    Finding(
                        ERROR, "ambiguous-label", message, self.sheet.place(number, at), seen=text
                    ),
                )
                continue
            period = self._period(number, cells, column, label, len(values))
            if isinstance(period, Finding):
                self._report(fund, period)
            else:
                period = self._by_labels_year(
                    fund, period, text, self.sheet.place(number, at), column
                )
                self._figure(
                    fund, keys[0], period, cell, self.sheet.place(number, column), unit, column
                )

    def _by_labels_year(
        self, fund: str | None, period: str, text: str, place: Place, column: int
    ) -> str:
        """A label matches whatever its year, but the last valuation's must not pass unremarked."""
        last, heading = str(self.expected.previous_year), self.columns.headings.get(column)
        if (
            period != CURRENT
            or last not in text
            or "since" in text
            or YEARS.findall(text) != [last]
        ):
            return period
        ends_with_it = re.search(rf"{last}(/\d\d)?( valuation)?\W*$", split_unit(text)[0], re.I)
        if ends_with_it and not (heading and heading.period):
            return PREVIOUS
        message = (
            f"The label says {last}, but its figure was read as {self.expected.year}'s: check "
            "which it is."
        )
        self._report(fund, Finding(WARNING, "year-in-label", message, place, seen=text[:200]))
        return period

    def _row_dated(self, number: int, cells: Cells, at: int | None) -> Dated | None:
        if at is not None and (own := read_heading(cells.get(at, ""), self.expected)).year:
            return own, self.sheet.place(number, at)
        return self.context.dated

    def _period(
        self, number: int, cells: Cells, column: int, label: Label, count: int
    ) -> str | Finding:
        """Which valuation a value belongs to, or why that cannot be told."""
        heading, place = self.columns.headings.get(column), self.columns.places.get(column)
        year, previous = self.expected.year, self.expected.previous_year
        advice = f"head its column “{year} Valuation” or “{previous} Valuation”"
        here = self.sheet.place(number, column)
        if heading is None or heading.role is Role.UNIT or (heading.unit and unit_of(heading.text)):
            if self.columns.headed:
                message = f"This value is under no heading, so it was not read: {advice}."
                return Finding(
                    WARNING, "unread-column", message, here, seen=text_of(cells[column])[:200]
                )
            if self.only_column is None and count == 1:
                self.only_column = column
            if count > 1 or column != self.only_column:
                message = f"Nothing says which valuation this value is for: {advice}."
                return Finding(
                    ERROR, "no-heading", message, here, seen=text_of(cells[column])[:200]
                )
            heading, place = Heading(Role.VALUE), here
        if (at := self.columns.find(Role.PERIOD)) is not None and not heading.period:
            heading, place = (
                read_heading(cells.get(at, ""), self.expected),
                self.sheet.place(number, at),
            )
        elif (
            heading.role is Role.VALUE
            and not heading.year
            and (dated := self._row_dated(number, cells, at))
        ):
            # "Current" and "previous" are relative to the title, which must be this round's.
            title, title_place = dated
            if not heading.period or (title.year and title.period != CURRENT):
                heading, place = (
                    replace(title, role=Role.WRONG_YEAR) if heading.period else title,
                    title_place,
                )
        if heading.role is Role.WRONG_YEAR:
            message = (
                f"“{heading.text}” does not fit this round, which is for {year} and "
                f"compares with {previous}: check the file and the round."
            )
            return Finding(ERROR, "wrong-year", message, place or here, seen=heading.text)
        if heading.role is not Role.VALUE:
            message = f"Figures under “{heading.text}” were not read: to have them read, {advice}."
            severity = WARNING if self.columns.headed and at is None else ERROR
            return Finding(severity, "unread-column", message, place or here, seen=heading.text)
        return label.period or heading.period or CURRENT

    def _figure(
        self,
        fund: str | None,
        key: str,
        period: str,
        cell: Cell,
        place: Place,
        unit: str | None,
        column: int,
    ) -> None:
        kind = ITEMS[key].kind
        heading = self.columns.headings.get(column)
        # A column's or title's unit is only for the money under it.
        wider = (heading.unit if heading else None) or self.context.unit
        if kind.is_money and wider in MONEY and unit != wider:
            if unit == "£m":
                message = (
                    f"“{name_of(key, period)}” is in £m by its row but in {wider} by its heading: "
                    "make them agree."
                )
                self._report(
                    fund, Finding(ERROR, "wrong-unit", message, place, key, period, text_of(cell))
                )
            unit = unit or wider
        if kind.is_money and unit is None and self.context.unit_note:
            (note, at), self.context.unit_note = self.context.unit_note, None
            self._report(fund, undeclared_unit(note, at))
        self.context.take_figure()
        value = read_value(cell, kind, unit, self.decimal_commas)
        seen = text_of(cell)[:200]
        if value.problem:
            self._report(fund, Finding(*value.problem, place, key, period, seen))
        absent = value.value is None and not value.failed
        self.found[fund].add(key, period, Figure(value.value, absent, value.step, seen, place))
