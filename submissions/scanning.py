"""Scanning a file with ClamAV, through clamd's INSTREAM command, where a site has it."""

import logging
import socket
import struct
from contextlib import suppress

from django.conf import settings
from django.core.files.base import File

from submissions.findings import Refused

log = logging.getLogger(__name__)

# What clamd says of a file over its `StreamMaxLength`, and of one over any other limit.
_OVER_A_LIMIT = (b"size limit exceeded", b"Heuristics.Limits.Exceeded")


def _send(file: File[bytes], clamd: socket.socket) -> None:
    clamd.sendall(b"nINSTREAM\n")
    # Each chunk follows its length, and a length of nil ends the stream.
    for chunk in file.chunks():
        if chunk:
            clamd.sendall(struct.pack("!I", len(chunk)) + chunk)
    clamd.sendall(struct.pack("!I", 0))


def _verdict(file: File[bytes]) -> bytes:
    host, _, port = settings.CLAMD_ADDRESS.partition(":")
    with socket.create_connection((host, int(port or 3310)), timeout=60) as clamd:
        # When a stream is too long, clamd says so and hangs up without reading the rest.
        with suppress(ConnectionError):
            _send(file, clamd)
        return clamd.makefile("rb").readline(1024).rstrip(b"\n")


def scan(file: File[bytes]) -> None:
    """A file that cannot be scanned is refused too."""
    if not settings.CLAMD_ADDRESS:
        return
    try:
        verdict = _verdict(file)
    except OSError:
        log.exception("The virus scanner cannot be reached")
        verdict = b""
    if any(words in verdict for words in _OVER_A_LIMIT):
        raise Refused(
            "too-large-to-scan",
            "The file is too large for the virus scanner: send a smaller one, or ask the site's "
            "administrator to raise the scanner's limits.",
        )
    if verdict.endswith(b" FOUND"):
        raise Refused("virus", "The virus scanner found something in the file: send a clean copy.")
    if not verdict.endswith(b" OK"):
        raise Refused(
            "not-scanned", "The file could not be scanned for viruses: send it again later."
        )
