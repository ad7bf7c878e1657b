"""Inviting people, and what follows from a change to an account."""

from collections.abc import Collection

from allauth.account.forms import default_token_generator
from allauth.account.models import EmailAddress
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from accounts import audit, recipients, tokens
from accounts.models import Role, User
from core import mail
from core.models import Email


def password_link(person: User) -> str:
    """A link for choosing a password. It works once, within three days."""
    parts = user_pk_to_url_str(person), default_token_generator.make_token(person)
    return f"{settings.SITE_URL}{reverse('account_reset_password_from_key', args=parts)}"


def invite(by: User, person: User) -> None:
    mail.queue_afresh(person, "Your invitation to Section 13", "invitation")
    audit.record(by, "invited", f"Sent {person} an invitation.", gad_only=True)


def first_administrator() -> str:
    """A link for choosing the first password, until someone has one."""
    if not User.objects.exists():
        User.objects.create_user("admin", role=Role.ADMINISTRATOR)
    first, *others = User.objects.all()[:2]
    if others or first.has_usable_password():
        return ""
    return password_link(first)


def after_change(by: User, person: User, changed: Collection[str], old_email: str) -> None:
    """When an account's access changes, end its sessions and tokens and tell its colleagues."""
    if "email" in changed:
        # Either would let the old address go on signing in.
        EmailAddress.objects.filter(user=person).delete()
        SocialAccount.objects.filter(user=person).delete()
    if not {"role", "organisation", "is_active", "email"} & set(changed):
        return
    tokens.revoke(by, person.tokens.all())
    for session in Session.objects.filter(expire_date__gt=timezone.now()):
        if session.get_decoded().get(SESSION_KEY) == str(person.pk):
            session.delete()
    # So that no one makes themselves a second reviewer, or joins a firm, unnoticed.
    subject = (
        f"{by} has added or changed the account of {person} ({person.email}) at "
        f"{person.organisation or 'this site'}"
    )
    mail.notify(recipients.staff_of(person.organisation_id), subject, "/", but=person)
    if old_email:
        Email.objects.create(to=person, address=old_email, subject=subject[:300], path="/")


@transaction.atomic
def reset_second_factor(person: User) -> None:
    """The password goes too, which ends any session on a device that was lost."""
    Authenticator.objects.filter(user=person).delete()
    person.set_unusable_password()
    person.save()
    tokens.revoke(None, person.tokens.all())
    audit.record(None, "second-factor", f"Reset the second factor of {person}.", gad_only=True)
