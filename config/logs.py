"""Logs as JSON lines, each with its request's id. They never hold a figure."""

import json
import logging
import re
import time
import traceback
import uuid
from collections.abc import Callable
from contextvars import ContextVar
from datetime import UTC, datetime
from http import HTTPStatus
from typing import Any

request_id = ContextVar("request_id", default="")
log = logging.getLogger("section13.request")


def _frames(error: BaseException) -> list[str]:
    stack = traceback.extract_tb(error.__traceback__)
    frames = [f"{frame.filename}:{frame.lineno} {frame.name}" for frame in stack]
    if isinstance(error, ChildProcessError):
        # Its message is the child process's traceback.
        child_frames = re.findall(r'^  File "(.*)", line (\d+), in (.*)$', str(error), re.MULTILINE)
        frames += [f"{file}:{line} {name}" for file, line, name in child_frames]
    return frames


def _without_particulars(record: logging.LogRecord) -> str:
    """What fills in an error's message may be an address or a figure, unless it is an id."""
    status = getattr(record, "status_code", None)
    if status:
        return HTTPStatus(status).phrase
    if all(isinstance(argument, int) for argument in record.args or ()):
        return record.getMessage()
    return re.sub(r"%(\(\w+\))?[sr]", "[withheld]", str(record.msg))


class JsonFormatter(logging.Formatter):
    """An exception's own words may quote what it was working on, so only its kind is given."""

    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, Any] = {
            "at": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "request_id": request_id.get() or None,
        }
        error = record.exc_info[1] if record.exc_info else None
        if error:
            line |= {"message": _without_particulars(record), "error": type(error).__name__}
            line["traceback"] = _frames(error)
        else:
            line["message"] = record.getMessage()
        return json.dumps(line | getattr(record, "fields", {}))


def request_log(respond: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def middleware(request: Any) -> Any:
        request_id.set(uuid.uuid4().hex[:16])
        start = time.perf_counter()
        response = respond(request)
        response["X-Request-ID"] = request_id.get()
        match = request.resolver_match
        if match:
            # The route and not the address, which may hold a token or what someone searched for.
            fields = {
                "method": request.method,
                "route": match.route,
                "status": response.status_code,
                "user": getattr(request, "user_id", None),
                "milliseconds": round(1000 * (time.perf_counter() - start)),
            }
            log.info("request", extra={"fields": fields})
        return response

    return middleware
