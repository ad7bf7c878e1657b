"""A row of a user's file, kept as it was written, so that it can be read later as any item."""

import hashlib
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple, Self

from submissions.findings import Place
from submissions.reading.cells import Broken, Cell, Formatted, text_of


class SourceValue(NamedTuple):
    cell: Cell
    place: Place
    period: str
    # The unit that its column or a title gives, which is only for money.
    wider_unit: str | None = None

    @property
    def seen(self) -> str:
        return text_of(self.cell)[:200]


class Remark(NamedTuple):
    """Words near a row that may bear on its figures."""

    text: str
    place: Place


@dataclass(frozen=True, slots=True)
class SourceRow:
    label: str
    place: Place
    values: tuple[SourceValue, ...]
    heading: str = ""
    unit: str | None = None
    decimal_commas: bool = False
    # A note above it that mentions a unit without declaring it.
    unit_note: Remark | None = None
    # The text in the column for units, where it is no known unit.
    odd_unit: Remark | None = None
    # What a firm's confirmation is remembered by. It is blank if it is not to be remembered.
    wording: str = ""
    # The items that it probably gives. A row with none is unplaced.
    proposed: tuple[str, ...] = ()

    @property
    def id(self) -> str:
        """A checksum of its figures' places, so it is the same in every version that has it."""
        places = repr([tuple(value.place) for value in self.values])
        return hashlib.sha256(places.encode()).hexdigest()[:12]

    def to_data(self) -> dict[str, Any]:
        data = {name: getattr(self, name) for name in self.__slots__}
        values = [[_cell_data(value.cell), *value[1:]] for value in self.values]
        return data | {"values": values}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        values = tuple(
            SourceValue(_cell_from(cell), Place.from_data(place), period, unit)
            for cell, place, period, unit in data["values"]
        )
        rebuilt: dict[str, Any] = {
            "place": Place.from_data(data["place"]),
            "values": values,
            "unit_note": _remark_from(data["unit_note"]),
            "odd_unit": _remark_from(data["odd_unit"]),
            "proposed": tuple(data["proposed"]),
        }
        return cls(**data | rebuilt)


def _remark_from(data: list[Any] | None) -> Remark | None:
    return Remark(data[0], Place.from_data(data[1])) if data else None


def _cell_data(cell: Cell) -> object:
    match cell:
        case Formatted():
            return {"formatted": list(cell)}
        case Broken():
            return {"broken": list(cell)}
        case date():
            return {"date": cell.isoformat()}
    return cell


def _cell_from(data: Any) -> Cell:
    match data:
        case {"formatted": fields}:
            return Formatted(*fields)
        case {"broken": fields}:
            return Broken(*fields)
        case {"date": text}:
            return datetime.fromisoformat(text).date()
    cell: Cell = data
    return cell
