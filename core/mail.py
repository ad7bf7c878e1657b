"""Email for what needs someone's action. It says where to look, and never holds a figure."""

import logging
from collections.abc import Iterable

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.core.mail import send_mail
from django.db.models import Q
from django.utils import timezone

from core.models import Email

log = logging.getLogger(__name__)


def notify(
    people: Iterable[AbstractUser], subject: str, path: str, but: AbstractUser | None = None
) -> None:
    """Queue an email to each, in the caller's transaction, unless the same one is waiting."""
    subject = " ".join(subject.split())[:300]
    for person in people:
        waiting = Email.objects.filter(to=person.pk, subject=subject, sent_at=None)
        if person.is_active and person.email and person != but and not waiting.exists():
            Email.objects.create(to_id=person.pk, subject=subject, path=path)


def send_waiting() -> None:
    waiting = Email.objects.filter(Q(to__is_active=True) | ~Q(address=""), sent_at=None)
    for email in waiting.select_related("to").order_by("pk"):
        # Claimed first, so that no transaction is open while a mail server is slow.
        if Email.objects.filter(pk=email.pk, sent_at=None).update(sent_at=timezone.now()):
            body = f"{email.subject}.\n\nSign in to see it: {settings.SITE_URL}{email.path}\n"
            try:
                send_mail(email.subject, body, None, [email.address or email.to.email])
            except OSError:
                log.exception("Email %s was not sent, and will be tried again", email.pk)
                Email.objects.filter(pk=email.pk).update(sent_at=None)
