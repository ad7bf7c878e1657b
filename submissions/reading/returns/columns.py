"""The column headings in force as the reader goes down a table."""

from dataclasses import dataclass, field, replace

from submissions.findings import Place
from submissions.reading.returns.headings import Heading, Role

_HOLDS_VALUES = (Role.VALUE, Role.WRONG_YEAR)


def _under(above: Heading, heading: Heading) -> Heading:
    """Two rows of headings make one, as "2022" above "Male" does."""
    unit = heading.unit or above.unit
    qualifier = " ".join(dict.fromkeys(filter(None, (above.qualifier, heading.qualifier))))
    if heading.is_dated:
        if above.role is Role.WRONG_YEAR and not heading.year:
            return above
        return replace(heading, qualifier=qualifier)
    # A form's "Format" heading, repeated after a page break, changes nothing.
    if heading.role in (Role.VALUE, Role.UNIT) or heading.unit:
        return replace(above, unit=unit, qualifier=qualifier)
    return heading


@dataclass
class Columns:
    headings: dict[int, Heading] = field(default_factory=dict)
    places: dict[int, Place] = field(default_factory=dict)
    # In a wide table, the fund whose name heads each column.
    funds: dict[int, str] = field(default_factory=dict)
    # The headings that were in force before columns such as "Men" and "Women" began.
    outer: dict[int, Heading] = field(default_factory=dict)

    @property
    def qualifiers(self) -> list[str]:
        return [heading.qualifier for heading in self.headings.values() if heading.qualifier]

    def end_inner_table(self) -> None:
        self.headings = self.outer
        self.outer = {}

    def find(self, role: Role) -> int | None:
        for column, heading in self.headings.items():
            if heading.role is role:
                return column
        return None

    @property
    def has_fund_column(self) -> bool:
        """Whether it is a long table, in which each row names its own fund."""
        return self.find(Role.FUND) is not None

    def with_roles(self, *roles: Role) -> dict[int, Heading]:
        headings = self.headings.items()
        return {column: heading for column, heading in headings if heading.role in roles}

    def role_at(self, column: int) -> Role | None:
        heading = self.headings.get(column)
        return heading.role if heading else None

    @property
    def headed(self) -> bool:
        """Whether any heading says which columns hold values."""
        if self.funds:
            return True
        return any(heading.role in _HOLDS_VALUES for heading in self.headings.values())

    def _spread_merged_headings(self, row: dict[int, Heading]) -> None:
        """A heading merged across several columns is stored over only the first."""
        spanning = None
        for column in sorted({*self.headings, *row}):
            above = self.headings.get(column)
            if above is not None:
                spanning = column if above.role in _HOLDS_VALUES and not above.fund else None
            elif spanning is not None and row[column].role is Role.VALUE:
                self.headings[column] = self.headings[spanning]
                self.places[column] = self.places[spanning]

    def update(self, row: dict[int, Heading], places: dict[int, Place], continues: bool) -> None:
        """Take a row of headings, which either starts a table or continues the row above."""
        names = {column: heading.fund for column, heading in row.items() if heading.fund}
        if not continues and not self.qualifiers:
            self.outer = dict(self.headings)
        if continues:
            self._spread_merged_headings(row)
        elif any(heading.role in _HOLDS_VALUES for heading in row.values()):
            self.headings = self.with_roles(Role.UNIT, Role.IGNORED, Role.LABEL)
            if names:
                self.funds = {}
        self.funds |= names
        for column, heading in row.items():
            above = self.headings.get(column)
            if above and above.role in _HOLDS_VALUES:
                heading = _under(above, heading)
            if above is None or heading.text != above.text:
                self.places[column] = places[column]
            self.headings[column] = heading

    def fund_over(self, column: int) -> str | None:
        """A name merged across its two valuations is stored over only the first."""
        heading, left = self.headings.get(column), self.headings.get(column - 1)
        if column in self.funds or not heading or not left or not heading.is_dated:
            return self.funds.get(column)
        same_valuation = (left.period, left.year) == (heading.period, heading.year)
        return None if same_valuation else self.funds.get(column - 1)
