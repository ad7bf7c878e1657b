"""Running a reader in a child process, so that no file can exhaust the caller's memory or time."""

import pickle
import socket
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from submissions.findings import Refused
from submissions.reading import fork_server
from submissions.reading.limits import LIMITS, MB, Limits

Result = TypeVar("Result")


def _failure(errors: bytes, seconds_taken: float, limits: Limits) -> Exception:
    if seconds_taken >= limits.seconds:
        return Refused(
            "too-slow",
            f"The file took longer than the limit of {limits.seconds} seconds to read: "
            "send only the sheets that are needed.",
        )
    if b"MemoryError" in errors or b"memory allocation" in errors:
        return Refused(
            "too-much-memory",
            f"The file needs more than the limit of {limits.memory_bytes // MB:,} MB of memory "
            "to read: send only the sheets that are needed.",
        )
    return ChildProcessError(errors.decode(errors="replace")[-4000:])


def _exchange(connection: socket.socket, request: bytes) -> bytes:
    """The child's answer, which is blank or cut short if the child was stopped."""
    with suppress(ConnectionError, TimeoutError), connection.makefile("rb") as answer:
        connection.sendall(request)
        return answer.read()
    return b""


def run_in_child(reader: Callable[..., Result], *arguments: Any, limits: Limits = LIMITS) -> Result:
    """Call a module-level function there. Refused is raised here, whatever stopped it."""
    request = pickle.dumps(limits) + pickle.dumps((reader, arguments))
    started = time.monotonic()
    with tempfile.TemporaryFile() as errors, fork_server.new_child(errors) as connection:
        # The child stops itself at the limit. This is in case it never starts.
        connection.settimeout(limits.seconds + 10)
        answer = _exchange(connection, request)
        try:
            result: Result | Refused = pickle.loads(answer)
        except (EOFError, pickle.UnpicklingError):
            errors.seek(0)
            raise _failure(errors.read(), time.monotonic() - started, limits) from None
    if isinstance(result, Refused):
        raise result
    return result
