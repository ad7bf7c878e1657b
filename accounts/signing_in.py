"""How django-allauth behaves here."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.models import EmailAddress
from allauth.core import context
from allauth.mfa.utils import is_mfa_enabled
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.conf import settings
from django.db.models import Q
from django.http import HttpRequest

from accounts.models import User
from core import mail


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def is_reauthentication_required(self, **named: Any) -> bool:
        """Skip it for a first second factor that is required, or where there is no password."""
        user = context.request.user
        if not is_mfa_enabled(user) and (
            settings.REQUIRE_SECOND_FACTOR or not user.has_usable_password()
        ):
            return False
        return bool(super().is_reauthentication_required(**named))

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """Count attempts by account, so that another spelling or host gives no more guesses."""
        typed = credentials.get("email") or credentials.get("username") or ""
        user = User.objects.filter(Q(username__iexact=typed) | Q(email__iexact=typed)).first()
        return f"user {user.pk}" if user else f"typed {typed.casefold()}"

    def add_message(
        self, request: HttpRequest, level: int, template: str = "", *more: Any, **named: Any
    ) -> None:
        if not (template or "").endswith("logged_in.txt"):
            super().add_message(request, level, template, *more, **named)

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        """Queued, so that a slow mail server holds no web thread and gives away no account."""
        mail.queue_afresh(user, "Section 13: reset your password", "password_reset")


def _is_vouched_for_by_trusted_tenant(login: Any) -> bool:
    """Microsoft Entra ID sends no `email_verified`. See its "ID token claims reference"."""
    claims = login.account.extra_data.get("id_token") or {}
    tenant = settings.OIDC_TRUSTED_TENANT
    if not tenant or claims.get("tid") != tenant.lower() or "email_verified" in claims:
        return False
    # A guest has the tenant's id too, but an account that some other organisation keeps.
    is_guest = claims.get("idp", claims["iss"]) != claims["iss"]
    is_domain_verified = claims.get("xms_edov") is True
    return not is_guest or is_domain_verified


class WorkAccountAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def authenticate_by_email(self, sociallogin: Any) -> tuple[User, str] | None:
        if _is_vouched_for_by_trusted_tenant(sociallogin):
            for address in sociallogin.email_addresses:
                address.verified = True
        match: tuple[User, str] | None = super().authenticate_by_email(sociallogin)
        if match:
            # allauth erases the password of an unverified address, in case a stranger signed up
            # with it. Here nobody signs up, and only an administrator gives an account its address.
            user, email = match
            EmailAddress.objects.update_or_create(
                user=user, email=email.lower(), defaults={"verified": True}
            )
        return match
