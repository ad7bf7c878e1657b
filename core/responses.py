"""Kinds of response that several apps give."""

import io
from typing import IO, Any

from django.http import FileResponse, HttpResponse


def attachment(content: bytes | IO[Any], name: str) -> FileResponse:
    """Always a download, so that a browser never renders what a user sent."""
    file = io.BytesIO(content) if isinstance(content, bytes) else content
    return FileResponse(file, as_attachment=True, filename=name)


def refreshing(response: HttpResponse, is_waiting: bool) -> HttpResponse:
    """Has the browser load the page again each second, which shows progress without JavaScript."""
    if is_waiting:
        response["Refresh"] = "1"
    return response
