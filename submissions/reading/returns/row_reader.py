"""Going down a table, keeping track of its fund, headings, unit and year, to make its rows."""

import re
from copy import deepcopy
from dataclasses import replace

from submissions.findings import WARNING, Finding, Place
from submissions.reading.cells import Cell, Sheet, text_of, without_marks
from submissions.reading.quantities import uses_decimal_commas
from submissions.reading.returns.columns import Columns
from submissions.reading.returns.context import Context
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.heading_rows import (
    corner_column,
    fund_row,
    headings_beside,
    is_heading_row,
    with_unknown_funds,
)
from submissions.reading.returns.headings import Heading, Role, read_heading, role_of
from submissions.reading.returns.label_column import MAY_HOLD_A_LABEL, LabelFinder
from submissions.reading.returns.labels import find_label, find_section, is_key
from submissions.reading.returns.meanings import meaning_of
from submissions.reading.returns.outline import Outline
from submissions.reading.returns.periods import Periods
from submissions.reading.returns.row_cells import (
    HOLD_NO_VALUES,
    odd_unit_column,
    unit_of_row,
    values_in,
)
from submissions.reading.returns.rows import LONE_FIGURE, Row, RowValue, TableRows
from submissions.reading.returns.shapes import Table, labels_in
from submissions.reading.returns.wrapping import join_wrapped_labels
from submissions.reading.tables.headed import TOTAL
from submissions.reading.text_shapes import is_figure, is_phrase, is_prose, is_sentence, is_year
from submissions.reading.units import unit_of
from submissions.source_rows import Remark
from submissions.spec import CURRENT

Cells = dict[int, Cell]
_REFERENCE = re.compile(r"[A-X]{1,2}\.?\d[\d.]*[a-z]?")
_GIVEN_BY_SEX = {"life", "number", "average_age", "payroll", "pensions", "employee", "commutation"}


class RowReader:
    """Reads a table into `self.table`. In its methods, `at` is the column of the row's label."""

    def __init__(
        self,
        table: Table,
        expected: Expected,
        cover: Heading | None = None,
        before: "RowReader | None" = None,
        later: bool = False,
    ) -> None:
        """`cover` is the valuation that the file's cover names, `before` is the reader of the
        table that this one continues, and `later` says whether an earlier table had figures."""
        self.sheet, self.label_column = table
        self.expected = expected
        self.table = TableRows(self.sheet)
        self.columns: Columns = deepcopy(before.columns) if before else Columns()
        self.context: Context = Context(expected, Outline(expected.valuations), later)
        whole = Place(self.sheet.file, self.sheet.name)
        if before and all(map(is_sentence, self.sheet.captions)):
            self.context = before.context.carried_on(Place(self.sheet.file, before.sheet.name))
        elif cover:
            self.context.date(cover, whole)
        self.periods = Periods(self.sheet, self.columns, self.context)
        self.label_finder = LabelFinder(self.columns, self.label_column, expected.valuations)
        self.after_headings = False
        self.side_headings: dict[int, str] = {}
        self.labels_above: tuple[str, ...] = ()
        self._read_captions(whole)
        lines = join_wrapped_labels(self.sheet.filled_rows(), self._could_be_headings)
        self.decimal_commas = uses_decimal_commas(cell for _, row in lines for cell in row.values())
        for number, cells in lines:
            self.after_headings = self._read_line(number, cells)

    def _read_captions(self, whole: Place) -> None:
        self.context.take_date(self.sheet.name, whole, is_tab=True)
        titles = [caption for caption in self.sheet.captions if not is_sentence(caption)]
        for caption in self.sheet.captions[:-1]:
            self.context.take_date(caption, whole)
            if caption in titles[-2:]:
                self.context.take_heading(caption, whole)
        for caption in self.sheet.captions[-1:]:
            self.context.take_title(caption, whole, names_fund=False)

    def leads_into(self, sheet: Sheet) -> bool:
        """Whether these column headings hold for the next table too."""
        if self.sheet.transposed or sheet.transposed:
            return False
        ours = self.columns.with_roles(Role.VALUE)
        theirs = [
            (column, cell)
            for _, cells in sheet.filled_rows()
            if not self._could_be_headings(cells)
            for column, cell in cells.items()
            if column in ours
        ]
        if any(isinstance(cell, str) and unit_of(cell) for _, cell in theirs):
            return False
        # A new table's only column may happen to line up with the previous valuation's.
        periods = {ours[column].period for column, _ in theirs}
        qualified = any(heading.qualifier for heading in ours.values())
        return not sheet.captions or (CURRENT in periods and not qualified)

    def _could_be_headings(self, cells: Cells) -> bool:
        """A quick test: it has no figure but years, after any reference number at its start."""
        figures = [text_of(cell) for cell in list(cells.values())[1:] if is_figure(cell)]
        return all(is_year(text) or read_heading(text, self.expected).period for text in figures)

    def _read_line(self, number: int, cells: Cells) -> bool:
        """Returns whether the line was one of column headings."""
        at = self.label_finder.column_in(cells)
        if self.columns.has_fund_column and TOTAL.fullmatch(
            self._fund_for(cells, self.label_column) or ""
        ):
            return False
        if self.columns.has_fund_column and at is not None and role_of(cells[at]) is not Role.LABEL:
            self._add_rows(number, cells, at)
            return False
        if self._could_be_headings(cells) or any(map(role_of, cells.values())):
            row = {column: read_heading(cell, self.expected) for column, cell in cells.items()}
            if self._take_fund(number, row):
                return False
            if self._take_headings(number, row, self.label_column if at is None else at):
                return True
            if self._take_first_fund(row):
                return False
        if at is None:
            self._take_unlabelled(number, cells)
        else:
            self._add_rows(number, cells, at)
        return False

    def _take_fund(self, number: int, row: dict[int, Heading]) -> bool:
        fund = fund_row(row)
        if fund is None:
            return False
        self.context.start_fund(fund)
        self.columns.funds = {}
        for column, heading in row.items():
            before = row.get(column - 1)
            if heading.year and before and before.role is Role.PERIOD:
                self.context.date(heading, self.sheet.place(number, column))
        return True

    def _take_first_fund(self, row: dict[int, Heading]) -> bool:
        """Before any fund or figure, one fund's name among other cells says whose the table is."""
        if len(row) == 1 or self.context.fund or self.context.begun:
            return False
        named = [heading.fund for heading in row.values() if heading.fund]
        if len(named) != 1:
            return False
        self.context.start_fund(named[0])
        return True

    def _corner_of(self, row: dict[int, Heading], at: int) -> int:
        """The column for labels, which a row of headings may leave blank."""
        named = [column for column, heading in row.items() if heading.role is Role.LABEL]
        if named:
            return self.label_column if self.label_column in named else named[-1]
        if at not in row:
            return corner_column(row, min(at, self.label_column))
        left = [column for column in row if column <= self.label_column]
        return corner_column(row, left[-1] if left else self.label_column)

    def _take_headings(self, number: int, row: dict[int, Heading], at: int) -> bool:
        at = self._corner_of(row, at)
        corner = row.get(at)
        beside = headings_beside(row, at)
        if not is_heading_row(corner, beside, self.columns.headed):
            return False
        if corner and corner.role is Role.PERIOD and len(beside) == 1:
            ((column, heading),) = beside.items()
            if heading.year:
                self.context.date(heading, self.sheet.place(number, column))
                return True
        self.context.within_table = True
        if corner and corner.role is Role.LABEL:
            beside[at] = corner
        elif corner:
            self._take_corner(corner, self.sheet.place(number, at))
        places = {column: self.sheet.place(number, column) for column in beside}
        self.columns.update(with_unknown_funds(beside), places, continues=self.after_headings)
        return True

    def _take_corner(self, corner: Heading, place: Place) -> None:
        # The same corner again is a heading repeated after a page break.
        is_repeated = corner.text in self.context.outline.headings
        if corner.fund and not corner.fund.casefold().endswith("scheme"):
            self.context.start_fund(corner.fund)
        elif corner.role not in (*HOLD_NO_VALUES, Role.UNIT) and not is_repeated:
            self._take_heading(corner.text, place)

    def _take_heading(self, text: str, place: Place) -> None:
        self.context.take_heading(text, place)
        self.labels_above = ()

    def _fund_for(self, cells: Cells, column: int) -> str | None:
        at = self.columns.find(Role.FUND)
        if at is not None:
            return text_of(cells.get(at, "")) or None
        return self.columns.fund_over(column) if self.columns.funds else self.context.fund

    def _take_unlabelled(self, number: int, cells: Cells) -> None:
        first = cells[min(cells)]
        if len(cells) == 1 and isinstance(first, str) and (is_year(first) or not is_figure(first)):
            self.context.take_title(text_of(first), self.sheet.place(number, min(cells)))
            return
        message = "This value has no label, so it was not read: label it or take it out."
        for column, cell in values_in(cells, self.label_column, self.columns).items():
            place, seen = self.sheet.place(number, column), text_of(cell)[:200]
            finding = Finding(WARNING, "no-label", message, place, seen=seen)
            self.table.findings.append((self._fund_for(cells, column), finding))

    def _take_side_headings(self, number: int, cells: Cells, at: int) -> None:
        for column, cell in cells.items():
            if column >= at or self.columns.role_at(column) is Role.FUND:
                continue
            text = text_of(cell)
            is_new = self.side_headings.get(column) != text
            if not is_new or not is_phrase(cell) or _REFERENCE.fullmatch(text):
                continue
            if find_section(text) or self.columns.role_at(column) in MAY_HOLD_A_LABEL:
                self.side_headings = {
                    left: heading for left, heading in self.side_headings.items() if left < column
                }
                self.side_headings[column] = text
                self._take_heading(text, self.sheet.place(number, column))

    def _odd_unit(self, number: int, cells: Cells) -> Remark | None:
        column = odd_unit_column(cells, self.columns)
        if column is None:
            return None
        return Remark(text_of(cells[column])[:200], self.sheet.place(number, column))

    def _row_value(self, number: int, cells: Cells, column: int, count: int) -> RowValue:
        heading = self.columns.headings.get(column)
        dating = self.periods.of(number, cells, column, count)
        value = RowValue(cells[column], self.sheet.place(number, column), dating.period)
        value.dated_by_column = dating.by_column
        value.doubt = dating.doubt
        value.wider_unit = (heading.unit if heading else None) or self.context.unit
        if count == 1 and self._column_is_uncertain(cells, value, column):
            value.period = CURRENT
            value.doubt = LONE_FIGURE
            value.dated_by_column = False
        return value

    def _column_is_uncertain(self, cells: Cells, value: RowValue, column: int) -> bool:
        """Copied text has lost its blank cells, and an answer in words may span the columns."""
        if is_prose(value.cell) and value.period != CURRENT:
            is_wrong_year = self.columns.role_at(column) is Role.WRONG_YEAR
            may_span = self.sheet.positions or self.columns.role_at(column) is Role.UNIT
            return not is_wrong_year and bool(may_span or not labels_in(cells))
        dated = [heading for heading in self.columns.headings.values() if heading.is_dated]
        return self.sheet.ragged and isinstance(value.period, str) and len(dated) > 1

    def _has_left_inner_table(self, cells: Cells, at: int) -> bool:
        """Columns for men and women, or for years, may head just a few rows of a longer table."""
        valuations = self.expected.valuations
        columns = [meaning_of(text, valuations) for text in self.columns.qualifiers]
        if len(columns) < 2:
            return False
        count = len(values_in(cells, at, self.columns))
        if not count:
            return False
        headings = self.context.outline.headings
        words = [meaning_of(text, valuations) for text in (text_of(cells[at]), *headings[-1:])]
        topics = words[0].topics or words[-1].topics
        if all(column.sex for column in columns):
            return bool(topics) and topics.isdisjoint(_GIVEN_BY_SEX)
        return count == 1 and all(column.year for column in columns) and not words[0].year

    def _add_rows(self, number: int, cells: Cells, at: int) -> None:
        self._take_side_headings(number, cells, at)
        if self._has_left_inner_table(cells, at):
            self.columns.end_inner_table()
        label = without_marks(text_of(cells[at]))
        place = self.sheet.place(number, at)
        values = values_in(cells, at, self.columns)
        odd_unit = self._odd_unit(number, cells)
        if find_section(label) and not find_label(label) and all(map(is_phrase, values.values())):
            # Words beside a section's heading are a remark on it.
            values = {}
        if not values and not (odd_unit and is_figure(odd_unit.text)):
            self._take_label_alone(label, place, cells, at)
            return
        row = Row(
            label,
            place,
            values=[],
            unit=unit_of_row(cells, at, values, self.columns),
            section=self.context.section,
            headings=tuple(self.context.outline.headings),
            labels_above=self.labels_above,
            decimal_commas=self.decimal_commas,
            unit_note=self.context.unit_note,
            odd_unit=odd_unit,
        )
        self.table.rows += self._divided(row, number, cells, at, values)
        figures = (cell for cell in values.values() if is_figure(cell))
        if any(not is_year(text_of(figure)) for figure in figures) or labels_in(cells):
            self.context.take_figure()
        self.labels_above = (label, *self.labels_above[:3])

    def _divided(self, row: Row, number: int, cells: Cells, at: int, values: Cells) -> list[Row]:
        """The row with its values, once for each fund and qualifier that their columns have."""
        rows: dict[tuple[str | None, str], Row] = {}
        for column in values or [at]:
            heading = self.columns.headings.get(column)
            fund = self._fund_for(cells, column)
            qualifier = heading.qualifier if heading else ""
            if (fund, qualifier) not in rows:
                # Most lines make one row, which needs no copy.
                own = replace(row, values=[]) if rows else row
                own.fund = fund
                own.qualifier = qualifier
                rows[fund, qualifier] = own
            if values:
                value = self._row_value(number, cells, column, len(values))
                rows[fund, qualifier].values.append(value)
        return list(rows.values())

    def _take_label_alone(self, label: str, place: Place, cells: Cells, at: int) -> None:
        """Words with no values: a heading, or an item that was left blank."""
        if self.columns.has_fund_column or is_key(label):
            return
        self.labels_above = ()
        if at in labels_in(cells) and not find_section(label):
            self.labels_above = (label,)
            return
        unit = unit_of_row(cells, at, {}, self.columns)
        self.context.take_title(label, place)
        if self.context.within_table and unit and unit.startswith("£"):
            self.context.subheading_unit = unit
