"""Through the child process, under its real 1 GB cap."""

import io
import os
import signal
import time
from dataclasses import replace
from zipfile import ZipFile

import pytest

from submissions.findings import Refused
from submissions.reading.child_process import run_in_child
from submissions.reading.limits import LIMITS, MB
from submissions.reading.returns.files import read_returns
from tests.figures import CASES, expecting
from tests.submissions.files import xlsx, zipped

WORKBOOK = (CASES / "intake" / "dashboard.xlsx").read_bytes()
MANIFEST = "META-INF/manifest.xml"


def _bomb():
    buffer = io.BytesIO()
    with (
        ZipFile(buffer, "w", 8, compresslevel=1) as archive,
        archive.open("a.csv", "w") as file,
    ):
        for _ in range(251):
            file.write(b"0" * MB)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"", "empty"),
        (lambda: WORKBOOK[:3000], "damaged"),
        (lambda: (CASES / "intake" / "percent-formatted.xls").read_bytes()[:2000], "damaged"),
        (lambda: (CASES / "intake" / "password-protected.xlsx").read_bytes(), "password"),
        (lambda: b"%PDF-1.7\n", "damaged"),
        (lambda: zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}), "XLSB"),
        (lambda: zipped({"[Content_Types].xml": "", "ppt/slide.xml": ""}), "not a workbook"),
        (lambda: zipped({MANIFEST: "opendocument.text"}), "not a spreadsheet"),
        (lambda: zipped({MANIFEST: "opendocument.spreadsheet encryption-data"}), "password"),
        (lambda: b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le"), "save it as DOCX"),
        (lambda: zipped({"__MACOSX/a.csv": "x", ".DS_Store": "x"}), "empty"),
        (lambda: b"\x89PNG\r\n\x1a\n", "picture"),
        (lambda: b"Dear GAD,\nPlease find attached.", "No figures"),
        (lambda: b"0" * (25 * MB + 1), "25 MB"),
        (_bomb, "250 MB"),
        (lambda: (b"1," * 99 + b"1\n") * 50_001, "5,000,000 filled cells"),
        (lambda: zipped({f"{n}.csv": b"x" for n in range(201)}), "200 files"),
    ],
)
def test_the_refusal_names_the_cause(make, words):
    reading = run_in_child(read_returns, make(), "file.xlsx", expecting(chosen="Alder"))
    assert not reading.funds
    assert [words in finding.message for finding in reading.findings] == [True]


def test_a_stray_cell_far_from_the_data_costs_no_memory():
    data = xlsx(
        {"A": [["local.assets", 100]]}, lambda book: book["A"].cell(1_048_576, 16_384, "stray")
    )
    reading = run_in_child(
        read_returns,
        data,
        "a.xlsx",
        expecting(chosen="Alder"),
        limits=replace(LIMITS, memory_bytes=200 * MB),
    )
    assert reading.funds["Alder"].number("local.assets") == 100


def test_a_reader_that_outgrows_its_memory_or_time_is_refused():
    with pytest.raises(Refused, match="1,024 MB of memory"):
        run_in_child(bytearray, 2000 * MB)
    with pytest.raises(Refused, match="limit of 1 seconds"):
        run_in_child(time.sleep, 600, limits=replace(LIMITS, seconds=1))


def test_each_file_has_a_child_of_its_own_even_after_the_fork_server_is_killed():
    assert run_in_child(os.getpid) != run_in_child(os.getpid)
    server = run_in_child(os.getppid)
    os.kill(server, signal.SIGKILL)
    os.waitpid(server, 0)
    assert run_in_child(os.getppid) != server


def test_a_child_starts_with_the_readers_loaded():
    loaded = run_in_child(eval, "set(__import__('sys').modules)")
    assert {"submissions.reading.formats.pdf", "scipy.optimize"} <= loaded


def test_a_reader_that_fails_gives_its_traceback():
    with pytest.raises(ChildProcessError, match="ValueError"):
        run_in_child(float, "no figure")
