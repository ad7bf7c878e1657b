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


def files(*names):
    return [SimpleUploadedFile(name, name.encode()) for name in names]


def test_several_documents_of_several_kinds_are_sent_at_once(world):
    posted = {"funding_strategy": files("fss.pdf"), "other": files("a.pdf", "b.pdf")}
    page = text(world.client("actuary").post(world.own.url("documents"), posted, follow=True))
    assert "fss.pdf, a.pdf and b.pdf are stored." in page
    assert dict(Document.objects.values_list("name", "kind")) == {
        "fss.pdf": "funding_strategy",
        "a.pdf": "other",
        "b.pdf": "other",
    }


def test_a_refused_document_is_named_and_does_not_stop_the_others(world):
    posted = {"other": [SimpleUploadedFile("blank.pdf", b""), *files("good.pdf")]}
    page = text(world.client("actuary").post(world.own.url("documents"), posted))
    assert "blank.pdf was not stored. The file is empty" in page
    assert "good.pdf is stored." in page
    assert Document.objects.get().name == "good.pdf"


def test_sending_nothing_or_a_file_of_no_kind_is_refused(world):
    client, address = world.client("actuary"), world.own.url("documents")
    assert "Choose at least one file" in text(client.post(address, {"kind": ""}))
    assert "Say what kind" in text(client.post(address, {"file": files("a.pdf")}))
    assert world.client("reviewer").post(address, {"other": files("a.pdf")}).status_code == 403
    assert not Document.objects.exists()
