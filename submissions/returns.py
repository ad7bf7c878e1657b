"""A fund's return in memory: its figures, each with the cell that it came from."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, Self

from submissions.findings import ERROR, NOWHERE, Finding, Place
from submissions.source_rows import SourceRow
from submissions.spec import CURRENT, ITEMS, PERIODS, Kind, name_of

# How a figure came to be in a return, where it was not read beside a declared label.
CONFIRMED = "confirmed"
REMEMBERED = "remembered"
TYPED = "typed"
# An item's key and a valuation: the place of one figure in a return.
Slot = tuple[str, str]


@dataclass(frozen=True)
class Figure:
    """With no value, a figure is either not applicable or could not be read."""

    value: float | str | None
    not_applicable: bool = False
    # The unit of its last digit: 0.1 for 4.4.
    step: float = 0
    # The text that it was read from.
    seen: str = ""
    place: Place = NOWHERE
    origin: str = ""
    # The person who confirmed or typed it.
    by: str = ""

    @property
    def unreadable(self) -> bool:
        return self.value is None and not self.not_applicable

    @property
    def number(self) -> float | None:
        return None if isinstance(self.value, str) else self.value

    def agrees_with(self, other: "Figure") -> bool:
        """Whether one could be the other, rounded."""
        if self.number is None or other.number is None:
            return self.value == other.value
        return abs(self.number - other.number) <= max(self.step, other.step) / 2 * (1 + 1e-9)

    def to_data(self) -> dict[str, Any]:
        place = list(self.place)
        if not self.place.page:
            # Outside a PDF, only the file, sheet and cell are stored.
            place = place[:3]
        data = vars(self) | {"place": place}
        if not self.origin:
            del data["origin"], data["by"]
        return data

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        fields: dict[str, Any] = data | {"place": Place.from_data(data["place"])}
        return cls(**fields)


def show(value: float | str | None, kind: Kind) -> str:
    """A value with its unit, as a sentence would give it."""
    if value is None:
        return "not applicable"
    if isinstance(value, str):
        return value
    if kind.unit == "year":
        return f"{value:.0f}"
    digits = f"{abs(value):,.10g}"
    sign = "-" if value < 0 else ""
    if kind.is_money:
        return f"{sign}£{digits}m"
    if kind.is_percent:
        return f"{sign}{digits}%"
    if kind.unit == "years":
        return f"{sign}{digits} years"
    return f"{sign}{digits}"


@dataclass
class FundReturn:
    figures: dict[Slot, Figure] = field(default_factory=dict)
    # What the reader found. The checks are run afresh on the figures.
    findings: list[Finding] = field(default_factory=list)
    # Rows that wait for a person to say which item they give. None of them is in the return.
    open_rows: list[SourceRow] = field(default_factory=list)

    @property
    def proposed_rows(self) -> list[SourceRow]:
        return [row for row in self.open_rows if row.proposed]

    @property
    def unplaced_rows(self) -> list[SourceRow]:
        return [row for row in self.open_rows if not row.proposed]

    @property
    def slots(self) -> set[Slot]:
        """Each item and valuation that it has a figure for, or a proposal."""
        proposed = {
            (key, value.period)
            for row in self.open_rows
            for key in row.proposed
            for value in row.values
        }
        return proposed | set(self.figures)

    def without(self, slots: Collection[Slot]) -> "FundReturn":
        """Without these figures, or what the reader found wrong with them."""
        figures = {slot: figure for slot, figure in self.figures.items() if slot not in slots}
        findings = [each for each in self.findings if (each.item, each.period) not in slots]
        return FundReturn(figures, findings, list(self.open_rows))

    def is_proposed(self, key: str, period: str = CURRENT) -> bool:
        rows = (row for row in self.open_rows if key in row.proposed)
        return any(value.period == period for row in rows for value in row.values)

    def get(self, key: str, period: str = CURRENT) -> Figure | None:
        return self.figures.get((key, period))

    def number(self, key: str, period: str = CURRENT) -> float | None:
        figure = self.get(key, period)
        return figure.number if figure else None

    def values(self, period: str = CURRENT) -> dict[str, float | str]:
        return {
            key: figure.value
            for (key, figure_period), figure in self.figures.items()
            if figure_period == period and figure.value is not None
        }

    def by_item(self) -> dict[str, dict[str, Any]]:
        """As the commands and the API give it."""
        values: dict[str, dict[str, Any]] = {}
        for (key, period), figure in self.figures.items():
            entry = values.setdefault(key, dict.fromkeys(PERIODS))
            entry[period] = figure.value
            if figure.not_applicable:
                entry["not_applicable"] = sorted([*entry.get("not_applicable", []), period])
        return values

    def add(self, key: str, period: str, figure: Figure) -> None:
        """Add a figure. A different one for the same item is a conflict, unless it is the same
        figure rounded differently in another sheet or file."""
        held = self.get(key, period)
        if held is None or figure.unreadable:
            self.figures[key, period] = figure
            return
        if held.unreadable or held.value == figure.value:
            return
        same_sheet = held.place.file == figure.place.file and held.place.sheet == figure.place.sheet
        if not same_sheet and held.agrees_with(figure):
            more_precise = min(held, figure, key=lambda each: each.step)
            self.figures[key, period] = more_precise
        else:
            self._record_conflict(key, period, held, figure)

    def _record_conflict(self, key: str, period: str, first: Figure, second: Figure) -> None:
        kind = ITEMS[key].kind
        first_place = first.place.beside(second.place)
        second_place = second.place.beside(first.place)
        message = (
            f"“{name_of(key, period)}” is {show(first.value, kind)} in {first_place} but "
            f"{show(second.value, kind)} in {second_place}: keep the right one."
        )
        self.findings.append(
            Finding(ERROR, "conflict", message, second.place, key, period, second.seen)
        )
        # Neither can be trusted, so no flag is drawn from either.
        seen = f"{first.seen} or {second.seen}"
        self.figures[key, period] = Figure(None, seen=seen, place=first.place)

    def merge(self, other: "FundReturn") -> None:
        self.findings += other.findings
        self.open_rows += other.open_rows
        for (key, period), figure in other.figures.items():
            self.add(key, period, figure)

    def to_data(self) -> dict[str, Any]:
        figures: dict[str, dict[str, Any]] = {}
        for (key, period), figure in self.figures.items():
            figures.setdefault(key, {})[period] = figure.to_data()
        data = {"figures": figures, "findings": [finding.to_data() for finding in self.findings]}
        if self.open_rows:
            data["open_rows"] = [row.to_data() for row in self.open_rows]
        return data

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        figures = {
            (key, period): Figure.from_data(figure)
            for key, periods in data["figures"].items()
            for period, figure in periods.items()
        }
        findings = [Finding.from_data(finding) for finding in data["findings"]]
        open_rows = [SourceRow.from_data(row) for row in data.get("open_rows", ())]
        return cls(figures, findings, open_rows)
