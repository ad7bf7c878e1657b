import hashlib

from django.core.files.uploadedfile import SimpleUploadedFile

from submissions.models import Document
from tests.world import body, text


def test_a_document_is_stored_once_with_its_checksum_and_leaves_the_checklist(world):
    client, address = world.client("actuary"), world.own.url("documents")
    assert text(client.get(address)).count(">Missing<") == 4
    for _ in range(2):
        client.post(
            address, {"kind": "valuation_report", "file": SimpleUploadedFile("r.html", b"<script>")}
        )
    document = Document.objects.get()
    assert document.checksum == hashlib.sha256(b"<script>").hexdigest()
    assert text(client.get(address)).count(">Missing<") == 3
    download = world.client("reviewer").get(f"/documents/{document.pk}/")
    assert body(download) == b"<script>"
    assert download["Content-Disposition"] == 'attachment; filename="r.html"'


def test_an_empty_or_oversized_document_is_refused(world, monkeypatch):
    monkeypatch.setattr("submissions.services.documents.DOCUMENT_BYTES", 2**20)
    for data, words in ((b"", "is empty"), (b"0" * (2**20 + 1), "limit of 1 MB")):
        page = world.client("actuary").post(
            world.own.url("documents"), {"kind": "other", "file": SimpleUploadedFile("r", data)}
        )
        assert words in text(page)
    assert not Document.objects.exists()
