"""Email for what needs someone's action. It says where to look, and never holds a figure."""

import logging
from collections.abc import Iterable
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.core.cache import cache
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.utils import timezone

from core.models import Email

log = logging.getLogger(__name__)

LEASE = "mail-sender"
# Longer than one email can take, with every step of the exchange at its time limit.
_LEASE_SECONDS = 300
# How long a server that cannot be used is left alone.
_SECONDS_TO_REST = 60
# About three days in all.
_MINUTES_BETWEEN_ATTEMPTS = (1, 5, 15, 60, 240, 720, 1440, 1440)
# RFC 5321, 4.2.1: a request that gets a code from 500 should not be repeated.
_FIRST_PERMANENT_CODE = 500


def notify(
    people: Iterable[AbstractUser], subject: str, path: str, but: AbstractUser | None = None
) -> None:
    """Queue an email to each, in the caller's transaction, unless the same one is waiting."""
    subject = " ".join(subject.split())[:300]
    for person in people:
        waiting = Email.waiting().filter(to=person.pk, subject=subject)
        if person.is_active and person.email and person != but and not waiting.exists():
            Email.objects.create(to_id=person.pk, subject=subject, path=path)


def queue_afresh(person: AbstractUser, subject: str, template: str) -> None:
    """Queue an email that someone has asked for, in place of any like it that is undelivered."""
    Email.undelivered().filter(to=person.pk, template=template).delete()
    Email.objects.create(to_id=person.pk, subject=subject, template=template)


def _body(email: Email) -> str:
    """Written as it is sent, so that a link for choosing a password is never stored."""
    context = {"email": email, "site_url": settings.SITE_URL}
    return render_to_string(f"emails/{email.template}.txt", context).strip() + "\n"


def _refusal_code(error: Exception) -> int | None:
    """The server's answer where it refused this one email, and would take others."""
    if isinstance(error, SMTPRecipientsRefused):
        return min(code for code, _ in error.recipients.values())
    return error.smtp_code if isinstance(error, SMTPDataError) else None


def _attempt(email: Email) -> bool:
    """Try to send it, and return whether the server is fit to be given another."""
    record = Email.objects.filter(pk=email.pk)
    is_last = email.attempts >= len(_MINUTES_BETWEEN_ATTEMPTS)
    minutes = _MINUTES_BETWEEN_ATTEMPTS[-1 if is_last else email.attempts]
    # The next attempt is booked first, so that a stop in mid-send loses nothing.
    booking = {
        "attempts": email.attempts + 1,
        "due_at": timezone.now() + timedelta(minutes=minutes),
    }
    if not record.filter(attempts=email.attempts).update(**booking):
        return True
    try:
        send_mail(email.subject, _body(email), None, [email.recipient])
    except ValueError:
        record.update(problem="The address is not valid.", is_given_up=True)
        return True
    except OSError as error:
        log.exception("Email %s was not sent", email.pk)
        code = _refusal_code(error)
        if code is None:
            problem = f"The mail server could not be used ({type(error).__name__})."
            record.update(problem=problem, is_given_up=is_last)
            return False
        problem = f"The mail server refused it, with code {code}."
        record.update(problem=problem, is_given_up=is_last or code >= _FIRST_PERMANENT_CODE)
        return True
    record.update(sent_at=timezone.now(), problem="")
    return True


def send_waiting() -> None:
    """Only the holder of the lease sends, so that a slow server never holds a second thread."""
    due = Email.waiting().filter(due_at__lte=timezone.now()).select_related("to").order_by("pk")
    if not due.exists() or not cache.add(LEASE, True, _LEASE_SECONDS):
        return
    for email in due:
        if not _attempt(email):
            cache.touch(LEASE, _SECONDS_TO_REST)
            return
        cache.touch(LEASE, _LEASE_SECONDS)
    cache.delete(LEASE)
