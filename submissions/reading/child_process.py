"""Running a reader in a child process, so that no file can exhaust the caller's memory or time."""

import gc
import os
import pickle
import resource
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from submissions.findings import Refused
from submissions.reading.limits import LIMITS, MB, Limits

Result = TypeVar("Result")

_START = (
    "import sys; sys.path.insert(0, sys.argv[1]); "
    "from submissions.reading.child_process import serve; serve(int(sys.argv[2]))"
)


def run_in_child(reader: Callable[..., Result], *arguments: Any, limits: Limits = LIMITS) -> Result:
    """Call a module-level function there. Refused is raised here, whatever stopped it."""
    root = Path(__file__).resolve().parents[2]
    command = [sys.executable, "-P", "-c", _START, str(root), str(limits.memory_bytes)]
    try:
        child = subprocess.run(
            command,
            input=pickle.dumps((reader, arguments)),
            # Each thread of numpy would take address space, which the child is short of.
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            capture_output=True,
            timeout=limits.seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise Refused(
            "too-slow",
            f"The file took longer than the limit of {limits.seconds} seconds to read: "
            "send only the sheets that are needed.",
        ) from None
    if b"MemoryError" in child.stderr or b"memory allocation" in child.stderr:
        raise Refused(
            "too-much-memory",
            f"The file needs more than the limit of {limits.memory_bytes // MB:,} MB of memory "
            "to read: send only the sheets that are needed.",
        )
    if child.returncode:
        raise ChildProcessError(child.stderr.decode(errors="replace")[-4000:])
    result: Result | Refused = pickle.loads(child.stdout)
    if isinstance(result, Refused):
        raise result
    return result


def serve(memory_bytes: int) -> None:
    # The process is short-lived, and collecting among millions of cells would double its time.
    gc.disable()
    # macOS refuses this limit, as does a process that is already under a lower one.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    reader, arguments = pickle.load(sys.stdin.buffer)
    try:
        result = reader(*arguments)
    except Refused as refusal:
        result = refusal
    pickle.dump(result, sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)
    sys.stdout.buffer.flush()
    # The parent is waiting, and nothing is gained by freeing each object in turn.
    os._exit(0)
