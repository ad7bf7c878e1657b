"""Reading a file that is not kept."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.core.files.base import File

from submissions.findings import READER_FAILED, Refused
from submissions.reading.child_process import run_in_child
from submissions.reading.limits import LIMITS
from submissions.scanning import scan
from submissions.storage import display_name

Read = TypeVar("Read")


def read_without_keeping(reader: Callable[..., Read], file: File[bytes], *more: Any) -> Read:
    try:
        LIMITS.check_size(file.size)
        scan(file)
        return run_in_child(reader, b"".join(file.chunks()), display_name(file.name), *more)
    except Refused as refusal:
        raise ValidationError(refusal.message) from refusal
    except ChildProcessError as error:
        raise ValidationError(READER_FAILED.message) from error
