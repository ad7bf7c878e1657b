"""PDFs that must be refused by name, and damaged ones that must not bring the reader down."""

import io
import random
from dataclasses import replace

import pypdfium2
import pytest
from PIL import Image

from config.demo.sample_report import write_sample_report
from submissions.findings import Refused
from submissions.reading.child_process import run_in_child
from submissions.reading.limits import LIMITS
from submissions.reading.returns.files import read_returns
from tests.figures import EW, cases, expecting
from tests.world import OWN


@pytest.fixture(scope="module")
def report():
    return write_sample_report(OWN, cases("ew-2022")[0].fund_return, EW, pages=14)


def refusal_of(data, limits=LIMITS):
    reading = read_returns(data, "report.pdf", expecting(OWN), limits=limits)
    assert reading.funds == {}
    (finding,) = reading.findings
    return finding


def pages_of(data, indexes):
    document = pypdfium2.PdfDocument.new()
    document.import_pages(pypdfium2.PdfDocument(data), indexes)
    saved = io.BytesIO()
    document.save(saved)
    return saved.getvalue()


def test_a_figure_keeps_its_page_and_position(report):
    figure = read_returns(report, "report.pdf", expecting(OWN)).funds[OWN].get("local.assets")
    assert figure.value == 4253.8
    assert figure.place.page == 13
    page = pypdfium2.PdfDocument(report)[12]
    (width, height), box = page.get_size(), figure.place.box
    edges = box.left * width, (1 - box.bottom) * height, box.right * width, (1 - box.top) * height
    assert page.get_textpage().get_text_bounded(*edges).strip() == "£4,253.8m"


def test_a_scan_is_refused_as_a_scan():
    scan = io.BytesIO()
    Image.new("L", (600, 800), "white").save(scan, "PDF")
    assert "is a scan" in refusal_of(scan.getvalue()).message


def test_an_encrypted_pdf_is_refused_as_encrypted():
    key = b"<" + b"ab" * 32 + b">"
    locked = (
        b"%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
        b"2 0 obj<</Type/Pages/Kids[]/Count 0>>endobj\n"
        b"3 0 obj<</Filter/Standard/V 1/R 2/P -4/O" + key + b"/U" + key + b">>endobj\n"
        b"trailer<</Root 1 0 R/Encrypt 3 0 R/ID[<00><00>]>>\n%%EOF"
    )
    assert refusal_of(locked).code == "encrypted"


def test_a_pdf_with_too_many_pages_is_refused_with_the_limit(report):
    assert "500 pages" in refusal_of(pages_of(report, [0] * 501)).message


def test_a_pdf_that_is_too_large_is_refused_with_the_limit(report):
    assert "50 MB" in refusal_of(report + b" " * LIMITS.pdf_bytes).message


def test_a_reports_summary_tables_are_never_read_as_its_dashboard(report):
    reading = read_returns(pages_of(report, list(range(12))), "report.pdf", expecting(OWN))
    assert all(not each.figures for each in reading.funds.values())


def damaged(data, seed):
    draw, copy = random.Random(seed), bytearray(data)
    start = draw.randrange(8, len(copy))
    if seed % 3 == 0:
        del copy[start : start + draw.randrange(1, len(copy) // 2)]
    elif seed % 3 == 1:
        copy[start:start] = draw.randbytes(draw.randrange(1, 500))
    else:
        for _ in range(draw.randrange(1, 200)):
            copy[draw.randrange(8, len(copy))] = draw.randrange(256)
    return bytes(copy)


@pytest.mark.parametrize("seed", range(45))
def test_a_damaged_pdf_is_read_or_refused(report, seed):
    data = damaged(pages_of(report, [0, 12, 13]), seed)
    try:
        reading = run_in_child(
            read_returns, data, "report.pdf", expecting(OWN), limits=replace(LIMITS, seconds=30)
        )
    except Refused as refusal:
        pytest.fail(f"The reader had to be stopped: {refusal.message}")
    assert reading.funds or reading.findings
