"""What the titles and headings so far say of the rows below: fund, section, unit and year."""

import re
from dataclasses import dataclass, replace

from submissions.findings import Place
from submissions.reading.returns.headings import Expected, Heading, read_heading
from submissions.reading.returns.labels import YEARS, find_section, is_subheading
from submissions.reading.returns.titles import fund_in_title, gives_earlier_date, valuation_named
from submissions.reading.units import declared_unit, unit_in_note
from submissions.spec import Section

Dated = tuple[Heading, Place]


@dataclass
class Context:
    expected: Expected
    # Whether an earlier table in the file had figures.
    later: bool = False
    fund: str | None = None
    section: Section | None = None
    # What a title or section heading says of the year, for columns that do not say.
    table_dated: Dated | None = None
    section_dated: Dated | None = None
    table_unit: str | None = None
    section_unit: str | None = None
    # A note that mentions a unit without declaring it, until a figure has been queried for it.
    unit_note: tuple[str, Place] | None = None
    # Whether any figure has come, at all and since the section's unit was given.
    begun: bool = False
    unit_used: bool = False

    @property
    def dated(self) -> Dated | None:
        return self.section_dated or self.table_dated

    @property
    def unit(self) -> str | None:
        return self.section_unit or self.table_unit

    def carried_on(self, place: Place) -> "Context":
        """For the rest of a split table. It may be another table, so a title's unit is queried."""
        note = (f"Amounts in {self.unit}", place) if self.unit not in (None, "£m") else None
        return replace(
            self, later=True, begun=False, table_unit=None, section_unit=None, unit_note=note
        )

    def take_figure(self) -> None:
        self.begun = self.unit_used = True

    def take_section(self, text: str, place: Place) -> bool:
        """Returns whether the text is a section's heading, or a subheading."""
        if (section := find_section(text)) is None:
            return is_subheading(text)
        self.section, self.section_dated = section, None
        self.section_unit = None if self.unit_used else self.section_unit
        if unit := declared_unit(text):
            self.section_unit, self.unit_used = unit, False
        if years := YEARS.findall(text):
            dated = read_heading(years[0], self.expected), place
            if section.basis:
                self.table_dated = dated
            elif years == [str(self.expected.previous_year)]:
                self.section_dated = dated
        return True

    def take_title(self, text: str, place: Place, names_fund: bool = True) -> None:
        if self.take_section(text, place):
            return
        # Once figures have begun, a note that mentions another fund must not capture the rest.
        fund = fund_in_title(text, self.expected, exact=self.begun) if names_fund else None
        if fund:
            self.start_fund(fund)
        self._take_unit(text, place)
        words = re.search(r"\b(basis|position|scenario|assumptions)\b", text, re.IGNORECASE)
        if words and len(text) < 100:
            # An unknown basis: what follows does not belong to the heading before it.
            self.section = None
        self.take_date(text, place)

    def _take_unit(self, text: str, place: Place) -> None:
        for_all = not self.begun and text.casefold().startswith("all ")
        if (unit := declared_unit(text)) and self.section and not for_all:
            self.section_unit, self.unit_used = unit, False
        elif unit:
            self.table_unit, self.section_unit = unit, None
        elif unit_in_note(text) not in (None, self.unit or "£m"):
            self.unit_note = text, place

    def take_date(self, text: str, place: Place, is_tab: bool = False) -> None:
        if not (self.begun or self.later) and gives_earlier_date(text):
            return
        if valuation := valuation_named(text, self.expected, is_tab):
            self.date(valuation, place)

    def date(self, valuation: Heading, place: Place) -> None:
        self.table_dated, self.section_dated = (valuation, place), None

    def start_fund(self, fund: str) -> None:
        self.fund, self.section, self.section_dated = fund, None, None
        self.section_unit = None if self.unit_used else self.section_unit
        if self.begun and self.table_dated and not self.table_dated[0].year:
            # "Previous valuation" was a heading within the last fund's figures.
            self.table_dated = None
