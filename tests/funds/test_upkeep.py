"""Renaming, merging and retiring funds, and undoing an import."""

from datetime import date

import pytest
from django.core.files.base import ContentFile

from funds import rounds
from funds.models import Fund
from reviews.history import last_round
from submissions.services import imports
from tests.figures import as_csv, full_return, long_file
from tests.world import OWN, RIVAL, SECOND, THIN, text


def change(world, entry, **fields):
    return world.client("reviewer").post(f"/register/{entry.fund_id}/", fields)


def open_the_next(world):
    world.round = rounds.open_round(world.reviewer, world.round, "Next", date(2025, 3, 31), None)
    return {entry.fund.name: entry for entry in world.round.entries.all()}


def test_a_renamed_fund_keeps_its_history_and_its_old_name_is_still_read(world):
    world.file(world.own, assets=THIN)
    world.publish()
    change(world, world.own, rename="", name="Fenland Pension Fund")
    entry = open_the_next(world)["Fenland Pension Fund"]
    assert world.send(long_file({OWN: full_return()})).submissions.get().entry == entry
    assert last_round(world.round).verdict(entry.fund.slug, "deficit_period").flag == "amber"
    assert f"As {OWN}" in text(world.client("reviewer").get(entry.url("fund-rounds")))


@pytest.mark.parametrize(("name", "why"), [("— ?", "a letter or a digit"), (RIVAL, "taken for")])
def test_a_name_must_have_a_letter_and_be_no_other_funds(world, name, why):
    assert why in text(change(world, world.own, rename="", name=name))
    assert Fund.objects.filter(name=OWN).exists()


def test_a_merged_funds_history_and_name_pass_to_its_successor(world):
    world.file(world.own, assets=THIN)
    world.file(world.second)
    world.publish()
    change(world, world.own, retire="", successor=world.second.fund_id)
    change(world, world.rival, retire="")
    entries = open_the_next(world)
    assert list(entries) == [SECOND]
    assert world.round.directory().find(OWN) == SECOND
    history = text(world.client("actuary").get(entries[SECOND].url("fund-rounds")))
    assert f"As {OWN}" in history


def imported(world, rows):
    kept = imports.start(
        world.reviewer, world.round, "reference", ContentFile(as_csv(rows), "r.csv")
    )
    plan = imports.plan_import(kept)
    if not plan.blocked:
        imports.apply(world.reviewer, kept, plan, plan.stamp, add_funds=True)
    return kept, plan


def undo(world, kept):
    return world.client("reviewer").post(kept.get_absolute_url(), {"undo": ""})


def test_undoing_an_import_removes_its_junk_from_later_rounds_and_keeps_later_changes(world):
    before = world.own.spending_power
    rows = [["fund", "spending_power"], [OWN, 500], [SECOND, 600], ["Notes overleaf", 100]]
    kept, _ = imported(world, rows)
    rounds.change_reference(world.reviewer, world.second, {"spending_power": 650}, "typed", None)
    assert "Notes overleaf" in open_the_next(world)
    assert undo(world, kept).status_code == 302
    for entry in (world.own, world.second):
        entry.refresh_from_db()
    assert (world.own.spending_power, world.second.spending_power) == (before, 650)
    assert not Fund.objects.filter(name="Notes overleaf").exists()
    assert undo(world, kept).status_code == 409


def test_an_import_whose_fund_has_filed_is_not_half_undone(world):
    rows = [["fund", "spending_power", "firm"], [OWN, 500, "Ashgrove Actuaries"]]
    kept, _ = imported(world, [*rows, ["Elm Pension Fund", 100, "Ashgrove Actuaries"]])
    world.file(world.round.entries.get(fund__name="Elm Pension Fund"))
    assert undo(world, kept).status_code == 409
    world.own.refresh_from_db()
    assert world.own.spending_power == 500


def test_a_reference_file_cannot_add_a_name_with_no_letter(world):
    _, plan = imported(world, [["fund", "spending_power"], ["—", 100]])
    assert plan.blocked
    assert "no letter or digit" in plan.findings[0].message
