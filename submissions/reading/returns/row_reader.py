"""Going down a table, keeping track of its fund, headings, unit and year, to make its rows."""

import re
from copy import deepcopy

from submissions.findings import WARNING, Finding, Place
from submissions.reading.cells import Cell, Sheet, text_of, without_marks
from submissions.reading.returns.columns import Columns
from submissions.reading.returns.context import Context
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.heading_rows import (
    corner_column,
    fund_row,
    is_heading_row,
    with_unknown_funds,
)
from submissions.reading.returns.headings import Heading, Role, read_heading, role_of
from submissions.reading.returns.labels import find_label, find_section, is_key
from submissions.reading.returns.meanings import meaning_of
from submissions.reading.returns.outline import Outline
from submissions.reading.returns.periods import Periods
from submissions.reading.returns.rows import LONE_FIGURE, Row, RowValue, TableRows
from submissions.reading.returns.shapes import Table, labels_in
from submissions.reading.returns.wrapping import join_wrapped_labels
from submissions.reading.tables.headed import TOTAL
from submissions.reading.text_shapes import is_figure, is_phrase, is_prose, is_sentence, is_year
from submissions.reading.units import unit_in_label, unit_of
from submissions.reading.values import uses_decimal_commas
from submissions.source_rows import Remark
from submissions.spec import CURRENT

Cells = dict[int, Cell]
_HOLD_NO_VALUES = (Role.LABEL, Role.FUND, Role.PERIOD, Role.IGNORED)
_REFERENCE = re.compile(r"[A-X]{1,2}\.?\d[\d.]*[a-z]?")
_GIVEN_BY_SEX = {"life", "number", "average_age", "payroll", "pensions", "employee", "commutation"}
_MAY_HOLD_A_LABEL = (None, Role.LABEL, Role.UNKNOWN)


class RowReader:
    def __init__(
        self,
        table: Table,
        expected: Expected,
        cover: Heading | None = None,
        before: "RowReader | None" = None,
        later: bool = False,
    ) -> None:
        """`cover` dates the whole file. `before` read the table that this one carries on, and a
        `later` table is one that follows figures."""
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
        """Whether the next table can lean on these headings."""
        if self.sheet.transposed or sheet.transposed:
            return False
        ours = {c: h for c, h in self.columns.headings.items() if h.role is Role.VALUE}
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

    @property
    def _is_long(self) -> bool:
        return self.columns.find(Role.FUND) is not None

    def _could_be_headings(self, cells: Cells) -> bool:
        """A quick test: it has no figure but years, after any reference number at its start."""
        figures = [text_of(cell) for cell in list(cells.values())[1:] if is_figure(cell)]
        return all(is_year(text) or read_heading(text, self.expected).period for text in figures)

    def _label_column_of(self, cells: Cells) -> int | None:
        """A declared label, or else the last phrase before the row's values."""
        declared = labels_in(cells)
        keys = [column for column in declared if is_key(text_of(cells[column]))]
        if keys:
            return keys[0]
        first = min(declared, default=None)
        if self._is_long:
            return self._usual_column(cells) if first is None else first
        phrases: list[int] = []
        for column, cell in cells.items():
            role = self.columns.role_at(column)
            if role in _MAY_HOLD_A_LABEL and is_phrase(cell):
                phrases.append(column)
            elif phrases and role is not Role.IGNORED:
                break
        else:
            # No figure follows, so the last phrases may be values in words.
            phrases = [column for column in phrases if column <= self.label_column] or phrases[:1]
        if first is None:
            headed = [column for column in phrases if self.columns.role_at(column) is Role.LABEL]
            first = headed[0] if headed else None
        if first is None:
            return phrases[-1] if phrases else self._usual_column(cells)
        narrower = [
            c for c in phrases if c > first and c not in declared and self._narrows(cells[c])
        ]
        return narrower[-1] if narrower else first

    def _usual_column(self, cells: Cells) -> int | None:
        """Where the table's labels are, even a word such as "Number" is one, and not a unit."""
        text = text_of(cells.get(self.label_column, ""))
        is_label = self._is_long or (unit_of(text) == "other" and len(cells) > 1)
        return self.label_column if text and is_label else None

    def _narrows(self, cell: Cell) -> bool:
        """Whether words beside a label make it another item's, as "Change since 2019" does."""
        meaning = meaning_of(text_of(cell), self.expected.valuations)
        says_which = meaning.tells_twins_apart or meaning.service or "change" in meaning.topics
        return len(text_of(cell)) < 50 and bool(says_which)

    def _read_line(self, number: int, cells: Cells) -> bool:
        """Returns whether the line was one of column headings."""
        at = self._label_column_of(cells)
        if self._is_long and TOTAL.fullmatch(self._fund_for(cells, self.label_column) or ""):
            return False
        if self._is_long and at is not None and role_of(cells[at]) is not Role.LABEL:
            self._add_rows(number, cells, at)
            return False
        if self._could_be_headings(cells) or any(map(role_of, cells.values())):
            row = {column: read_heading(cell, self.expected) for column, cell in cells.items()}
            if self._take_fund(number, row):
                return False
            if self._take_headings(number, row, self.label_column if at is None else at):
                return True
            named = [heading.fund for heading in row.values() if heading.fund]
            if len(cells) > 1 and len(named) == 1 and not (self.context.fund or self.context.begun):
                self.context.start_fund(named[0])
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

    def _corner_of(self, row: dict[int, Heading], at: int) -> int:
        """The column for labels, which a row of headings may leave blank."""
        named = [column for column, heading in row.items() if heading.role is Role.LABEL]
        if named:
            return self.label_column if self.label_column in named else named[-1]
        return corner_column(row, min(at, self.label_column) if at not in row else self._first(row))

    def _first(self, row: dict[int, Heading]) -> int:
        left = [column for column in row if column <= self.label_column]
        return left[-1] if left else self.label_column

    def _take_headings(self, number: int, row: dict[int, Heading], at: int) -> bool:
        at = self._corner_of(row, at)
        corner = row.get(at)
        beside = {column: heading for column, heading in row.items() if column > at}
        left = {c: h for c, h in row.items() if c < at and h.role is not Role.UNKNOWN}
        if corner and corner.role is Role.LABEL:
            beside |= {c: h for c, h in left.items() if not h.qualifier}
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
        elif corner.role not in (*_HOLD_NO_VALUES, Role.UNIT) and not is_repeated:
            self._take_heading(corner.text, place)

    def _take_heading(self, text: str, place: Place) -> None:
        self.context.take_heading(text, place)
        self.labels_above = ()

    def _values(self, cells: Cells, at: int) -> Cells:
        """The cells of a row that hold figures, and not its label, unit, fund or notes."""
        values = {}
        labels = labels_in(cells)
        for column, cell in cells.items():
            role = self.columns.role_at(column)
            if role in _HOLD_NO_VALUES or column in labels or column == at:
                continue
            if column < at and role is not Role.VALUE:
                continue
            # GAD's own form is filled in over the units in its "Format" column.
            in_unit_column = role is Role.UNIT and self.columns.headed and not is_prose(cell)
            if not in_unit_column and not (isinstance(cell, str) and unit_of(cell)):
                values[column] = cell
        return values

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
        for column, cell in self._values(cells, self.label_column).items():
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
            if find_section(text) or self.columns.role_at(column) in _MAY_HOLD_A_LABEL:
                self.side_headings = {c: t for c, t in self.side_headings.items() if c < column}
                self.side_headings[column] = text
                self._take_heading(text, self.sheet.place(number, column))

    def _unit_of_row(self, cells: Cells, at: int, values: Cells) -> str | None:
        unit_column = self.columns.find(Role.UNIT)
        for column, cell in cells.items():
            beside = column > at or column == unit_column
            if beside and column not in values and isinstance(cell, str) and unit_of(cell):
                return unit_in_label(text_of(cells[at])) or unit_of(cell)
        return unit_in_label(text_of(cells[at]))

    def _odd_unit(self, number: int, cells: Cells) -> Remark | None:
        column = self.columns.find(Role.UNIT) if self.columns.headed else None
        if column is None or column not in cells:
            return None
        if unit_of(text_of(cells[column])) or is_prose(cells[column]):
            return None
        return Remark(text_of(cells[column])[:200], self.sheet.place(number, column))

    def _row_value(self, number: int, cells: Cells, column: int, count: int) -> RowValue:
        heading = self.columns.headings.get(column)
        dating = self.periods.of(number, cells, column, count)
        value = RowValue(cells[column], self.sheet.place(number, column), dating.period)
        value.dated_by_column, value.doubt = dating.by_column, dating.doubt
        value.wider_unit = (heading.unit if heading else None) or self.context.unit
        if count == 1 and self._is_in_no_one_column(cells, value, column):
            value.period, value.doubt, value.dated_by_column = CURRENT, LONE_FIGURE, False
        return value

    def _is_in_no_one_column(self, cells: Cells, value: RowValue, column: int) -> bool:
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
        count = len(self._values(cells, at)) if len(columns) > 1 else 0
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
        label, place = without_marks(text_of(cells[at])), self.sheet.place(number, at)
        values, odd_unit = self._values(cells, at), self._odd_unit(number, cells)
        if find_section(label) and not find_label(label) and all(map(is_phrase, values.values())):
            # Words beside a section's heading are a remark on it.
            values = {}
        if not values and not (odd_unit and is_figure(odd_unit.text)):
            self._take_label_alone(label, place, cells, at)
            return
        rows: dict[tuple[str | None, str], Row] = {}
        for column in values or [at]:
            heading = self.columns.headings.get(column)
            whose = self._fund_for(cells, column), heading.qualifier if heading else ""
            if whose not in rows:
                rows[whose] = Row(
                    label,
                    place,
                    values=[],
                    fund=whose[0],
                    unit=self._unit_of_row(cells, at, values),
                    section=self.context.section,
                    headings=tuple(self.context.outline.headings),
                    qualifier=whose[1],
                    labels_above=self.labels_above,
                    decimal_commas=self.decimal_commas,
                    unit_note=self.context.unit_note,
                    odd_unit=odd_unit,
                )
            if values:
                rows[whose].values.append(self._row_value(number, cells, column, len(values)))
        self.table.rows += rows.values()
        figures = (cell for cell in values.values() if is_figure(cell))
        if any(not is_year(text_of(figure)) for figure in figures) or labels_in(cells):
            self.context.take_figure()
        self.labels_above = (label, *self.labels_above[:3])

    def _take_label_alone(self, label: str, place: Place, cells: Cells, at: int) -> None:
        """Words with no values: a heading, or an item that was left blank."""
        if self._is_long or is_key(label):
            return
        self.labels_above = ()
        if at in labels_in(cells) and not find_section(label):
            self.labels_above = (label,)
            return
        unit = self._unit_of_row(cells, at, {})
        self.context.take_title(label, place)
        if self.context.within_table and unit and unit.startswith("£"):
            self.context.subheading_unit = unit
