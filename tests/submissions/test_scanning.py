"""Against ClamAV's real daemon, which knows one harmless signature of our own."""

import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile

from submissions.findings import Refused
from submissions.scanning import scan
from submissions.services.documents import add_document
from tests.figures import full_return, long_file
from tests.servers import free_port, listening, wait_for
from tests.world import OWN

MARK = b"A harmless mark for the tests of Section 13"
MB = 1024 * 1024
SHIPPED = Path(__file__).parents[2] / "clamd.conf"


@pytest.fixture
def clamd(program, settings, tmp_path):
    @contextmanager
    def running(**changes):
        port = free_port()
        (tmp_path / "marks.ndb").write_text(f"Test.Mark:0:*:{MARK.hex()}\n")
        lines = SHIPPED.read_text().splitlines()
        options = dict(line.split() for line in lines if line and not line.startswith("#"))
        options |= {"TCPSocket": port, "DatabaseDirectory": tmp_path, **changes}
        file = tmp_path / "clamd.conf"
        file.write_text("".join(f"{name} {value}\n" for name, value in options.items()))
        with subprocess.Popen([program("clamd"), "--foreground", "--config-file", file]) as daemon:
            try:
                wait_for(lambda: listening(port))
                settings.CLAMD_ADDRESS = f"127.0.0.1:{port}"
                yield
            finally:
                daemon.kill()

    return running


def refusal_of(data):
    with pytest.raises(Refused) as refusal:
        scan(ContentFile(data))
    return refusal.value.finding("file").code


def test_where_there_is_a_scanner_no_file_is_kept_unscanned(world, clamd):
    clean = long_file({OWN: full_return()})
    with clamd():
        assert world.send(clean).submissions.get().fund_return.number("sab.assets") == 4253.8
        infected = world.send(clean + MARK)
        assert infected.findings[0].code == "virus"
        assert not infected.file
        with pytest.raises(ValidationError, match="virus scanner found"):
            add_document(world.actuary, world.own, "other", ContentFile(MARK, "d"))
    assert world.send(clean).findings[0].code == "not-scanned"


def test_the_shipped_configuration_scans_to_the_end_of_a_large_file(clamd):
    with clamd():
        assert refusal_of(bytes(30 * MB) + MARK) == "virus"


@pytest.mark.parametrize("limit", ["MaxFileSize", "MaxScanSize", "StreamMaxLength"])
def test_a_file_over_one_of_the_scanners_limits_is_refused_as_too_large(clamd, limit):
    with clamd(**{limit: "1M"}):
        assert refusal_of(bytes(20 * MB) + MARK) == "too-large-to-scan"
