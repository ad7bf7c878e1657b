"""What earlier releases stored opens whole, and so does a backup, on either kind of database."""

import json
import tarfile
from pathlib import Path

import pytest

from tests.site import Site

ROOT = Path(__file__).parents[2]
STORED = sorted(Path(__file__).parent.glob("*.tar.xz"))
EMBEDDED = {"DATABASE_URL": "", "REDIS_URL": ""}


@pytest.fixture(params=STORED, ids=lambda path: path.name)
def stored(request, tmp_path):
    with tarfile.open(request.param) as archive:
        archive.extractall(tmp_path, filter="data")
    return tmp_path


def succeeds(site, *arguments):
    done = site.run(*arguments, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    return done.stdout


def is_whole(site, stored):
    expected = json.loads((stored / "contents.json").read_text())
    found = json.loads(
        succeeds(site, "shell", "-v0", "-c", "from tests.stored.contents import show; show()")
    )
    assert all(expected.values())
    assert {kind: found[kind] for kind in expected} == expected


def test_there_is_a_stored_demonstration():
    assert STORED


def test_a_stored_site_migrates_whole(stored):
    succeeds(site := Site(stored / "data", EMBEDDED), "migrate")
    is_whole(site, stored)
    succeeds(site, "report", "practice-scotland", "--format", "json", "--output", stored / "report")


def test_a_stored_backup_restores_and_so_does_a_backup_of_that(stored):
    succeeds(site := Site(stored / "restored"), "restore", stored / "backup.zip")
    is_whole(site, stored)
    assert "not empty" in site.run("restore", stored / "backup.zip").stderr
    succeeds(site, "backup", stored / "again.zip")
    succeeds(site, "token", "reviewer")

    again = Site(stored / "again", EMBEDDED)
    (stored / "cut.zip").write_bytes((stored / "again.zip").read_bytes()[:-5000])
    assert "not a whole backup" in again.run("restore", stored / "cut.zip").stderr
    succeeds(again, "restore", stored / "again.zip")
    is_whole(again, stored)
