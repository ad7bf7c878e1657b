"""Which flags each change has moved, on the returns that are signed now.

The changes are undone one at a time, latest first, and the flags are compared at each step. So a
change counts however early it was made, and a large one cannot be hidden in several small ones.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from django.dispatch import receiver

from funds.models import Entry, Round
from funds.reference import Reference
from funds.rulebook import RuleBook, RuleBookError
from measures.outcome import Flag
from measures.position import Figures
from metrics.assessing import round_assessed
from metrics.case import figures_of
from metrics.engine.assess import assess_fund
from metrics.engine.ranks import LEVEL, Outcomes, rank_round
from reviews.adjustments.recording import as_stored, tell_other_reviewers
from reviews.models import Adjustment, Alteration, MovedFlag
from submissions.models import Submission

# Every flag, by the fund's entry id and the measure.
Flags = dict[tuple[int, str], Flag]
_CONCERN = {Flag.RED: 2, Flag.AMBER: 1}
_CHANGE_THE_RANKS = ("ranked", "exempt")


def is_milder(flag: Flag, than: Flag) -> bool:
    """A red or amber that is no longer assessed, or no longer applies, has become milder too."""
    return _CONCERN.get(flag, 0) < _CONCERN.get(than, 0)


class _Undone(NamedTuple):
    before: Flags
    after: Flags

    def moved(self) -> list[MovedFlag]:
        moves = []
        for entry_id, measure in self.before | self.after:
            before = self.before.get((entry_id, measure), Flag.NONE)
            after = self.after.get((entry_id, measure), Flag.NONE)
            if before != after:
                moves.append(MovedFlag(entry_id, measure, before, after))
        return moves


class Rewinding:
    """A round's reference data and rule book, from which changes can be taken back in turn."""

    def __init__(self, round: Round, outcomes: Mapping[int, Outcomes] | None = None) -> None:
        """`outcomes` are the signed funds' before ranking, where the caller already has them."""
        self.round = round
        self.rules = round.rules
        self.references = {entry.pk: entry.reference for entry in round.entries.all()}
        self._figures: dict[int, Figures] = {}
        if outcomes is None:
            outcomes = {entry_id: self._assess(entry_id) for entry_id in self._signed}
        self.outcomes = dict(outcomes)

    @cached_property
    def _signed(self) -> dict[int, int]:
        """The id of each fund's signed version."""
        versions = Submission.objects.filter(entry__round=self.round).in_force()
        return dict(versions.values_list("entry", "pk"))

    def _assess(self, entry_id: int) -> Outcomes:
        if entry_id not in self._figures:
            version = Submission.objects.get(pk=self._signed[entry_id])
            self._figures[entry_id] = figures_of(version.fund_return)
        return assess_fund(self._figures[entry_id], self.references[entry_id], self.rules).measures

    def _flags_of(self, funds: Mapping[int, Outcomes]) -> Flags:
        proposed = set(filter(self.rules.is_proposed, self.rules.measures))
        return {
            (entry_id, measure): outcome.flag
            for entry_id, outcomes in funds.items()
            for measure, outcome in outcomes.items()
            if measure not in proposed
        }

    def flags(self) -> Flags:
        """As they would be published, when no more returns are awaited."""
        ranked = rank_round(self.outcomes, self.references, self.rules, intake_closed=True)
        return self._flags_of(ranked)

    def _own_flags(self, entry_id: int) -> Flags:
        if entry_id not in self.outcomes:
            return {}
        own = {key: each for key, each in self.outcomes[entry_id].items() if key != LEVEL}
        return self._flags_of({entry_id: own})

    def _undo_in_rules(self, alterations: Iterable[Alteration]) -> _Undone:
        after = self.flags()
        try:
            self.rules = self.rules.changed({each.name: each.old for each in alterations})
        except RuleBookError:
            # A change between it and today has been rejected, and the two were valid only together.
            return _Undone(after, after)
        self.outcomes = {entry_id: self._assess(entry_id) for entry_id in self.outcomes}
        return _Undone(self.flags(), after)

    def _undo_in_reference(self, entry_id: int, alterations: list[Alteration]) -> _Undone:
        moves_others = any(each.name in _CHANGE_THE_RANKS for each in alterations)

        def flags_in_question() -> Flags:
            return self.flags() if moves_others else self._own_flags(entry_id)

        after = flags_in_question()
        old = {each.name: each.old for each in alterations}
        earlier = replace(self.references[entry_id], **old)
        self.references[entry_id] = replace(earlier, exempt=tuple(earlier.exempt))
        if entry_id in self.outcomes:
            self.outcomes[entry_id] = self._assess(entry_id)
        return _Undone(flags_in_question(), after)

    def undo(self, entry_id: int | None, alterations: list[Alteration]) -> list[MovedFlag]:
        """Take the change back, and give the flags that making it had moved."""
        if entry_id is None:
            return self._undo_in_rules(alterations).moved()
        return self._undo_in_reference(entry_id, alterations).moved()


def present_value(name: str, source: Entry | Reference | RuleBook) -> Any:
    if isinstance(source, RuleBook):
        return source.values[name]
    return as_stored(getattr(source, name))


def _is_put_back(adjustment: Adjustment, source: Reference | RuleBook) -> bool:
    """Whether later changes have returned everything to how it was before this one."""
    if adjustment.kind == Adjustment.Kind.EXEMPTION:
        (exempt,) = adjustment.alterations
        added = set(exempt.new) - set(exempt.old)
        return added.isdisjoint(present_value("exempt", source))
    return all(present_value(each.name, source) == each.old for each in adjustment.alterations)


def _still_softens(moves: Iterable[MovedFlag], flags_now: Flags) -> bool:
    for move in moves:
        now = flags_now.get((move.entry_id, move.measure), Flag.NONE)
        if is_milder(move.after, than=move.before) and is_milder(now, than=move.before):
            return True
    return False


@receiver(round_assessed)
def work_out_effects(round: Round, outcomes: Mapping[int, Outcomes], **_: Any) -> None:
    """Store the flags that each change has moved, and whether it counts as an adjustment now."""
    standing = Adjustment.objects.filter(round=round).exclude(state=Adjustment.State.REJECTED)
    latest_first = list(standing.order_by("-pk"))
    if not latest_first:
        return
    rewinding = Rewinding(round, outcomes)
    flags_now = rewinding.flags()
    references_now = dict(rewinding.references)
    changed, newly_waiting = [], []
    for adjustment in latest_first:
        moves = rewinding.undo(adjustment.entry_id, adjustment.alterations)
        source = references_now[adjustment.entry_id] if adjustment.entry_id else round.rules
        counts = not _is_put_back(adjustment, source)
        if adjustment.kind == Adjustment.Kind.REFERENCE:
            is_approved = adjustment.state == Adjustment.State.APPROVED
            counts = _still_softens(moves, flags_now) or (counts and is_approved)
        if counts and not adjustment.counts:
            newly_waiting.append(adjustment)
        if (counts, moves) != (adjustment.counts, adjustment.moved_flags):
            adjustment.counts = counts
            adjustment.move_data = [list(move) for move in moves]
            changed.append(adjustment)
    Adjustment.objects.bulk_update(changed, ["counts", "move_data"])
    tell_other_reviewers(round, newly_waiting)
