"""Noting each change that a reviewer makes to reference data or a rule book."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.dispatch import receiver
from django.urls import reverse

from accounts import recipients
from accounts.models import User
from core import mail
from funds.changes import reference_changed, round_opened, rules_changed
from funds.models import Entry, Round
from funds.parameters import PARAMETERS
from funds.reference import OWN_FIGURES, Reference
from funds.reference_data import Change
from funds.rulebook import RuleBook
from measures.cost_efficiency.large_surplus import LARGE_SURPLUS
from reviews.models import Adjustment, Alteration

Kind = Adjustment.Kind
# No flag rests on these groups of a rule book.
_WITHOUT_FLAGS = ("usual", "consistency")


def as_stored(value: Any) -> Any:
    """JSON has no tuples, so exemptions are compared as lists."""
    return list(value) if isinstance(value, tuple) else value


def _kind_of(alteration: Alteration, is_adopted: bool) -> str:
    if alteration.name == "exempt" and set(alteration.new) - set(alteration.old):
        return Kind.EXEMPTION
    if alteration.name == "ranked" and not alteration.new:
        return Kind.UNRANKED
    if alteration.name in OWN_FIGURES and alteration.new is not None:
        return Kind.VALUATION if is_adopted else Kind.OWN_FIGURE
    return Kind.REFERENCE


def _kind_in_rules(alteration: Alteration) -> str:
    stops_flagging = alteration.name.endswith(".use") and alteration.old == "flagged"
    return Kind.MEASURE_OFF if stops_flagging else Kind.RULES


def _adjustments(
    round: Round,
    entry: Entry | None,
    by_kind: dict[str, list[Alteration]],
    reason: str,
    user: User | None,
) -> list[Adjustment]:
    """What no reviewer made, such as the demonstration's data, is listed and needs no approval."""
    return [
        Adjustment(
            round=round,
            entry=entry,
            kind=kind,
            alteration_data=[each._asdict() for each in alterations],
            reason=reason,
            by=user,
            state=Adjustment.State.PROPOSED if user else Adjustment.State.LISTED,
            counts=kind != Kind.REFERENCE,
        )
        for kind, alterations in by_kind.items()
        if user or kind != Kind.REFERENCE
    ]


def tell_other_reviewers(round: Round, adjustments: Iterable[Adjustment]) -> None:
    waiting = [each for each in adjustments if each.is_waiting]
    if waiting:
        subject = f"An adjustment in {round} is waiting for a second reviewer"
        page = reverse("adjustments", args=[round.slug])
        mail.notify(recipients.reviewers(), subject, page, but=waiting[0].by)


def _store(round: Round, adjustments: list[Adjustment]) -> None:
    tell_other_reviewers(round, Adjustment.objects.bulk_create(adjustments))


def _by_kind(
    alterations: Iterable[Alteration], is_adopted: bool = False
) -> dict[str, list[Alteration]]:
    by_kind = defaultdict(list)
    for alteration in alterations:
        by_kind[_kind_of(alteration, is_adopted)].append(alteration)
    return by_kind


@receiver(reference_changed)
def note_reference_change(
    entry: Entry,
    changes: list[Change],
    old_sources: dict[str, str],
    reason: str,
    user: User | None,
    is_adopted: bool,
    **_: Any,
) -> None:
    alterations = [
        Alteration(name, as_stored(old), as_stored(new), old_sources.get(name, ""))
        for name, old, new in changes
        if name != "firm"
    ]
    by_kind = _by_kind(alterations, is_adopted)
    _store(entry.round, _adjustments(entry.round, entry, by_kind, reason, user))


@receiver(rules_changed)
def note_rules_change(
    round: Round, old: RuleBook, new: RuleBook, reason: str, user: User, **_: Any
) -> None:
    by_kind = defaultdict(list)
    without_flags = set(_WITHOUT_FLAGS)
    if LARGE_SURPLUS.key not in old.measures:
        without_flags.add("surplus_screen")
    for key, parameter in PARAMETERS.items():
        if old.values[key] != new.values[key] and parameter.group not in without_flags:
            alteration = Alteration(key, old.values[key], new.values[key], old.sources[key])
            by_kind[_kind_in_rules(alteration)].append(alteration)
    _store(round, _adjustments(round, None, by_kind, reason, user))


def _copied_into(round: Round, entry: Entry, user: User) -> list[Adjustment]:
    """A copied exemption, place outside the ranks or figure of GAD's must be confirmed afresh."""
    blank = Reference()
    adjustments = []
    for name in ("exempt", "ranked", *OWN_FIGURES):
        old = as_stored(getattr(blank, name))
        new = getattr(entry, name)
        if new != old:
            reason = f"Kept as the round was opened ({entry.sources.get(name, 'copied')})."
            by_kind = _by_kind([Alteration(name, old, new, "")])
            adjustments += _adjustments(round, entry, by_kind, reason, user)
    return adjustments


def _still_unapproved(round: Round, entries: list[Entry]) -> list[Adjustment]:
    """Otherwise a change could escape approval by being made in one round and copied to another."""
    entry_of_fund = {entry.fund_id: entry for entry in entries}
    unapproved = Adjustment.objects.filter(
        round=round.previous_id or 0,
        state=Adjustment.State.PROPOSED,
        kind__in=(Kind.RULES, Kind.MEASURE_OFF, Kind.REFERENCE),
    )
    if round.previous and round.previous.first_published_at:
        # What was published is the new round's starting point.
        unapproved = unapproved.filter(at__gt=round.previous.first_published_at)
    copies = []
    for adjustment in unapproved.select_related("entry"):
        copies.append(
            Adjustment(
                round=round,
                entry=entry_of_fund[adjustment.entry.fund_id] if adjustment.entry else None,
                kind=adjustment.kind,
                alteration_data=adjustment.alteration_data,
                reason=adjustment.reason,
                by_id=adjustment.by_id,
                counts=adjustment.kind != Kind.REFERENCE,
            )
        )
    return copies


@receiver(round_opened)
def note_what_was_copied(round: Round, user: User, **_: Any) -> None:
    entries = list(round.entries.all())
    adjustments = _still_unapproved(round, entries)
    for entry in entries:
        adjustments += _copied_into(round, entry, user)
    _store(round, adjustments)
