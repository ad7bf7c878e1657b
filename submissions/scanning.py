"""Scanning a file with ClamAV, through clamd's INSTREAM command, where a site has it."""

import logging
import socket
import struct

from django.conf import settings
from django.core.files.base import File

from submissions.findings import Refused

log = logging.getLogger(__name__)


def _verdict(file: File[bytes]) -> bytes:
    host, _, port = settings.CLAMD_ADDRESS.partition(":")
    with socket.create_connection((host, int(port or 3310)), timeout=60) as clamd:
        clamd.sendall(b"zINSTREAM\0")
        # Each chunk follows its length, and a length of nil ends the stream.
        for chunk in file.chunks():
            if chunk:
                clamd.sendall(struct.pack("!I", len(chunk)) + chunk)
        clamd.sendall(struct.pack("!I", 0))
        return clamd.makefile("rb").read(1024).rstrip(b"\0\n")


def scan(file: File[bytes]) -> None:
    """A file that cannot be scanned is refused too."""
    if not settings.CLAMD_ADDRESS:
        return
    try:
        verdict = _verdict(file)
    except OSError:
        log.exception("The virus scanner cannot be reached")
        verdict = b""
    if verdict.endswith(b" FOUND"):
        raise Refused("virus", "The virus scanner found something in the file: send a clean copy.")
    if not verdict.endswith(b" OK"):
        raise Refused(
            "not-scanned", "The file could not be scanned for viruses: send it again later."
        )
