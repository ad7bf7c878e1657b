"""A second reviewer's approval of an adjustment, or its rejection, which undoes it."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from accounts.access import REVIEWER, NotNow, require
from accounts.models import User
from core import mail
from funds.changes import editing, reassess
from funds.models import Entry, Round
from funds.reference_data import restore_reference
from funds.rounds import restore_rules
from measures.outcome import Flag
from reviews.adjustments.effects import Rewinding, is_milder, present_value
from reviews.adjustments.listing import describe
from reviews.adjustments.recording import tell_other_reviewers
from reviews.models import Adjustment, Alteration, Decision

State = Adjustment.State
STALE = "The adjustment or its effect has changed since you opened the page: look at it again."


def _as_it_stands(adjustment: Adjustment, seen: str | None) -> Adjustment:
    """Read again under the round's lock, and refused if it can no longer be decided."""
    adjustment = Adjustment.objects.get(pk=adjustment.pk)
    if adjustment.state in (State.APPROVED, State.REJECTED):
        raise NotNow(f"This adjustment has already been {adjustment.state}.")
    if not adjustment.counts:
        raise NotNow("This adjustment no longer has any effect, so it needs no decision.")
    if seen is not None and seen != adjustment.stamp:
        raise NotNow(STALE)
    return adjustment


def _settle(user: User, adjustment: Adjustment, state: str, reason: str = "") -> None:
    adjustment.state = state
    adjustment.decided_by = user
    adjustment.decided_at = timezone.now()
    adjustment.rejection_reason = reason
    adjustment.save()
    summary = f"{state.capitalize()} an adjustment. {describe(adjustment)} {reason}".strip()
    subject = adjustment.entry or adjustment.round
    subject.record(user, f"adjustment-{state}", summary, gad_only=True)


def approve_all(user: User, round: Round, stamps: Mapping[Adjustment, str | None]) -> None:
    """All or none. Each stamp is from the reviewer's page, or None from a script."""
    require(user, REVIEWER)
    with editing(round.pk):
        for shown, seen in stamps.items():
            adjustment = _as_it_stands(shown, seen)
            if adjustment.by_id == user.pk:
                raise NotNow("You made this adjustment, so a different reviewer must approve it.")
            _settle(user, adjustment, State.APPROVED)


def approve(user: User, adjustment: Adjustment, seen: str | None = None) -> None:
    approve_all(user, adjustment.round, {adjustment: seen})


def _without_exemptions(exempt: Iterable[str], rejected: Alteration) -> list[str]:
    added = set(rejected.new) - set(rejected.old)
    return [measure for measure in exempt if measure not in added]


def _unwind(adjustment: Adjustment, source: Any) -> list[Alteration]:
    """Take it out of the round's history, and give the alterations that would undo it now.

    Where a later change has replaced its value, that change is left, and now starts from this
    one's old value.
    """
    later = Adjustment.objects.filter(
        round=adjustment.round_id, entry=adjustment.entry_id, pk__gt=adjustment.pk
    )
    later_changes = list(later.exclude(state=State.REJECTED))
    undoing = []
    for rejected in adjustment.alterations:
        now = present_value(rejected.name, source)
        replacing = [each for each in later_changes if each.alteration_of(rejected.name)]
        if adjustment.kind == Adjustment.Kind.EXEMPTION:
            for change in replacing:
                exempt = change.alteration_of("exempt")
                assert exempt
                old = _without_exemptions(exempt.old, rejected)
                change.rewrite(
                    exempt._replace(old=old, new=_without_exemptions(exempt.new, rejected))
                )
            undoing.append(rejected._replace(old=_without_exemptions(now, rejected), new=now))
        elif replacing:
            next_one = replacing[0].alteration_of(rejected.name)
            assert next_one
            replacing[0].rewrite(
                next_one._replace(old=rejected.old, old_source=rejected.old_source)
            )
        else:
            undoing.append(rejected._replace(new=now))
    return undoing


def _softens_an_agreed_flag(round: Round, entry_id: int | None, undoing: list[Alteration]) -> bool:
    """Whether undoing it would soften a red or amber that two reviewers have approved."""
    approvals = Decision.objects.filter(
        result__entry__round=round, action=Decision.Action.APPROVE, flag__in=(Flag.RED, Flag.AMBER)
    )
    agreed = set(approvals.values_list("result__entry", "result__measure"))
    if not agreed:
        return False
    moves = Rewinding(round).undo(entry_id, undoing)
    softened = [move for move in moves if is_milder(move.before, than=move.after)]
    return any((move.entry_id, move.measure) in agreed for move in softened)


def _propose_the_undoing(
    user: User, adjustment: Adjustment, undoing: list[Alteration], reason: str
) -> None:
    reversals = [Alteration(each.name, each.new, each.old, adjustment.reason) for each in undoing]
    reversal = Adjustment.objects.create(
        round=adjustment.round,
        entry=adjustment.entry,
        kind=Adjustment.Kind.REVERSAL,
        alteration_data=[each._asdict() for each in reversals],
        reason=reason,
        by=user,
    )
    tell_other_reviewers(adjustment.round, [reversal])


def reject(user: User, adjustment: Adjustment, reason: str, seen: str | None = None) -> None:
    """Its author may reject it too, which withdraws it."""
    require(user, REVIEWER)
    reason = reason.strip()
    if not reason:
        raise ValidationError({"reason": "Give the reason for rejecting it."})
    with editing(adjustment.round_id) as round:
        adjustment = _as_it_stands(adjustment, seen)
        entry = Entry.objects.filter(pk=adjustment.entry_id or 0).first()
        undoing = _unwind(adjustment, entry or round.rules)
        if undoing and _softens_an_agreed_flag(round, adjustment.entry_id, undoing):
            _propose_the_undoing(user, adjustment, undoing, reason)
        values = {each.name: each.old for each in undoing}
        sources = {each.name: each.old_source for each in undoing}
        if entry:
            restore_reference(entry, values, sources)
        elif values:
            restore_rules(user, round, values, sources, f"An adjustment was rejected: {reason}")
        _settle(user, adjustment, State.REJECTED, reason)
        if adjustment.by:
            page = reverse("adjustments", args=[round.slug])
            subject = f"Another reviewer has rejected your adjustment in {round}"
            mail.notify([adjustment.by], subject, page, but=user)
        reassess(round)
