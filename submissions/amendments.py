"""What a person changes on the check page, and the parts of a return once it is changed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from core.words import counted, listed
from submissions.parts import Part
from submissions.proposals import Placings, with_rows_placed
from submissions.returns import FundReturn, Slot
from submissions.source_rows import SourceRow
from submissions.spec import SECTION_OF, name_of
from submissions.typed_figures import FORM, read_typed

_MOST_NAMED = 6


@dataclass(frozen=True)
class Amendment:
    placings: Placings = field(default_factory=dict)
    # The valuation that a row's one figure is for, by the row's id, where the reader had it wrong.
    periods: Mapping[str, str] = field(default_factory=dict)
    # Blank text takes the figure out.
    typed: Mapping[Slot, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.placings or self.typed)

    def in_words(self) -> str:
        """As in "confirming 4 matches and typing “Market value of assets”"."""
        confirmed = len([keys for keys in self.placings.values() if keys])
        not_needed = len(self.placings) - confirmed
        names = [f"“{name_of(*slot)}”" for slot in self.typed]
        if len(names) > _MOST_NAMED:
            names = [f"{len(names)} figures"]
        changes = []
        if confirmed:
            changes.append(f"confirming {counted(confirmed, 'match', 'matches')}")
        if not_needed:
            changes.append(f"leaving out {counted(not_needed, 'row')}")
        if names:
            changes.append(f"typing {listed(names)}")
        return " and ".join(changes)

    def redated(self, row: SourceRow) -> SourceRow:
        """The row, with its figure moved to the valuation that the person chose."""
        if row.id not in self.periods:
            return row
        values = tuple(value._replace(period=self.periods[row.id]) for value in row.values)
        if values == row.values:
            return row
        # The wording alone would not have given this valuation, so it must not be remembered.
        return replace(row, values=values, wording="")


def _slots_of(row: SourceRow, keys: tuple[str, ...]) -> set[Slot]:
    return {(key, value.period) for key in keys for value in row.values}


def _without_proposal_for(given: set[Slot], row: SourceRow) -> SourceRow:
    """A row is no longer proposed for an item that the person has now given another way."""
    if given & _slots_of(row, row.proposed):
        return replace(row, proposed=())
    return row


def _with_rows_settled(held: FundReturn, amendment: Amendment, by: str) -> FundReturn:
    rows = [amendment.redated(row) for row in held.open_rows]
    given = set(amendment.typed)
    for row in rows:
        given |= _slots_of(row, amendment.placings.get(row.id, ()))
    rows = [_without_proposal_for(given, row) for row in rows]
    return with_rows_placed(replace(held, open_rows=rows), amendment.placings, by)


def amended(parts: dict[str, Part], amendment: Amendment, by: str, number: int) -> dict[str, Part]:
    """`number` is that of the version which will hold the parts."""
    returns = {
        name: _with_rows_settled(part.fund_return, amendment, by) for name, part in parts.items()
    }
    part_holding = {slot: name for name, held in returns.items() for slot in held.figures}
    returns = {name: held.without(amendment.typed) for name, held in returns.items()}
    for (key, period), text in amendment.typed.items():
        # An answer goes in its item's own part, so that it outlasts a new upload of the other.
        part_name = part_holding.get((key, period), SECTION_OF[key].part)
        if text:
            returns.setdefault(part_name, FundReturn()).merge(read_typed(key, period, text, by))
    blank = Part(FundReturn(), FORM, version=number)
    return {
        name: replace(parts.get(name, blank), fund_return=held) for name, held in returns.items()
    }
