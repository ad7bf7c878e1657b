"""Running the site's processes as one: they start together and stop together."""

import os
import signal
import socket
import subprocess
import sys
import threading
from contextlib import suppress

_SECONDS_TO_STOP = 8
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
        connection.sendall(b"GET /static/section13.css HTTP/1.0\r\n\r\n")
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


def supervise(modules: list[list[str]], address: tuple[str, int], banner: str) -> int:
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    # Celery warns at length when it is run as root, as it is in most containers.
    environment = os.environ | {"C_FORCE_ROOT": "1", "PYTHONWARNINGS": "ignore"}
    children = [
        subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD, *module],
            stdin=subprocess.PIPE,
            env=environment,
            start_new_session=True,
        )
        for module in modules
    ]
    announced = False
    try:
        while not stopping.wait(0.2):
            if any(child.poll() is not None for child in children):
                print(
                    "section13: a part of the site stopped, so the rest will too.", file=sys.stderr
                )
                return 1
            if not announced and _answers(address):
                announced = True
                print(banner, flush=True)
        return 0
    finally:
        _stop(children)
