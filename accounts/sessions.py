"""What a signed-in session must keep to: a second factor, and not lying idle."""

import time
from collections.abc import Callable
from typing import Any

from allauth.account.signals import password_changed, password_reset, password_set
from allauth.mfa.models import Authenticator
from allauth.mfa.signals import authenticator_added, authenticator_removed, authenticator_used
from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth.signals import user_logged_in
from django.core.management import call_command
from django.dispatch import receiver
from django.shortcuts import redirect
from django.urls import reverse

from accounts import audit, tokens
from accounts.models import User

# Holds the id of the authenticator app that this session has proved.
_PROVED = "second_factor"
_BEFORE_SECOND_FACTOR = ("mfa_activate_totp", "account_reauthenticate", "account_logout")


def _authenticator_app_id(user: User) -> int | None:
    apps = Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP)
    app_id: int | None = apps.values_list("pk", flat=True).first()
    return app_id


@receiver([authenticator_added, authenticator_used])
def note_second_factor(request: Any, user: User, **_: Any) -> None:
    request.session[_PROVED] = _authenticator_app_id(user)


@receiver([authenticator_added, authenticator_removed])
def record_second_factor(signal: Any, user: User, authenticator: Any, **_: Any) -> None:
    done = "Added" if signal is authenticator_added else "Removed"
    audit.record(
        user, "second-factor", f"{done} a second factor ({authenticator.type}).", gad_only=True
    )


@receiver(user_logged_in)
def record_sign_in(user: User, **_: Any) -> None:
    audit.record(user, "signed-in", "Signed in.", gad_only=True)


@receiver([password_changed, password_reset, password_set])
def record_password(signal: Any, user: User, **_: Any) -> None:
    audit.record(user, "password", "Chose a new password.", gad_only=True)
    if signal is password_reset:
        tokens.revoke(user, user.tokens.all())


def guard_session(respond: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def middleware(request: Any) -> Any:
        if not request.user.is_authenticated:
            return respond(request)
        # For the request's log line.
        request.user_id = request.user.pk
        # Saving the session restarts its idle time. Once a minute is enough.
        minute = int(time.time() // 60)
        if request.session.get("minute") != minute:
            request.session["minute"] = minute
        if settings.REQUIRE_SECOND_FACTOR:
            app = _authenticator_app_id(request.user)
            if app and request.session.get(_PROVED) != app:
                # It was signed in with a password alone, before the app was set up elsewhere.
                logout(request)
            elif not app and request.path not in map(reverse, _BEFORE_SECOND_FACTOR):
                return redirect("mfa_activate_totp")
        return respond(request)

    return middleware


def make_throttle_table(using: str, **_: Any) -> None:
    call_command("createcachetable", database=using, verbosity=0)
