"""What a reviewer is told to see to, and the drafts and samples that go into an edition."""

import pytest

from accounts.access import NotNow
from funds import rounds
from reviews import compliance, queries, remedial
from reviews.checklists import opening_checklist, publishing_checklist
from tests.reports import files
from tests.world import SECOND, THIN, text

STEP = "Shorten the recovery period."


def still_to_do(lines):
    return " ".join(line.words for line in lines if not line.is_done)


def test_a_new_round_leads_with_the_funds_that_have_no_firm(world):
    day = world.round.rules.valuation_date.replace(year=2025)
    opened = rounds.open_round(world.reviewer, world.round.scheme, "Real", day, None)
    lines = opening_checklist(opened)
    assert "funds have no actuarial firm" in still_to_do(lines[:1])
    assert "carried over from an earlier valuation" in still_to_do(lines)
    client = world.client("reviewer")
    assert lines[0].link_words in text(client.get(opened.get_absolute_url()))
    assert {client.get(line.link).status_code for line in lines} == {200}


def test_publishing_warns_of_open_queries_and_unassessed_flags(world):
    world.round.entries.update(spending_power=None)
    world.file(world.own)
    queries.ask(world.reviewer, world.own, "", "Are the assets at market value?")
    world.move("close")
    world.decide_all()
    world.move("release")
    client = world.client("reviewer")
    page = text(client.get(world.round.url("transition", "publish")))
    assert "1 query is still open." in page
    assert "will be published as not assessed." in page
    assert {client.get(line.link).status_code for line in publishing_checklist(world.round)} == {
        200
    }
    assert "market value?" in text(client.get(world.round.url("round-queries")))
    world.move("publish")


def test_a_note_that_is_sent_twice_is_stored_once(world):
    for words in ("First.", "First.", "Second.", "Second."):
        world.client("reviewer").post(world.own.url("notes"), {"text": words})
    assert sorted(world.own.notes.values_list("text", flat=True)) == ["First.", "Second."]


def test_a_remedial_step_is_gads_own_draft_until_an_edition_recommends_it(world):
    world.file(world.own, assets=THIN)
    step = remedial.recommend(world.reviewer, world.own, STEP, None)
    discarded = remedial.recommend(world.reviewer, world.own, "Think again.", None)
    world.client("reviewer").post(discarded.get_absolute_url(), {"discard": ""})
    actuary = world.client("actuary")
    assert STEP in text(world.client("reviewer").get(world.own.get_absolute_url()))
    assert STEP not in text(actuary.get(world.own.get_absolute_url()))
    assert actuary.get(step.get_absolute_url()).status_code == 404
    with pytest.raises(NotNow, match="follow publication"):
        remedial.update(world.reviewer, step, "progress", "Too soon.")
    world.publish()
    assert STEP in text(actuary.get(world.own.get_absolute_url()))
    report = files.all_text("pdf", files.fetch(world.client("mhclg"), "/rounds/trial/report.pdf"))
    assert STEP in report
    assert "Think again." not in report
    with pytest.raises(NotNow, match="round is published"):
        remedial.discard(world.reviewer, step)


def test_each_firm_has_one_sample_with_the_whole_checklist(world):
    world.file(world.own)
    world.file(world.second)
    assert "1 firm has no sample fund" in still_to_do(publishing_checklist(world.round))
    client = world.client("reviewer")
    for entry in (world.own, world.second):
        client.post(world.round.url("compliance"), {"sample": entry.pk})
    assert "have not been checked" in still_to_do(publishing_checklist(world.round))
    findings = dict.fromkeys(compliance.REQUIREMENTS, (True, "12", ""))
    findings["fifty_fifty"] = (False, "14", "")
    compliance.record_findings(world.reviewer, world.second, findings, 0)
    assert "sample fund" not in still_to_do(publishing_checklist(world.round))
    world.publish()
    page = text(world.client("mhclg").get(world.round.url("compliance")))
    for words in (SECOND, "50:50 option take-up", "Not stated", "states that it complies"):
        assert words in page
    assert "Not checked" not in page.partition("50:50 option take-up")[2][:300]
