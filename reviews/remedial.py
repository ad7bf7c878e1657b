"""Remedial steps under section 13(6), which follow publication."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts import recipients
from accounts.access import ACTUARY, DEPARTMENT, REVIEWER, NotNow, require
from accounts.models import User
from core import mail
from funds.models import Entry
from reviews.models import RemedialStep, RemedialUpdate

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
    mail.notify(people, f"{subject}: {entry}", step.get_absolute_url(), but=user)


@transaction.atomic
def recommend(user: User, entry: Entry, recommendation: str, due: date | None) -> RemedialStep:
    require(user, REVIEWER)
    if not entry.round.first_published_at:
        raise NotNow("Remedial steps follow publication, and this round is not published yet.")
    same = entry.remedial_steps.filter(recommendation=recommendation, complete=False).first()
    if same:
        return same
    step = entry.remedial_steps.create(by=user, recommendation=recommendation, due=due)
    entry.record(user, "remedial-step", f"Recommended: {recommendation}")
    _tell(user, step, "GAD has recommended a remedial step")
    return step


@transaction.atomic
def update(user: User, step: RemedialStep, kind: str, text: str) -> None:
    visible = RemedialStep.objects.visible_to(user).filter(pk=step.pk)
    if kind not in KINDS.get(user.role, ()) or not visible.exists():
        raise PermissionDenied
    in_progress = RemedialStep.objects.filter(pk=step.pk, complete=False)
    # Checking and writing in one statement stops an update from racing a completion.
    if not in_progress.update(complete=kind == Kind.COMPLETION):
        raise NotNow("This step is complete, so nothing more can be added to it.")
    step.updates.create(by=user, kind=kind, text=text)
    step.entry.record(user, f"remedial-{kind}", f"{Kind(kind).label}: {text}")
    _tell(user, step, "A remedial step has been updated")
