"""What the check page shows: each thing to settle, numbered, beside the place that it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.template.defaultfilters import pluralize

from submissions.checks.faults import Fault, faults_in
from submissions.findings import ERROR, NOWHERE, Box, Finding, Place
from submissions.reading.excerpts import Excerpt
from submissions.reading.returns.figures import figures_in
from submissions.returns import Figure, FundReturn
from submissions.source_rows import SourceRow
from submissions.spec import PERIODS, name_of

# These have a list of their own on the page.
_SHOWN_AS_ROWS = ("unconfirmed", "unknown-label")


@dataclass
class Mark:
    """An open row or a fault, with the number that it has both in its list and on its source."""

    places: list[Place]
    row: SourceRow | None = None
    fault: Fault | None = None
    number: int = 0

    @property
    def kind(self) -> str:
        if self.row is None:
            return "fault"
        return "match" if self.row.proposed else "unplaced"

    @property
    def proposed_names(self) -> list[str]:
        assert self.row
        return [name_of(key) for key in self.row.proposed]

    @property
    def figures(self) -> list[tuple[str, Figure]]:
        """A proposed row's figures, each with its valuation."""
        assert self.row
        key = self.row.proposed[0]
        read = figures_in(self.row, (key,))
        return [(period, read.figures[key, period]) for period in PERIODS if read.get(key, period)]

    @property
    def box(self) -> Box | None:
        """The smallest box around all of its figures that are on its first page."""
        page = self.places[0].page
        boxes = [place.box for place in self.places if place.box and place.page == page]
        if not boxes:
            return None
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))


@dataclass
class Spread:
    """One page of a PDF or one sheet, and what is to be settled on it."""

    file: str
    sheet: str
    page: int
    marks: list[Mark] = field(default_factory=list)
    # The upload that holds the file, if the person may see it, and a sheet's cells.
    upload_id: int | None = None
    excerpt: Excerpt | None = None

    def _of_kind(self, kind: str) -> list[Mark]:
        return [mark for mark in self.marks if mark.kind == kind]

    @property
    def whereabouts(self) -> str:
        if self.page:
            return f"on page {self.page}"
        return f"in {self.sheet or self.file}"

    @property
    def matches(self) -> list[Mark]:
        return self._of_kind("match")

    @property
    def unplaced(self) -> list[Mark]:
        return self._of_kind("unplaced")

    @property
    def faults(self) -> list[Mark]:
        return self._of_kind("fault")

    @property
    def marks_by_cell(self) -> dict[str, Mark]:
        return {place.cell: mark for mark in self.marks for place in mark.places}


def _source_of(mark: Mark) -> tuple[str, str, int]:
    """The file, sheet and page. All are blank for a mark with no exact place."""
    place = mark.places[0]
    if not place.is_exact:
        return "", "", 0
    if place.page:
        return place.file, "", place.page
    return place.file, place.sheet, 0


def _marks(fund_return: FundReturn, faults: list[Fault]) -> list[Mark]:
    rows = [*fund_return.proposed_rows, *fund_return.unplaced_rows]
    marks = [Mark([value.place for value in row.values], row=row) for row in rows]
    for fault in faults:
        figure = fund_return.get(*fault.slot)
        place = figure.place if figure else NOWHERE
        marks.append(Mark([place], fault=fault))
    return marks


def _spreads(marks: list[Mark]) -> list[Spread]:
    """The marks, grouped by source and numbered in that order. Those with no source come last."""
    spreads: dict[tuple[str, str, int], Spread] = {}
    for mark in marks:
        source = _source_of(mark)
        spreads.setdefault(source, Spread(*source)).marks.append(mark)
    ordered = sorted(spreads.values(), key=lambda each: (not each.file, each.file, each.page))
    marks_in_order = [mark for spread in ordered for mark in spread.marks]
    for number, mark in enumerate(marks_in_order, 1):
        mark.number = number
    return ordered


def _is_note_about_file(finding: Finding, fund_return: FundReturn) -> bool:
    if finding.severity == ERROR or finding.needs_explanation:
        return False
    is_listed_as_a_row = finding.code in _SHOWN_AS_ROWS and bool(fund_return.open_rows)
    return not is_listed_as_a_row


class CheckPage:
    def __init__(self, fund_return: FundReturn, findings: Sequence[Finding]) -> None:
        self.faults = faults_in(fund_return, findings)
        self.match_count = len(fund_return.proposed_rows)
        self.unplaced_count = len(fund_return.unplaced_rows)
        self.read_count = len(fund_return.figures)
        self.figure_count = len(fund_return.slots)
        self.proposed_count = self.figure_count - self.read_count
        self.spreads = _spreads(_marks(fund_return, self.faults))

        # Links at the top of the page go to the first mark of each kind, and each kind's button
        # follows its last spread.
        self.first_marks: dict[str, Mark] = {}
        self.last_spreads: dict[str, Spread] = {}
        for spread in self.spreads:
            for mark in spread.marks:
                self.first_marks.setdefault(mark.kind, mark)
                self.last_spreads[mark.kind] = spread

        errors = [finding for finding in findings if finding.severity == ERROR]
        # Errors that no one figure can put right, such as a column for the wrong year.
        self.errors_in_file = [error for error in errors if not error.item]
        self.warnings_about_fund = [finding for finding in findings if finding.needs_explanation]
        self.notes_about_file = [
            finding for finding in findings if _is_note_about_file(finding, fund_return)
        ]

    @property
    def heading(self) -> str:
        if self.proposed_count:
            read = f"{self.read_count} of {self.figure_count} figures read"
            return f"{read}; {self.proposed_count} to confirm"
        return f"{self.read_count} figure{pluralize(self.read_count)} read"

    @property
    def matches_in_words(self) -> str:
        return f"{self.match_count} match{pluralize(self.match_count, 'es')}"

    @property
    def has_doubts_about_file(self) -> bool:
        """Whether to unfold the notes. The page's questions already show what is missing."""
        return any(note.code != "missing" for note in self.notes_about_file)
