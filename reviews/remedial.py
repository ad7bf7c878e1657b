"""Remedial steps under section 13(6). The report recommends them, so they are drafted before it."""

from datetime import date
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet

from accounts import recipients
from accounts.access import ACTUARY, DEPARTMENT, REVIEWER, NotNow, require
from accounts.models import User
from core import mail
from funds.changes import editing
from funds.models import Entry, Round
from reviews.models import Edition, RemedialStep, RemedialUpdate
from reviews.shared import details_of

Kind = RemedialUpdate.Kind
# What each role may add to a step's record. The form starts on the first.
KINDS: dict[str, tuple[Kind, ...]] = {
    ACTUARY: (Kind.RESPONSE, Kind.PROGRESS),
    REVIEWER: (Kind.PROGRESS, Kind.RESPONSE, Kind.COMPLETION),
    DEPARTMENT: (Kind.DIRECTION,),
}


def _tell(user: User, step: RemedialStep, subject: str) -> None:
    entry = step.entry
    people = [
        *recipients.staff_of(entry.firm_id),
        *recipients.staff_of(entry.round.scheme.department_id),
        step.by,
    ]
    mail.notify(people, f"{subject} for {entry}", step.get_absolute_url(), but=user)


class Recommended(NamedTuple):
    """A remedial step as a report gives it."""

    id: int
    entry_id: int
    fund: str
    recommendation: str
    due: date | None
    is_draft: bool = False

    def to_data(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "entry_id": self.entry_id,
            "fund": self.fund,
            "recommendation": self.recommendation,
            "due": self.due.isoformat() if self.due else None,
        }

    @classmethod
    def from_data(cls, data: dict[str, Any], is_draft: bool = False) -> "Recommended":
        due = date.fromisoformat(data["due"]) if data["due"] else None
        return cls(
            data["id"], data["entry_id"], data["fund"], data["recommendation"], due, is_draft
        )


def as_recommended(steps: QuerySet[RemedialStep]) -> list[Recommended]:
    fields = ("pk", "entry", "entry__fund__name", "recommendation", "due", "is_draft")
    return [Recommended(*row) for row in steps.order_by("pk").values_list(*fields)]


def recommended_in(round: Round, edition: Edition | None, user: User) -> list[Recommended]:
    """The first release's editions hold none, as its steps were recorded after publication."""
    if edition and "remedial_steps" in details_of(edition):
        stored = details_of(edition)["remedial_steps"]
        return [Recommended.from_data(data, not edition.published) for data in stored]
    return as_recommended(RemedialStep.objects.visible_to(user).filter(entry__round=round))


def recommend(user: User, entry: Entry, recommendation: str, due: date | None) -> RemedialStep:
    """Draft a step for the round's next edition."""
    require(user, REVIEWER)
    with editing(entry.round_id):
        same = entry.remedial_steps.filter(recommendation=recommendation, complete=False).first()
        if same:
            return same
        entry.record(user, "remedial-step", f"Drafted a step: {recommendation}", gad_only=True)
        return entry.remedial_steps.create(
            by=user, recommendation=recommendation, due=due, is_draft=True
        )


def discard(user: User, step: RemedialStep) -> None:
    require(user, REVIEWER)
    with editing(step.entry.round_id):
        deleted, _ = RemedialStep.objects.filter(pk=step.pk, is_draft=True).delete()
        if not deleted:
            raise NotNow("This step has been published or discarded, so it is no longer a draft.")
        summary = f"Discarded a drafted step: {step.recommendation}"
        step.entry.record(user, "remedial-discarded", summary, gad_only=True)


def publish_drafts(user: User, round: Round) -> None:
    """The caller is publishing the edition that recommends them."""
    for step in RemedialStep.objects.filter(entry__round=round, is_draft=True):
        step.is_draft = False
        step.save(update_fields=["is_draft"])
        step.entry.record(user, "remedial-step", f"Recommended: {step.recommendation}")
        _tell(user, step, "GAD has recommended a remedial step")


@transaction.atomic
def update(user: User, step: RemedialStep, kind: str, text: str) -> None:
    visible = RemedialStep.objects.visible_to(user).filter(pk=step.pk)
    if kind not in KINDS.get(user.role, ()) or not visible.exists():
        raise PermissionDenied
    if visible.filter(is_draft=True).exists():
        raise NotNow("This step is a draft. Responses and directions follow publication.")
    in_progress = RemedialStep.objects.filter(pk=step.pk, complete=False)
    # Checking and writing in one statement stops an update from racing a completion.
    if not in_progress.update(complete=kind == Kind.COMPLETION):
        raise NotNow("This step is complete, so nothing more can be added to it.")
    step.updates.create(by=user, kind=kind, text=text)
    step.entry.record(user, f"remedial-{kind}", f"{Kind(kind).label}: {text}")
    _tell(user, step, "There is an update on a remedial step")
