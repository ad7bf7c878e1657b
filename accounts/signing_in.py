"""How django-allauth behaves here."""

import logging
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core import context
from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.http import HttpRequest

log = logging.getLogger(__name__)


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def is_reauthentication_required(self, **named: Any) -> bool:
        """Not to set up a required second factor, nor where there is no password to ask for."""
        user = context.request.user
        first = not is_mfa_enabled(user) and (
            settings.REQUIRE_SECOND_FACTOR or not user.has_usable_password()
        )
        return not first and bool(super().is_reauthentication_required(**named))

    def add_message(
        self, request: HttpRequest, level: int, template: str = "", *more: Any, **named: Any
    ) -> None:
        if not (template or "").endswith("logged_in.txt"):
            super().add_message(request, level, template, *more, **named)

    def send_mail(self, *arguments: Any, **named: Any) -> None:
        """An error page here would tell anyone that the address has an account."""
        try:
            super().send_mail(*arguments, **named)
        except OSError:
            log.exception("An account's email was not sent")
