"""What the check page shows: each thing to settle, numbered, beside the place that it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from submissions.checks.faults import Fault, faults_in
from submissions.findings import ERROR, NOWHERE, Box, Finding, Place
from submissions.reading.excerpts import Excerpt
from submissions.reading.returns.figures import figures_in
from submissions.returns import Figure, FundReturn
from submissions.source_rows import SourceRow
from submissions.spec import PERIODS

# These have a list of their own on the page.
_SHOWN_AS_ROWS = ("unconfirmed", "unknown-label")


@dataclass
class Mark:
    """A numbered row or fault."""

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
    def figures(self) -> list[tuple[str, Figure]]:
        """A proposed row's figures, each with its valuation."""
        assert self.row
        key = self.row.proposed[0]
        read = figures_in(self.row, (key,))
        return [(period, read.figures[key, period]) for period in PERIODS if read.get(key, period)]

    @property
    def box(self) -> Box | None:
        """Around all of its figures that are on its page."""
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


def _spreads(marks: list[Mark]) -> list[Spread]:
    spreads: dict[tuple[str, str, int], Spread] = {}
    for mark in marks:
        place = mark.places[0] if mark.places[0].is_exact else NOWHERE
        where = place.file, "" if place.page else place.sheet, place.page
        spreads.setdefault(where, Spread(*where)).marks.append(mark)
    ordered = sorted(spreads.values(), key=lambda each: (not each.file, each.file, each.page))
    for number, mark in enumerate((mark for each in ordered for mark in each.marks), 1):
        mark.number = number
    return ordered


class CheckPage:
    def __init__(self, fund_return: FundReturn, findings: Sequence[Finding]) -> None:
        self.faults = faults_in(fund_return, findings)
        self.match_count = len(fund_return.proposed_rows)
        self.unplaced_count = len(fund_return.unplaced_rows)
        self.read_count = len(fund_return.figures)
        self.figure_count = len(fund_return.slots)
        self.proposed_count = self.figure_count - self.read_count

        rows = [*fund_return.proposed_rows, *fund_return.unplaced_rows]
        marks = [Mark([value.place for value in row.values], row=row) for row in rows]
        for fault in self.faults:
            figure = fund_return.get(*fault.slot)
            marks.append(Mark([figure.place if figure else NOWHERE], fault=fault))
        self.spreads = _spreads(marks)
        # Links at the top of the page go to the first of each kind.
        numbered = [mark for spread in self.spreads for mark in spread.marks]
        self.first_marks = {mark.kind: mark for mark in reversed(numbered)}
        self.last_with_matches = next((s for s in reversed(self.spreads) if s.matches), None)
        self.last_with_unplaced = next((s for s in reversed(self.spreads) if s.unplaced), None)
        self.last_with_faults = next((s for s in reversed(self.spreads) if s.faults), None)

        # Errors that no one figure can put right, such as a column for the wrong year.
        self.errors_in_file = [f for f in findings if f.severity == ERROR and not f.item]
        self.warnings_about_fund = [f for f in findings if f.needs_explanation]
        self.notes_about_file = [
            finding
            for finding in findings
            if finding.severity != ERROR
            and not finding.needs_explanation
            and not (finding.code in _SHOWN_AS_ROWS and fund_return.open_rows)
        ]
        # That items are missing is plain from the questions, but any other note may be news.
        self.has_doubts_about_file = any(note.code != "missing" for note in self.notes_about_file)
