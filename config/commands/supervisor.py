"""Running the site's processes as one: they stop together, and one that dies restarts."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress

from core.words import counted

_SECONDS_TO_STOP = 8
# The wait before a restart doubles up to this. A part that has run for so long starts afresh.
_LONGEST_WAIT = 60
# Each child holds the reading end of a pipe from here. If this process is killed outright the
# pipe closes, and the child stops itself and does not linger on the port or the queue.
_CHILD = """
import os, runpy, signal, sys, threading
def stop_with_parent():
    os.read(0, 1)
    os.killpg(0, signal.SIGKILL)
threading.Thread(target=stop_with_parent, daemon=True).start()
del sys.argv[0]
runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
"""


def _answers(address: tuple[str, int]) -> bool:
    with suppress(OSError), socket.create_connection(address, timeout=2) as connection:
        connection.sendall(b"GET /health/ HTTP/1.0\r\n\r\n")
        return connection.recv(4) == b"HTTP"
    return False


def _stop(children: list[subprocess.Popen[bytes]]) -> None:
    for child in children:
        child.terminate()
    for child in children:
        with suppress(subprocess.TimeoutExpired):
            child.wait(_SECONDS_TO_STOP)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)


class _Part:
    def __init__(self, name: str, module: list[str]) -> None:
        self.name = name
        self.module = module
        self.seconds_to_wait = 1
        self.restart_at: float | None = None
        self._start()

    def _start(self) -> None:
        # Celery warns at length when it is run as root, as it is in most containers.
        environment = os.environ | {"C_FORCE_ROOT": "1", "PYTHONWARNINGS": "ignore"}
        self.started_at = time.monotonic()
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD, *self.module],
            stdin=subprocess.PIPE,
            env=environment,
            start_new_session=True,
        )

    @property
    def has_stopped(self) -> bool:
        return self.process.poll() is not None

    def keep_running(self) -> None:
        now = time.monotonic()
        if self.restart_at is None and self.has_stopped:
            # Any processes that it started must go too.
            _stop([self.process])
            if now - self.started_at > _LONGEST_WAIT:
                self.seconds_to_wait = 1
            wait = counted(self.seconds_to_wait, "second")
            print(
                f"section13: the {self.name} process stopped. It restarts in {wait}.",
                file=sys.stderr,
            )
            self.restart_at = now + self.seconds_to_wait
            self.seconds_to_wait = min(2 * self.seconds_to_wait, _LONGEST_WAIT)
        elif self.restart_at is not None and now >= self.restart_at:
            self.restart_at = None
            self._start()


def supervise(modules: dict[str, list[str]], address: tuple[str, int], banner: str) -> int:
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    parts = [_Part(name, module) for name, module in modules.items()]
    is_up = False
    try:
        while not stopping.wait(0.2):
            if is_up:
                for part in parts:
                    part.keep_running()
            elif any(part.has_stopped for part in parts):
                print("section13: a part of the site could not start.", file=sys.stderr)
                return 1
            elif _answers(address):
                is_up = True
                print(banner, flush=True)
        return 0
    finally:
        _stop([part.process for part in parts if part.restart_at is None])
