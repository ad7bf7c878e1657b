"""The headings and subheadings that a row stands under, though nothing marks their levels."""

from dataclasses import dataclass, field

from submissions.reading.returns.expected import Valuations
from submissions.reading.returns.labels import find_group
from submissions.reading.returns.meanings import meaning_of

_DEEPEST = 5
_BASIS, _SUBJECT = "basis", "subject"
_PARTS_OF_A_POSITION = {"assets", "market", "liabilities", "funding_level", "change", "total"}


def _level(heading: str, valuations: Valuations) -> str:
    """Headings of one level replace each other: "Women" ends "Men", and not what both are under."""
    meaning = meaning_of(heading, valuations)
    if meaning.basis:
        return _BASIS
    if meaning.topics - {"employee", "contributions"} or find_group(heading):
        return _SUBJECT
    if meaning.sex:
        return "sex"
    if meaning.year:
        return "year"
    if meaning.age and not meaning.topics:
        return "age"
    return _SUBJECT


@dataclass
class Outline:
    valuations: Valuations
    # Outermost first.
    headings: list[str] = field(default_factory=list)
    has_rows: bool = False

    def narrows(self, heading: str) -> bool:
        """Whether it only divides the subject above it, as "Men" or "Year 1" does."""
        return _level(heading, self.valuations) not in (_BASIS, _SUBJECT)

    def _levels_ended_by(self, heading: str) -> list[set[str]]:
        meaning = meaning_of(heading, self.valuations)
        level = _level(heading, self.valuations)
        if level == _BASIS:
            return [{_BASIS}, {_SUBJECT}]
        if level != _SUBJECT:
            return [{level}]
        stays_on_the_basis = meaning.topics and meaning.topics <= _PARTS_OF_A_POSITION
        if stays_on_the_basis and _level(self.headings[-1], self.valuations) == _BASIS:
            return []
        if meaning.status:
            return [{_SUBJECT, _BASIS, "age"}]
        return [{_SUBJECT, _BASIS}]

    def add(self, heading: str) -> None:
        if self.has_rows and self.headings:
            levels = [_level(each, self.valuations) for each in self.headings]
            for ended in self._levels_ended_by(heading):
                depths = [depth for depth, level in enumerate(levels) if level in ended]
                if depths:
                    del self.headings[depths[-1] :]
                    break
        self.headings = [*self.headings, heading][-_DEEPEST:]
        self.has_rows = False

    def clear(self) -> None:
        self.headings, self.has_rows = [], False
