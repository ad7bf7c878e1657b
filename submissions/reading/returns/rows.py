"""A table's rows, each with all that its surroundings say of it, before any is matched."""

from dataclasses import dataclass, field

from submissions.findings import Finding, Place
from submissions.reading.cells import Cell, Sheet
from submissions.source_rows import Remark
from submissions.spec import Section

# The doubt about a figure in copied text, whose blank neighbour has been lost.
LONE_FIGURE = "a figure alone under two headings"


@dataclass(slots=True)
class RowValue:
    cell: Cell
    place: Place
    # The valuation that it is for, or why that cannot be told.
    period: str | Finding
    # Whether its own column's heading names that valuation.
    dated_by_column: bool = False
    # The unit that its column or a title gives, which is only for money.
    wider_unit: str | None = None
    # The heading's words, where they only suggest the valuation.
    doubt: str = ""


@dataclass(slots=True, eq=False)
class Row:
    """One label's values for one fund. Men and women in columns make a row each."""

    label: str
    place: Place
    values: list[RowValue]
    fund: str | None = None
    unit: str | None = None
    section: Section | None = None
    # What it stands under, from the section's heading down to the nearest subheading.
    headings: tuple[str, ...] = ()
    # Words from its column's heading, such as "Male" or "Year 1".
    qualifier: str = ""
    # The labels above it under the same subheading, nearest first.
    labels_above: tuple[str, ...] = ()
    decimal_commas: bool = False
    unit_note: Remark | None = None
    odd_unit: Remark | None = None

    @property
    def doubts(self) -> list[str]:
        return [value.doubt for value in self.values if value.doubt]


@dataclass
class TableRows:
    sheet: Sheet
    rows: list[Row] = field(default_factory=list)
    # What is amiss outside any one row, by the fund that it concerns.
    findings: list[tuple[str | None, Finding]] = field(default_factory=list)
