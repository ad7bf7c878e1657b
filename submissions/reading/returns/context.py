"""What the titles and headings so far say of the rows below: fund, section, unit and year."""

import re
from copy import deepcopy
from dataclasses import dataclass, replace

from submissions.findings import Place
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.headings import Heading, read_heading
from submissions.reading.returns.labels import YEARS, find_group, find_section, is_subheading
from submissions.reading.returns.meanings import meaning_of
from submissions.reading.returns.outline import Outline
from submissions.reading.returns.titles import fund_in_title, gives_earlier_date, valuation_named
from submissions.reading.text_shapes import is_sentence
from submissions.reading.units import declared_unit, unit_in_note
from submissions.source_rows import Remark
from submissions.spec import Section

Dated = tuple[Heading, Place]
_MAY_CHANGE_BASIS = re.compile(r"\b(basis|position|scenario|assumptions)\b", re.IGNORECASE)


@dataclass
class Context:
    expected: Expected
    outline: Outline
    # Whether an earlier table in the file had figures.
    later: bool = False
    fund: str | None = None
    # The declared section, which lasts until a heading that may be another basis.
    section: Section | None = None
    # What a title or heading says of the year, for columns that do not say.
    table_dated: Dated | None = None
    section_dated: Dated | None = None
    subheading_dated: Dated | None = None
    table_unit: str | None = None
    section_unit: str | None = None
    subheading_unit: str | None = None
    # A note that mentions a unit without declaring it.
    unit_note: Remark | None = None
    # Whether any figure has been read.
    begun: bool = False
    # Whether a figure has been read since the section's unit was given.
    unit_used: bool = False
    # Whether the table's column headings have come, after which text is a heading within it.
    within_table: bool = False

    @property
    def dated(self) -> Dated | None:
        return self.subheading_dated or self.section_dated or self.table_dated

    @property
    def unit(self) -> str | None:
        return self.subheading_unit or self.section_unit or self.table_unit

    def carried_on(self, place: Place) -> "Context":
        """The context for the rest of a split table.

        That may really be another table, so the unit in force is queried and not applied.
        """
        note = None
        if self.unit not in (None, "£m"):
            note = Remark(f"Amounts in {self.unit}", place)
        return replace(
            self,
            outline=deepcopy(self.outline),
            later=True,
            begun=False,
            table_unit=None,
            section_unit=None,
            subheading_unit=None,
            unit_note=note,
        )

    def take_figure(self) -> None:
        self.begun = self.unit_used = self.outline.has_rows = True

    def _start_section_unit(self, unit: str) -> None:
        self.section_unit = unit
        self.unit_used = False

    def _take_section(self, section: Section, text: str, place: Place) -> None:
        self.section = section
        self.section_dated = self.subheading_dated = self.subheading_unit = None
        if self.outline.has_rows:
            self.outline.clear()
        self.outline.add(text)
        if self.unit_used:
            self.section_unit = None
        unit = declared_unit(text)
        if unit:
            self._start_section_unit(unit)
        years = YEARS.findall(text)
        if years:
            dated = read_heading(years[0], self.expected), place
            if section.basis:
                self.table_dated = dated
            elif years == [str(self.expected.previous_year)]:
                self.section_dated = dated

    def take_heading(self, text: str, place: Place) -> None:
        """A section's heading or a subheading, above rows or beside them."""
        section = find_section(text)
        if section:
            self._take_section(section, text, place)
            return
        if self.outline.has_rows and not self.outline.narrows(text):
            self.subheading_unit = self.subheading_dated = None
        self.outline.add(text)
        if self.within_table or find_group(text):
            self.subheading_unit = declared_unit(text) or self.subheading_unit
        last_year = str(self.expected.previous_year)
        if find_group(text) and YEARS.findall(text) == [last_year]:
            self.subheading_dated = read_heading(last_year, self.expected), place
        if _MAY_CHANGE_BASIS.search(text) and len(text) < 100 and not is_subheading(text):
            self.section = None

    def take_title(self, text: str, place: Place, names_fund: bool = True) -> None:
        """A line that stands alone: a heading, a title or a note."""
        if find_section(text) or is_subheading(text):
            self.take_heading(text, place)
            return
        # Once figures have begun, a note that mentions another fund must not capture the rest.
        fund = fund_in_title(text, self.expected, exact=self.begun) if names_fund else None
        if fund:
            self.start_fund(fund)
        is_about_units = bool(re.match(r"(?i)\(?(all|amounts|figures|values)\b", text))
        is_heading = not fund and not is_sentence(text) and not is_about_units
        if is_heading:
            self.take_heading(text, place)
        if not (is_heading and self.within_table and declared_unit(text)):
            self._take_unit(text, place)
        self.take_date(text, place)

    def _take_unit(self, text: str, place: Place) -> None:
        unit = declared_unit(text)
        for_all = not self.begun and text.casefold().startswith("all ")
        if unit and self.section and not for_all:
            self._start_section_unit(unit)
        elif unit:
            self.table_unit, self.section_unit = unit, None
        elif unit_in_note(text) not in (None, self.unit or "£m"):
            self.unit_note = Remark(text, place)

    def take_date(self, text: str, place: Place, is_tab: bool = False) -> None:
        if not (self.begun or self.later) and gives_earlier_date(text):
            return
        if self.within_table and meaning_of(text, self.expected.valuations).year:
            return
        valuation = valuation_named(text, self.expected, is_tab)
        if valuation:
            self.date(valuation, place)

    def date(self, valuation: Heading, place: Place) -> None:
        self.table_dated = valuation, place
        self.section_dated = self.subheading_dated = None

    def start_fund(self, fund: str) -> None:
        self.fund, self.section = fund, None
        self.section_dated = self.subheading_dated = self.subheading_unit = None
        self.outline.clear()
        if self.unit_used:
            self.section_unit = None
        if self.begun and self.table_dated and not self.table_dated[0].year:
            # "Previous valuation" was a heading within the last fund's figures.
            self.table_dated = None
