"""Keeping uploaded files, and handing files back."""

import hashlib
import io
import uuid
from collections.abc import Iterable
from pathlib import PureWindowsPath
from typing import IO, Any

from django.core.files.uploadhandler import TemporaryFileUploadHandler
from django.db.models import Model
from django.http import FileResponse

from submissions.reading.cells import clean
from submissions.reading.limits import DOCUMENT_BYTES

LONGEST_NAME = 200


class BoundedUploadHandler(TemporaryFileUploadHandler):
    """Counts a file past every limit but stops storing it, so the refusal can name the cause."""

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        if start <= DOCUMENT_BYTES:
            super().receive_data_chunk(raw_data, start)


def stored_name(record: Model, filename: str) -> str:
    """The sender's name for a file is never part of a path."""
    return f"{record._meta.model_name}s/{uuid.uuid4().hex}"


def display_name(filename: str | None) -> str:
    return " ".join(clean(PureWindowsPath(filename or "").name).split())[-LONGEST_NAME:] or "file"


def checksum(chunks: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    for chunk in chunks:
        digest.update(chunk)
    return digest.hexdigest()


def attachment(content: bytes | IO[Any], name: str) -> FileResponse:
    """Always a download, so that a browser never renders what a user sent."""
    file = io.BytesIO(content) if isinstance(content, bytes) else content
    return FileResponse(file, as_attachment=True, filename=name)
