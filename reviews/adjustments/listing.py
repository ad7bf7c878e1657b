"""Adjustments in words, as pages show them and editions keep them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from django.db.models import Q, QuerySet

from funds.models import Round
from funds.parameters import PARAMETERS, title_of
from funds.reference import LABELS, show_reference
from measures.outcome import Flag
from measures.register import MEASURES
from metrics.wording import FLAG_WORDS
from reviews.models import Adjustment, Alteration

_STATES = {
    Adjustment.State.PROPOSED: "Waiting for a second reviewer",
    Adjustment.State.APPROVED: "Approved by a second reviewer",
    Adjustment.State.REJECTED: "Rejected and undone",
    Adjustment.State.LISTED: "Listed without a second reviewer's approval",
}


def _with_unit(key: str, value: Any) -> str:
    unit = PARAMETERS[key].unit
    if isinstance(value, str) or unit == "count":
        return str(value)
    return f"{value:g}{unit}" if unit.startswith("%") else f"{value:g} {unit}"


def _in_words(alteration: Alteration, is_in_rules: bool) -> str:
    if is_in_rules:
        new = _with_unit(alteration.name, alteration.new)
        old = _with_unit(alteration.name, alteration.old)
        return f"{title_of(alteration.name)} is now {new}, and was {old}."
    new = show_reference(alteration.name, alteration.new)
    old = show_reference(alteration.name, alteration.old)
    return f"{LABELS[alteration.name]}: {new} (before: {old})."


def describe(adjustment: Adjustment) -> str:
    is_in_rules = adjustment.entry_id is None
    return " ".join(_in_words(each, is_in_rules) for each in adjustment.alterations)


class ListedMove(NamedTuple):
    entry_id: int
    fund: str
    measure: str
    before: str
    after: str

    def __str__(self) -> str:
        before, after = (FLAG_WORDS[Flag(flag)].lower() for flag in (self.before, self.after))
        return f"{self.fund}, {MEASURES[self.measure].name}: from {before} to {after}"


@dataclass
class ListedAdjustment:
    id: int
    # Both are None for a change to the rule book, which is for every fund.
    entry_id: int | None
    fund: str | None
    kind: str
    change: str
    reason: str
    state: str
    moves: list[ListedMove]

    @classmethod
    def of(cls, adjustment: Adjustment, fund_names: Mapping[int, str]) -> Self:
        moves = [
            ListedMove(move.entry_id, fund_names[move.entry_id], *map(str, move[1:]))
            for move in adjustment.moved_flags
        ]
        return cls(
            id=adjustment.pk,
            entry_id=adjustment.entry_id,
            fund=fund_names[adjustment.entry_id] if adjustment.entry_id else None,
            kind=str(adjustment.kind),
            change=describe(adjustment),
            reason=adjustment.reason,
            state=str(adjustment.state),
            moves=moves,
        )

    @property
    def kind_in_words(self) -> str:
        return Adjustment.Kind(self.kind).label

    @property
    def state_in_words(self) -> str:
        return _STATES[Adjustment.State(self.state)]

    @property
    def is_waiting(self) -> bool:
        return self.state == Adjustment.State.PROPOSED

    def as_seen_by(self, entry_ids: Collection[int]) -> "ListedAdjustment":
        """With only these funds' flags among those that it moved."""
        own = [move for move in self.moves if move.entry_id in entry_ids]
        return replace(self, moves=own)

    def to_data(self) -> dict[str, Any]:
        return vars(self) | {"moves": [move._asdict() for move in self.moves]}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        return cls(**{**data, "moves": [ListedMove(**move) for move in data["moves"]]})


def listed(round: Round, adjustments: QuerySet[Adjustment]) -> list[ListedAdjustment]:
    rows = list(adjustments)
    names = dict(round.entries.values_list("pk", "fund__name")) if rows else {}
    return [ListedAdjustment.of(adjustment, names) for adjustment in rows]


def in_force(round: Round, entry_ids: Collection[int] | None = None) -> list[ListedAdjustment]:
    """The round's, or only those that are for these funds or for every fund."""
    adjustments = round.adjustments.in_force()
    if entry_ids is None:
        return listed(round, adjustments)
    own = adjustments.filter(Q(entry__in=entry_ids) | Q(entry=None))
    return [each.as_seen_by(entry_ids) for each in listed(round, own)]


def bearing_on(adjustments: list[ListedAdjustment], entry_id: int) -> list[ListedAdjustment]:
    """Those that are for the fund or for every fund, and any other that moved one of its flags."""
    seen = [each.as_seen_by({entry_id}) for each in adjustments]
    return [each for each in seen if each.entry_id in (None, entry_id) or each.moves]
