"""A fund's results across rounds, and a round's across its editions."""

from dataclasses import replace

import pytest

from funds import rounds
from reviews import remedial
from reviews.history import changes_between, last_round, movement_since, results_of
from tests.world import OWN, RIVAL, SECOND, THIN, UNDERFUNDED, text


@pytest.fixture
def later(world):
    """The round after a published one. Each fund's deficit period has moved its own way."""
    world.file(world.own, assets=UNDERFUNDED, rate=15)
    world.file(world.second, assets=THIN)
    world.file(world.rival)
    remedial.recommend(world.reviewer, world.own, "Shorten the recovery period.", None)
    world.publish()
    day = world.round.rules.valuation_date.replace(year=2025)
    world.round = rounds.open_round(world.reviewer, world.round, "Later", day, None)
    for name in ("own", "second", "rival"):
        setattr(world, name, world.round.entries.get(fund=getattr(world, name).fund))
    world.file(world.own, assets=THIN)
    world.file(world.second)
    world.file(world.rival, assets=THIN)
    return world


def test_a_round_lists_its_new_continuing_and_cleared_flags(later):
    movement = movement_since(last_round(later.round).funds, later.snapshot())
    funds = {
        group: [change.fund.name for change in changes if change.measure == "deficit_period"]
        for group, changes in movement.groups
    }
    assert funds == {"New": [RIVAL], "Continuing": [OWN], "Cleared": [SECOND], "Not assessed": []}
    assert RIVAL in text(later.client("reviewer").get(later.round.url("round-changes")))
    page = text(later.client("actuary").get(later.round.url("round-changes")))
    assert OWN in page
    assert RIVAL not in page


def test_a_flag_with_no_result_this_time_is_counted_apart_from_those_that_cleared(later):
    snapshot = later.snapshot()
    (fund,) = (each for each in snapshot.funds if each.name == SECOND)
    without = replace(fund, verdicts={})
    movement = movement_since(last_round(later.round).funds, replace(snapshot, funds=[without]))
    assert "deficit_period" in [change.measure for change in movement.not_assessed]
    assert not movement.cleared


def test_the_last_published_result_stands_beside_a_measure(later):
    was = last_round(later.round).verdict(later.own.fund.slug, "required_return").shown
    assert was != later.verdict(later.own, "required_return").shown
    for page in (
        later.own.get_absolute_url(),
        later.own.url("decide-fund"),
        later.own.url("measure", "required_return"),
    ):
        assert was.amount in text(later.client("reviewer").get(page)), page
    table = text(later.client("reviewer").get(later.round.url("cost-efficiency")))
    assert f"2022: {was.figure.removesuffix('%')}, amber" in table
    query = {"fund": later.own.fund.slug, "measure": "deficit_period"}
    (row,) = later.api("actuary").get("/api/v1/rounds/later/flags/", query).json()["results"]
    assert row["last_round"]["flag"] == "red"


def test_a_funds_rounds_show_what_was_recommended_and_what_came_of_it(later):
    step = later.own.fund.entries.get(round__slug="trial").remedial_steps.get()
    remedial.update(later.actuary, step, "response", "It is now 15 years.")
    page = text(later.client("actuary").get(later.own.url("fund-rounds")))
    for words in ("Trial round", "Later", "Shorten the recovery period.", "It is now 15 years."):
        assert words in page


def test_an_edition_shows_what_changed_since_the_one_before(world):
    world.file(world.own, assets=UNDERFUNDED, rate=15)
    world.file(world.second)
    world.publish()
    world.move("correct", "reopen")
    world.file(world.own, assets=THIN)
    world.publish()
    second, first = world.round.editions.filter(published=True)
    changes = changes_between(results_of(first), results_of(second))
    moved = {(each.fund.name, each.measure): each for each in changes}
    period = moved[OWN, "deficit_period"]
    assert (period.before.flag, period.after.flag) == ("red", "amber")
    assert (SECOND, "deficit_period") not in moved
    page = text(world.client("mhclg").get(world.round.url("round-changes")))
    assert "Edition 1" in page
    assert period.after.shown.amount in page
