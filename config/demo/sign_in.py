"""The demonstration's one-click sign-in."""

from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import url_has_allowed_host_and_scheme

from accounts.access import public
from accounts.models import Demonstration, User
from config.demo.people import PEOPLE


def is_demonstration(request: HttpRequest) -> bool:
    """The setting alone does nothing: the database must be one that `demo` made."""
    on_loopback = request.META.get("REMOTE_ADDR") in ("127.0.0.1", "::1")
    return settings.DEMO_SIGN_IN and on_loopback and Demonstration.objects.exists()


def context(request: HttpRequest) -> dict[str, Any]:
    return {"demo_people": PEOPLE} if is_demonstration(request) else {}


@public
def demo_sign_in(request: HttpRequest) -> HttpResponse:
    username = request.POST.get("username")
    if not is_demonstration(request) or username not in PEOPLE:
        raise Http404
    user = get_object_or_404(User, username=username, is_active=True)
    login(request, user, settings.AUTHENTICATION_BACKENDS[0])
    onward = request.POST.get("next", "")
    if onward.startswith("/") and url_has_allowed_host_and_scheme(onward, None):
        return redirect(onward)
    return redirect("home")
