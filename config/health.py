"""Whether the site is well: one route for a load balancer, and one for monitoring."""

from collections.abc import Callable
from datetime import timedelta

from django.core.cache import cache
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.utils import timezone

from config.celery import SIGN_OF_LIFE
from core.models import Email
from submissions.storage import is_file_store_error

OK = "ok"
_NO_DATABASE = {"status": "the database cannot be reached"}
# An email has then failed for over five minutes.
_ATTEMPTS_WHEN_STALLED = 3
_OVERDUE = timedelta(minutes=10)


def _running(part: str) -> str:
    return OK if cache.get(SIGN_OF_LIFE.format(part)) else "stalled"


def _mail() -> str:
    is_stuck = Q(attempts__gte=_ATTEMPTS_WHEN_STALLED) | Q(due_at__lt=timezone.now() - _OVERDUE)
    return "stalled" if Email.waiting().filter(is_stuck).exists() else OK


def _file_store() -> str:
    try:
        default_storage.exists("health-check")
    except Exception as error:
        if not is_file_store_error(error):
            raise
        return "cannot be reached"
    return OK


def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse(_NO_DATABASE, status=503)
    return JsonResponse({"status": OK})


def health_of_parts(request: HttpRequest) -> HttpResponse:
    try:
        parts = {"scheduler": _running("scheduler"), "worker": _running("worker"), "mail": _mail()}
    except DatabaseError:
        return JsonResponse(_NO_DATABASE, status=503)
    parts["files"] = _file_store()
    if set(parts.values()) == {OK}:
        return JsonResponse({"status": OK, **parts})
    return JsonResponse({"status": "a part has failed", **parts}, status=503)


def answer_whatever_the_host(
    respond: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    """Serve the two routes here, ahead of the checks on the host and on TLS.

    A load balancer asks by address and without TLS, which those checks would refuse.
    """
    views = {"/health/": health, "/health/parts/": health_of_parts}

    def middleware(request: HttpRequest) -> HttpResponseBase:
        view = views.get(request.path, respond)
        return view(request)

    return middleware
