"""The documents that support a return."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.base import File

from accounts.access import ACTUARY, require
from accounts.models import User
from funds.changes import editing
from funds.models import Entry
from submissions.findings import Refused
from submissions.models import Document
from submissions.reading.limits import DOCUMENT_BYTES, MB
from submissions.scanning import scan
from submissions.spec.fuller import DOCUMENTS
from submissions.storage import checksum, display_name

OPTIONAL = ("related_reports", "other")


def missing_documents(held: set[str]) -> list[str]:
    return [name for kind, name in DOCUMENTS.items() if kind not in (*held, *OPTIONAL)]


def add_document(user: User, entry: Entry, kind: str, file: File[bytes]) -> Document:
    require(user, ACTUARY)
    if entry.firm_id != user.organisation_id:
        raise PermissionDenied
    if not file.size:
        raise ValidationError("The file is empty: save it again, and choose it again.")
    if file.size > DOCUMENT_BYTES:
        raise ValidationError(
            f"The file is larger than the limit of {DOCUMENT_BYTES // MB} MB: split it."
        )
    try:
        scan(file)
    except Refused as refusal:
        raise ValidationError(refusal.message) from refusal
    digest = checksum(file.chunks())
    document = Document(
        entry=entry,
        kind=kind,
        name=display_name(file.name),
        size=file.size,
        checksum=digest,
        by=user,
    )
    # Stored before the round is held, since a large file takes a while.
    document.file.save("", file, save=False)
    try:
        with editing(entry.round_id):
            if held := entry.documents.filter(kind=kind, checksum=digest).first():
                return held
            document.save()
            summary = f"Added {document.name} as “{DOCUMENTS[kind]}” (SHA-256 {digest})."
            entry.record(user, "document-added", summary)
    finally:
        if not document.pk:
            document.file.delete(save=False)
    return document
