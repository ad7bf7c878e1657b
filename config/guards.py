"""Turning a request away, with the reason, where going on would mislead or the site has failed.

These pages have no request context, since the database may be what failed.
"""

import logging
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from config.logs import request_id
from submissions.storage import is_file_store_error

log = logging.getLogger(__name__)

Respond = Callable[[HttpRequest], HttpResponse]


def _turn_away(request: HttpRequest, status: int, title: str, **answer: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(answer, status=status)
    page = render_to_string("turned_away.html", {"title": title, **answer})
    return HttpResponse(page, status=status)


def server_error(request: HttpRequest) -> HttpResponse:
    detail = (
        "The fault is ours. What you had already sent is safe. Try again in a minute, and tell "
        "the site's administrator if it keeps happening."
    )
    title = "Something went wrong"
    return _turn_away(request, 500, title, detail=detail, reference=request_id.get())


def require_a_length(respond: Respond) -> Respond:
    """Django reads a chunked body as empty, so the request would be carried out with defaults."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if "Transfer-Encoding" in request.headers and not request.headers.get("Content-Length"):
            detail = "Nothing was done. Send the request with a Content-Length, and not in chunks."
            return _turn_away(request, 411, "The request has no length", detail=detail)
        return respond(request)

    return middleware


class FileStoreOutage:
    def __init__(self, respond: Respond) -> None:
        self.respond = respond

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.respond(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not is_file_store_error(error):
            return None
        log.error("The file store cannot be reached", exc_info=error)
        detail = "Files cannot be stored or fetched just now. Try again in a minute."
        response = _turn_away(request, 503, "The file store cannot be reached", detail=detail)
        response["Retry-After"] = "60"
        return response
