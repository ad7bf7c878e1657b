"""Findings: what is wrong with a file, where, and how to put it right."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

ERROR = "error"
WARNING = "warning"


class Place(NamedTuple):
    file: str = ""
    sheet: str = ""
    cell: str = ""

    def __str__(self) -> str:
        where = f"{self.sheet}!{self.cell}" if self.sheet and self.cell else self.cell or self.sheet
        return where or self.file

    def beside(self, other: "Place") -> str:
        """This place, told apart from another."""
        return str(self) if self.file == other.file or not self.cell else f"{self} of {self.file}"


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

    def to_data(self) -> dict[str, str | None]:
        data = vars(self) | self.place._asdict()
        return {name: value or None for name, value in data.items() if name != "place"}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        text = {name: value or "" for name, value in data.items()}
        place = Place(*(text.pop(name) for name in Place._fields))
        return cls(place=place, **text)


class Refused(Exception):
    """The file as a whole cannot be read."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def finding(self, file: str) -> Finding:
        return Finding(ERROR, self.code, self.message, Place(file))


def has_errors(findings: Iterable[Finding]) -> bool:
    return any(finding.severity == ERROR for finding in findings)


def errors_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(dict.fromkeys(findings), key=lambda finding: finding.severity != ERROR)
