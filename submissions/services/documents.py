"""The documents that support a return."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.base import ContentFile, File

from accounts.access import ACTUARY, require
from accounts.models import User
from core.checksums import checksum
from funds.changes import editing
from funds.models import Entry
from submissions.findings import Refused
from submissions.models import Document, Upload
from submissions.reading.excerpts import file_within
from submissions.reading.limits import DOCUMENT_BYTES, MB
from submissions.scanning import scan
from submissions.spec.fuller import DOCUMENTS
from submissions.storage import display_name

VALUATION_REPORT = "valuation_report"
OPTIONAL = ("related_reports", "other")


def missing_documents(held: set[str]) -> list[str]:
    return [name for kind, name in DOCUMENTS.items() if kind not in (*held, *OPTIONAL)]


def _save(document: Document) -> None:
    document.save()
    kind = DOCUMENTS[document.kind]
    summary = f"Added {document.name} as “{kind}” (SHA-256 {document.checksum})."
    document.entry.record(document.by, "document-added", summary)


def file_report(entry: Entry, upload: Upload, name: str) -> None:
    """File a PDF that was read as the fund's valuation report. The caller has locked the round."""
    data = file_within(upload.contents(), name)
    digest = checksum([data])
    if entry.documents.filter(kind=VALUATION_REPORT, checksum=digest).exists():
        return
    document = Document(
        entry=entry,
        kind=VALUATION_REPORT,
        name=display_name(name),
        size=len(data),
        checksum=digest,
        by=upload.by,
    )
    document.file.save("", ContentFile(data), save=False)
    _save(document)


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
    # Stored before the round is locked, since a large file takes a while.
    document.file.save("", file, save=False)
    try:
        with editing(entry.round_id):
            already_stored = entry.documents.filter(kind=kind, checksum=digest).first()
            if already_stored:
                return already_stored
            _save(document)
    finally:
        if not document.pk:
            document.file.delete(save=False)
    return document
