"""Keeping the web server to one database connection for each of its threads.

The server ends a thread that lies idle. Django would leave that thread's connection open until
the garbage collector found it, and each new thread would add another.
"""

import threading
from typing import Any

_this_thread = threading.local()


class _Closer:
    """Only its thread refers to it, so it is deleted as soon as the thread ends."""

    def __init__(self, connection: Any) -> None:
        self.connection = connection

    def __del__(self) -> None:
        self.connection.close()


def close_with_its_thread(connection: Any, **_: Any) -> None:
    _this_thread.closer = _Closer(connection.connection)
