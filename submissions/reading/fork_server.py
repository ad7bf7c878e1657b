"""A process that has loaded the readers, and forks a new child for each file.

Loading them takes far longer than reading most files. The server never sees a user's file, so no
child can learn what another was given. The fork server of `multiprocessing` would not do, since
its children run the caller's main module again.
"""

import gc
import os
import pickle
import resource
import signal
import socket
import subprocess
import sys
import threading
import traceback
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import IO

from submissions.findings import Refused

_START = (
    "import sys; sys.path.insert(0, sys.argv[1]); "
    "from submissions.reading.fork_server import serve; serve()"
)
_one_caller_at_a_time = threading.Lock()


@cache
def _server_of(process_id: int) -> tuple[subprocess.Popen[bytes], socket.socket]:
    """The server and the socket to it. It ends when that closes, as it does if the caller dies."""
    ours, theirs = socket.socketpair()
    with theirs:
        server = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, str(Path(__file__).resolve().parents[2])],
            stdin=theirs.fileno(),
            stdout=subprocess.DEVNULL,
            # Each thread of numpy would take address space, which a child is short of.
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    return server, ours


def new_child(errors: IO[bytes]) -> socket.socket:
    """A connection to a new child, whose standard error goes to the file."""
    ours, theirs = socket.socketpair()
    with theirs, _one_caller_at_a_time:
        server, requests = _server_of(os.getpid())
        if server.poll() is not None:
            requests.close()
            _server_of.cache_clear()
            server, requests = _server_of(os.getpid())
        socket.send_fds(requests, [b"."], [theirs.fileno(), errors.fileno()])
    return ours


def _limit_memory(allowance: int) -> None:
    """The allowance is on top of the loaded readers, which every child shares."""
    # macOS has no such limit, and a process that is already under a lower one refuses it.
    with suppress(ValueError, OSError):
        pages_in_use = int(Path("/proc/self/statm").read_text().split()[0])
        limit = pages_in_use * resource.getpagesize() + allowance
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def _answer(connection: socket.socket) -> None:
    request = connection.makefile("rb")
    limits = pickle.load(request)
    # With no handler, the alarm ends the process even while it is inside a compiled library.
    signal.setitimer(signal.ITIMER_REAL, limits.seconds)
    _limit_memory(limits.memory_bytes)
    reader, arguments = pickle.load(request)
    try:
        result = reader(*arguments)
    except Refused as refusal:
        result = refusal
    with connection.makefile("wb") as answer:
        pickle.dump(result, answer, pickle.HIGHEST_PROTOCOL)


def _be_a_child(connection: socket.socket, errors: int) -> None:
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        os.dup2(errors, sys.stderr.fileno())
        # Other callers' connections arrive on standard input.
        os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
        _answer(connection)
    except BaseException:
        traceback.print_exc()
    finally:
        # The caller is waiting, and nothing is gained by freeing each object in turn.
        os._exit(0)


def serve() -> None:
    # A child is short-lived, and collecting among millions of cells would double its time.
    gc.disable()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The system then clears away each child that has ended.
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    # It must start no thread, since a process with threads cannot safely fork.
    from submissions.reading.rehearsal import rehearse

    rehearse()
    requests = socket.socket(fileno=sys.stdin.fileno())
    while True:
        message, descriptors, _, _ = socket.recv_fds(requests, 1, 2)
        if not message:
            return
        connection, errors = descriptors
        if os.fork() == 0:
            _be_a_child(socket.socket(fileno=connection), errors)
        os.close(connection)
        os.close(errors)
