"""Findings: what is wrong with a file, where, and how to put it right."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

ERROR = "error"
WARNING = "warning"
# A file of junk must not make a page of a million findings.
MOST_FINDINGS = 500
# Warnings about how a file is written, and not about the fund. They need no explanation.
_ABOUT_THE_FILE = {
    "day-and-month",
    "hidden-figure",
    "may-be-fraction",
    "missing",
    "no-label",
    "read-as-exact",
    "read-as-pounds",
    "read-as-year",
    "skipped-table",
    "unconfirmed",
    "unit-in-note",
    "unknown-label",
    "unread-column",
    "unreadable",
    "year-in-label",
}


class Box(NamedTuple):
    """A position on a page of a PDF, in fractions of the page's width and height."""

    left: float
    top: float
    right: float
    bottom: float


class Place(NamedTuple):
    """A cell of a sheet, or a position on a page of a PDF. Pages count from 1."""

    file: str = ""
    sheet: str = ""
    cell: str = ""
    page: int = 0
    box: Box | None = None

    def __str__(self) -> str:
        if self.page:
            return f"page {self.page}"
        if self.sheet and self.cell:
            return f"{self.sheet}!{self.cell}"
        return self.cell or self.sheet or self.file

    @property
    def is_exact(self) -> bool:
        return bool(self.cell or self.page)

    def beside(self, other: "Place") -> str:
        """This place in words, with its file's name if the other place is in a different file."""
        if self.file == other.file or not self.is_exact:
            return str(self)
        return f"{self} of {self.file}"

    @classmethod
    def from_data(cls, data: Sequence[Any]) -> "Place":
        """From a list of the fields. Places stored before PDFs were read have only three."""
        place = cls(*data)
        if place.box:
            return place._replace(box=Box(*place.box))
        return place


NOWHERE = Place()


@dataclass(frozen=True)
class Finding:
    severity: str
    code: str
    message: str
    place: Place = NOWHERE
    item: str = ""
    period: str = ""
    seen: str = ""

    @property
    def needs_explanation(self) -> bool:
        return self.severity == WARNING and self.code not in _ABOUT_THE_FILE

    def to_data(self) -> dict[str, Any]:
        data = vars(self) | self.place._asdict()
        return {name: value or None for name, value in data.items() if name != "place"}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        given = {name: value for name, value in data.items() if value}
        place = [given.pop(name, blank) for name, blank in Place._field_defaults.items()]
        return cls(place=Place.from_data(place), **given)


class Refused(Exception):
    """The file as a whole cannot be read."""

    def __init__(self, code: str, message: str, seen: str = "") -> None:
        super().__init__(code, message, seen)
        self.seen = seen
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"

    def finding(self, file: str) -> Finding:
        return Finding(ERROR, self.code, self.message, Place(file), seen=self.seen)


READER_FAILED = Refused(
    "reader-failed",
    "The file could not be checked, through a fault of ours: save it as XLSX or CSV and send it "
    "again, and tell GAD if that fails too.",
)


def too_many(count: int) -> Finding:
    message = f"There are {count - MOST_FINDINGS:,} more findings: put these right first."
    return Finding(ERROR, "too-many-findings", message)


def has_errors(findings: Iterable[Finding]) -> bool:
    return any(finding.severity == ERROR for finding in findings)


def errors_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(dict.fromkeys(findings), key=lambda finding: finding.severity != ERROR)
