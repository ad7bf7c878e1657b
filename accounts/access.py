"""Who may use a route. What they may see there is a matter for each model's `visible_to`."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django.utils.http import url_has_allowed_host_and_scheme

from accounts.models import Role, User

View = Callable[..., HttpResponseBase]

ACTUARY = Role.ACTUARY
REVIEWER = Role.REVIEWER
DEPARTMENT = Role.DEPARTMENT
PARTICIPANTS = (ACTUARY, REVIEWER, DEPARTMENT)
# Fields whose text a refusal shows again, so that it is not lost.
_PROSE = (
    "reason",
    "text",
    "summary",
    "recommendation",
    "why-",
    "comment-",
    "chapter.",
    "chart.",
    "grounds.",
    "words-",
    "progress-",
)


class Request(HttpRequest):
    """A request that `allow` has let through."""

    user: User


class NotNow(Exception):
    """The person may do this kind of thing, but not in the state that things are in."""


def require(user: User, *roles: Role) -> None:
    """For services, which do not rely on a view having asked."""
    if not user.is_active or user.role not in roles:
        raise PermissionDenied


def public(view: View) -> View:
    """Mark a view as open to anyone. Every route must have this or `allow`."""
    vars(view)["roles"] = None
    return view


def _page_before(request: HttpRequest) -> str:
    """The referring page, if it is ours. The browser's Back button may show a stale copy."""
    referrer = request.headers.get("Referer", "")
    host = request.get_host()
    if referrer.startswith("http") and url_has_allowed_host_and_scheme(referrer, host):
        return referrer
    return "/"


def _refusal_page(request: HttpRequest, refusal: NotNow) -> HttpResponseBase:
    typed = [text for name, text in request.POST.items() if name.startswith(_PROSE) and text]
    context = {"refusal": refusal, "typed": typed, "back": _page_before(request)}
    return render(request, "not_now.html", context, status=409)


def allow(*roles: Role) -> Callable[[View], View]:
    """Limit a view to these roles, and show a `NotNow` that it raises as a page."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            require(request.user, *roles)
            try:
                response = view(request, **arguments)
            except NotNow as refusal:
                response = _refusal_page(request, refusal)
            add_never_cache_headers(response)
            return response

        vars(guarded)["roles"] = roles
        return guarded

    return decorate


def done(request: HttpRequest, message: str) -> None:
    messages.success(request, message)
