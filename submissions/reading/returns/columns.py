"""The headings in force as the reader goes down a sheet."""

from dataclasses import dataclass, field, replace

from submissions.findings import Place
from submissions.reading.returns.headings import Heading, Role

_HOLDS_VALUES = (Role.VALUE, Role.WRONG_YEAR)


@dataclass
class Columns:
    headings: dict[int, Heading] = field(default_factory=dict)
    places: dict[int, Place] = field(default_factory=dict)
    # In a wide table, the fund whose name heads each column.
    funds: dict[int, str] = field(default_factory=dict)

    def find(self, role: Role) -> int | None:
        return next((column for column, h in self.headings.items() if h.role is role), None)

    @property
    def headed(self) -> bool:
        return bool(self.funds) or any(h.role in _HOLDS_VALUES for h in self.headings.values())

    def update(self, row: dict[int, Heading], places: dict[int, Place], continues: bool) -> None:
        """Take a row of headings, which either starts a table or continues the row above."""
        names = {column: heading.fund for column, heading in row.items() if heading.fund}
        if not continues and any(heading.role in _HOLDS_VALUES for heading in row.values()):
            kept = (Role.UNIT, Role.IGNORED, Role.LABEL)
            self.headings = {c: h for c, h in self.headings.items() if h.role in kept}
            if names:
                self.funds = {}
        self.funds |= names
        for column, heading in row.items():
            above = self.headings.get(column)
            if above and above.role in _HOLDS_VALUES:
                unit = heading.unit or above.unit
                dated = heading.period or heading.year
                # A form's "Format" heading, repeated after a page break, changes nothing.
                if not dated and (heading.role in (Role.VALUE, Role.UNIT) or heading.unit):
                    self.headings[column] = replace(above, unit=unit)
                    continue
                if dated and above.role is Role.WRONG_YEAR and not heading.year:
                    continue
            self.headings[column] = heading
            self.places[column] = places[column]

    def fund_over(self, column: int) -> str | None:
        """A name merged across its two valuations is stored over only the first."""
        heading = self.headings.get(column)
        if column not in self.funds and heading and (heading.period or heading.year):
            left = self.headings.get(column - 1)
            if left and (left.period, left.year) != (heading.period, heading.year):
                column -= 1
        return self.funds.get(column)
