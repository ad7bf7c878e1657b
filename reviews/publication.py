"""A round's states: who may move it from one to the next, and what each move needs and does."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from accounts import recipients
from accounts.access import REVIEWER, NotNow, require
from accounts.models import User
from core import mail
from core.checksums import checksum
from core.words import counted
from funds.changes import editing, locked, reassess
from funds.models import Round
from modelling.projection import projections
from reviews import remedial
from reviews.adjustments.listing import in_force
from reviews.live import live, live_details
from reviews.models import Edition, RemedialStep
from reviews.snapshot import Snapshot

State = Round.State


def _no_obstacle(round: Round) -> str:
    return ""


def _not_releasable(round: Round) -> str:
    if not round.is_assessed:
        return "The flags are being worked out again: wait a moment."
    if not round.entries.filter(results__current=True).exists():
        return "No fund has a signed return."
    return ""


def _not_publishable(round: Round) -> str:
    obstacle = _not_releasable(round)
    if obstacle:
        return obstacle
    snapshot = live(round, round.entries.all(), for_gad=True)
    undecided = sum(verdict.undecided for verdict in snapshot.verdicts())
    if undecided:
        return f"{counted(undecided, 'flag is', 'flags are')} still to be decided."
    waiting = round.adjustments.waiting().count()
    if waiting:
        return (
            f"{counted(waiting, 'adjustment is', 'adjustments are')} waiting for a second reviewer."
        )
    return ""


def _not_correctable(round: Round) -> str:
    if round.from_report:
        return "These measures were copied from GAD's report, with no returns to correct."
    return ""


@dataclass(frozen=True)
class Transition:
    """A move from any of the `sources` states to the `target` state."""

    label: str
    sources: tuple[str, ...]
    target: str
    # What the move does, as the reviewer is told before making it.
    effect: str
    # Says why the move cannot be made yet, or gives "" if it can.
    obstacle: Callable[[Round], str] = _no_obstacle
    needs_reason: bool = False


TRANSITIONS = {
    "close": Transition(
        "Close intake",
        (State.OPEN,),
        State.REVIEW,
        "Firms can no longer file, and the ranks settle without the funds that have not.",
    ),
    "publish": Transition(
        "Publish",
        (State.RELEASED,),
        State.PUBLISHED,
        "The figures, flags, reasons and rule book are frozen as an edition, and every firm can "
        "see every fund's results.",
        _not_publishable,
    ),
    "release": Transition(
        "Release a draft",
        (State.REVIEW, State.RELEASED),
        State.RELEASED,
        "The responsible department sees the results as they stand now, marked as a draft.",
        _not_releasable,
    ),
    "reopen": Transition(
        "Reopen intake",
        (State.REVIEW, State.RELEASED),
        State.OPEN,
        "Firms can file again, and the ranks wait for the funds that have not.",
    ),
    "correct": Transition(
        "Start a correction",
        (State.PUBLISHED,),
        State.REVIEW,
        "The published edition stays as it is. What changes will be published as a new edition.",
        _not_correctable,
        needs_reason=True,
    ),
}

# The moves that make an edition.
ISSUING = ("release", "publish")


def commentary_of(round: Round) -> dict[str, str]:
    latest = round.commentaries.first()
    if latest is None:
        return {"summary": "", "recommendations": ""}
    return {"summary": latest.summary, "recommendations": latest.recommendations}


def freeze(round: Round, snapshot: Snapshot, for_reviewers: bool = True) -> dict[str, Any]:
    """The `results` and `details` that an edition of this snapshot would store.

    Without `for_reviewers`, it leaves out what a firm may not see before publication.
    """
    entry_ids = [fund.entry_id for fund in snapshot.funds]
    details = live_details(round, entry_ids)
    steps = RemedialStep.objects.filter(entry__in=entry_ids)
    adjustments = in_force(round)
    if not for_reviewers:
        steps = steps.filter(is_draft=False)
        adjustments = [each for each in in_force(round, entry_ids) if not each.is_waiting]
    return {
        "results": snapshot.to_data(),
        "details": {
            "funds": {str(pk): detail.to_data() for pk, detail in details.items()},
            "commentary": commentary_of(round),
            "projection": projections.for_report(round),
            "adjustments": [adjustment.to_data() for adjustment in adjustments],
            "remedial_steps": [step.to_data() for step in remedial.as_recommended(steps)],
        },
    }


def make_edition(user: User | None, round: Round, snapshot: Snapshot, published: bool) -> Edition:
    """Store a new edition. A draft that would repeat the last draft gives that one instead."""
    frozen = freeze(round, snapshot)
    last = round.editions.first()
    if not published and last and not last.published and last.holds(frozen):
        return last
    ordinal = round.editions.filter(published=published).count() + 1
    correction = round.corrections.first()
    round.first_released_at = round.first_released_at or timezone.now()
    if published:
        round.first_published_at = round.first_published_at or timezone.now()
    round.save(update_fields=["first_released_at", "first_published_at"])
    return round.editions.create(
        number=last.number + 1 if last else 1,
        published=published,
        ordinal=ordinal,
        correction=correction.reason if correction else "",
        by=user,
        **frozen,
    )


def _issue(user: User, round: Round, published: bool) -> Edition:
    """Make an edition and email the department, and the firms too if it is published."""
    edition = make_edition(user, round, live(round, round.entries.all()), published)
    organisations = [round.scheme.department_id]
    if published:
        remedial.publish_drafts(user, round)
        organisations.extend(set(round.entries.values_list("firm", flat=True)))
        subject = f"{edition} of {round} is published"
    else:
        subject = f"{edition} of {round} is ready for you to read"
    for organisation in organisations:
        mail.notify(recipients.staff_of(organisation), subject, reverse("round", args=[round.slug]))
    return edition


def stamp(round: Round) -> str:
    """A checksum of all that an edition would hold, so that a stale page can be refused."""
    frozen = freeze(round, live(round, round.entries.all()))
    return checksum([json.dumps(frozen).encode()])


def move(user: User, round: Round, action: str, reason: str = "", seen: str | None = None) -> None:
    """Make one of the `TRANSITIONS`. `seen` is the `stamp` from the reviewer's page."""
    require(user, REVIEWER)
    transition = TRANSITIONS[action]
    with locked(round.pk) as round:
        if round.state not in transition.sources:
            raise NotNow(
                f"“{transition.label}” is not possible now. The round's state is: "
                f"{round.get_state_display()}."
            )
        obstacle = transition.obstacle(round)
        if obstacle:
            raise NotNow(obstacle)
        if transition.needs_reason and not reason.strip():
            raise ValidationError({"reason": "Give the reason."})
        detail = reason
        if action in ISSUING:
            if seen is not None and seen != stamp(round):
                raise NotNow("The round has changed since you opened the page: look at it again.")
            detail = str(_issue(user, round, published=action == "publish"))
        else:
            reassess(round)
        if action == "correct":
            round.corrections.create(by=user, reason=reason)
        round.state = transition.target
        round.save(update_fields=["state"])
        round.record(user, action, transition.label + (f": {detail}" if detail else "."))


def write_commentary(
    user: User, round: Round, summary: str, recommendations: str, seen: int
) -> None:
    require(user, REVIEWER)
    with editing(round.pk) as round:
        if round.commentaries.count() != seen:
            raise NotNow("Another reviewer changed the commentary first, so yours was not saved.")
        round.commentaries.create(by=user, summary=summary, recommendations=recommendations)
        round.record(user, "commentary", "Changed the report's commentary.", gad_only=True)
