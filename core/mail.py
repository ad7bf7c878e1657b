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

ABOUT_THE_SITE = (
    "This email is from the site for the statutory review of local government pension funds. Fund "
    "actuaries send their valuation results there, and the Government Actuary's Department (GAD) "
    "reviews them."
)


def notify(
    people: Iterable[AbstractUser], subject: str, path: str, but: AbstractUser | None = None
) -> None:
    """Queue an email to each, in the caller's transaction, unless the same one is waiting."""
    subject = " ".join(subject.split())[:300]
    for person in people:
        waiting = Email.objects.filter(to=person.pk, subject=subject, sent_at=None)
        if person.is_active and person.email and person != but and not waiting.exists():
            Email.objects.create(to_id=person.pk, subject=subject, path=path)


def _body(email: Email) -> str:
    if email.address:
        what_to_do = "If you did not expect this change, tell the site's administrator."
        why = "You are getting it because this address is, or was, on that account."
    else:
        link = f"{settings.SITE_URL}{email.path}"
        what_to_do = f"Sign in to see whether you need to do anything:\n{link}"
        why = "You are getting it because you have an account there, and this concerns your work."
    return f"{email.subject}.\n\n{what_to_do}\n\n{ABOUT_THE_SITE} {why}\n"


def send_waiting() -> None:
    waiting = Email.objects.filter(Q(to__is_active=True) | ~Q(address=""), sent_at=None)
    for email in waiting.select_related("to").order_by("pk"):
        # Claimed first, so that no transaction is open while a mail server is slow.
        if Email.objects.filter(pk=email.pk, sent_at=None).update(sent_at=timezone.now()):
            try:
                send_mail(email.subject, _body(email), None, [email.address or email.to.email])
            except OSError:
                log.exception("Email %s was not sent, and will be tried again", email.pk)
                Email.objects.filter(pk=email.pk).update(sent_at=None)
