"""State that the first release kept in words or by position is in columns after migrating."""

import json
import sqlite3
import tarfile
from contextlib import closing
from pathlib import Path

import pytest

from tests.site import Site

WARNINGS = [
    {"severity": "warning", "code": "missing", "message": "First."},
    {"severity": "warning", "code": "unusual", "message": "Second."},
]


def add_a_rule_book(database):
    round_id, data = database.execute("SELECT round_id, data FROM funds_rulebookversion").fetchone()
    rules = json.loads(data)
    rules["best_estimate"]["discount_rate"]["value"] = 5.3
    rules["deficit_period"]["use"]["value"] = "off"
    database.execute(
        "INSERT INTO funds_rulebookversion (round_id, number, data, reason, made_at)"
        " VALUES (?, 2, ?, 'Later yields.', '2026-01-01')",
        [round_id, json.dumps(rules)],
    )


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("migrating")
    with tarfile.open(Path(__file__).with_name("0.1.tar.xz")) as archive:
        archive.extractall(folder, filter="data")
    with closing(sqlite3.connect(folder / "data/db.sqlite3", isolation_level=None)) as database:
        source = {"best_estimate_liabilities": "valuation 7 of the fund's members"}
        database.execute("UPDATE funds_entry SET sources = ? WHERE id = 1", [json.dumps(source)])
        database.execute("UPDATE funds_entry SET best_estimate_liabilities = 900 WHERE id = 1")
        add_a_rule_book(database)
        database.execute(
            "UPDATE submissions_submission SET finding_data = ?, explanations = ? WHERE id = 1",
            [json.dumps(WARNINGS), json.dumps(["On the first.", "On the second."])],
        )
        done = Site(folder / "data", {"DATABASE_URL": "", "REDIS_URL": ""}).run("migrate")
        assert done.returncode == 0, done.stderr
        yield lambda query: database.execute(query).fetchall()


def test_an_adopted_valuation_is_known_by_its_run(migrated):
    assert migrated("SELECT id, adopted_run_id FROM funds_entry WHERE adopted_run_id") == [(1, 7)]


def test_each_explanation_keeps_its_warning(migrated):
    rows = migrated(
        "SELECT warning_data, text FROM submissions_explanation WHERE submission_id = 1 ORDER BY id"
    )
    pairs = [(json.loads(warning)["message"], text) for warning, text in rows]
    assert pairs == [("First.", "On the first."), ("Second.", "On the second.")]


def test_drafts_and_editions_keep_their_numbers(migrated):
    editions = migrated("SELECT number, published, ordinal FROM reviews_edition ORDER BY id")
    assert editions == [(1, 1, 1), (1, 0, 1), (2, 1, 1)]


def test_earlier_adjustments_are_listed_and_hold_nothing_up(migrated):
    rows = migrated("SELECT kind, state, reason, alteration_data FROM reviews_adjustment")
    assert {state for _, state, _, _ in rows} == {"listed"}
    by_kind = {kind: (reason, json.loads(data)[0]["new"]) for kind, _, reason, data in rows}
    assert by_kind["adopted_valuation"] == ("valuation 7 of the fund's members", 900)
    assert by_kind["rules"] == ("Later yields.", 5.3)
    assert by_kind["measure_off"] == ("Later yields.", "off")
    assert "exemption" in by_kind
