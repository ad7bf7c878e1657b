"""Naming and keeping uploaded files."""

import uuid
from pathlib import PureWindowsPath

from django.core.files.uploadhandler import TemporaryFileUploadHandler
from django.db.models import Model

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
    """The sender's name for a file, without its folders. A long one keeps its end."""
    name = clean(PureWindowsPath(filename or "").name)
    single_spaced = " ".join(name.split())
    return single_spaced[-LONGEST_NAME:] or "file"


def is_file_store_error(error: Exception) -> bool:
    """Told by its module, so that a site with no bucket never loads the S3 library."""
    return type(error).__module__.partition(".")[0] in ("boto3", "botocore")
