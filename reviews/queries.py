"""Queries between GAD and a fund's actuary, GAD's private notes, and sending a return back."""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from accounts import recipients
from accounts.access import ACTUARY, REVIEWER, NotNow, require
from accounts.models import User
from core import mail
from funds.changes import editing, locked
from funds.models import Entry
from reviews.models import Assignment, Query
from submissions.models import Submission


def _check_party(user: User, entry: Entry) -> None:
    require(user, ACTUARY, REVIEWER)
    if user.is_actuary and entry.firm_id != user.organisation_id:
        raise PermissionDenied


def _other_side(user: User, entry: Entry) -> Iterable[User]:
    """The fund's firm for a reviewer. For a firm, the fund's reviewer or else all of them."""
    if user.is_reviewer:
        return recipients.staff_of(entry.firm_id)
    assignment = Assignment.objects.filter(entry=entry, reviewer__is_active=True).first()
    if assignment:
        return [assignment.reviewer]
    return recipients.reviewers()


def _tell_other_side(user: User, query: Query) -> None:
    subject = f"A query about {query.entry} is waiting for your reply"
    mail.notify(_other_side(user, query.entry), subject, query.get_absolute_url())


@transaction.atomic
def reply(user: User, query: Query, text: str) -> None:
    """Add a message, unless it repeats the last. A reply to a closed query opens it again."""
    _check_party(user, query.entry)
    Query.objects.filter(pk=query.pk).update(awaiting_gad=user.is_actuary, closed=False)
    last = query.messages.last()
    if not last or (last.by, last.text) != (user, text):
        query.messages.create(by=user, text=text)
        query.entry.record(user, "query", f"{query}: {text}")
        _tell_other_side(user, query)


@transaction.atomic
def ask(user: User, entry: Entry, measure: str, text: str) -> Query:
    """Raise a query. Asking the same thing twice gives the query that is already open."""
    _check_party(user, entry)
    same = entry.queries.filter(by=user, measure=measure, closed=False, messages__text=text).first()
    query = same or entry.queries.create(by=user, measure=measure, awaiting_gad=user.is_actuary)
    reply(user, query, text)
    return query


@transaction.atomic
def close(user: User, query: Query) -> None:
    _check_party(user, query.entry)
    if user.is_actuary and query.by.is_reviewer:
        raise NotNow("GAD raised this query, so GAD closes it.")
    if Query.objects.filter(pk=query.pk, closed=False).update(closed=True):
        query.entry.record(user, "query-closed", f"Closed: {query}.")


@transaction.atomic
def add_note(user: User, entry: Entry, measure: str, text: str) -> None:
    """A note that is sent twice, as by a double click, is stored once."""
    require(user, REVIEWER)
    with locked(entry.round_id):
        last = entry.notes.filter(by=user).first()
        if last and (last.measure, last.text) == (measure, text):
            return
        entry.notes.create(by=user, measure=measure, text=text)
        entry.record(user, "note", "Added a private note.", gad_only=True)


def send_back(user: User, version: Submission, reason: str) -> None:
    """Let the firm file again, even after intake. Its results stand until it signs again."""
    require(user, REVIEWER)
    entry = version.entry
    with editing(entry.round_id):
        in_force = entry.submissions.in_force().filter(pk=version.pk, sent_back_at=None)
        if not in_force.update(sent_back_at=timezone.now(), sent_back_reason=reason):
            raise NotNow("This version is not the signed one in force, or is already sent back.")
        entry.record(user, "sent-back", f"Sent version {version.number} back: {reason}")
        mail.notify(
            recipients.staff_of(entry.firm_id),
            f"GAD has sent back the return of {entry} to be corrected",
            version.get_absolute_url(),
        )
