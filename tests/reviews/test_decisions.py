"""Deciding flags, and how a decision lapses when its result changes."""

import pytest
from django.core.exceptions import ValidationError

from accounts.access import NotNow
from funds import rounds
from metrics.models import Result
from metrics.tasks import requeue_stale
from reviews.decisions import approve_greens, decide
from reviews.lapses import lapse_of
from reviews.models import Decision
from tests.figures import full_return, long_file
from tests.world import OWN, THIN, UNDERFUNDED, text


@pytest.fixture
def amber(world):
    world.file(world.own, assets=THIN)
    result = world.result(world.own, "deficit_period")
    assert result.flag == "amber"
    return result


def state_flag_and_lapse(world, measure="deficit_period"):
    verdict = world.verdict(world.own, measure)
    return verdict.state, verdict.flag, verdict.lapsed


def change_reference(world, entry, **values):
    entry.refresh_from_db()
    rounds.change_reference(world.reviewer, entry, values, "a test", entry.stamp)


def test_one_reviewer_approves_an_unchanged_green_and_nothing_else(world, amber):
    decide(world.reviewer, world.result(world.own, "open_fund"), "approve")
    assert state_flag_and_lapse(world, "open_fund") == ("approved", "green", False)
    with pytest.raises(NotNow, match="Only an unchanged green"):
        decide(world.reviewer, amber, "approve")
    with pytest.raises(NotNow):
        approve_greens(world.reviewer, world.round, [amber.pk])


def test_a_change_of_colour_needs_a_reason_and_a_different_reviewer(world, amber):
    with pytest.raises(ValidationError, match="Give the reason"):
        decide(world.reviewer, amber, "propose", flag="white", reason=" ")
    decide(world.reviewer, amber, "propose", flag="white", reason="Rates have since risen.")
    assert state_flag_and_lapse(world) == ("proposed", "amber", False)
    for action in ("approve", "reject"):
        with pytest.raises(NotNow, match="a different reviewer"):
            decide(world.reviewer, amber, action, reason="Mine.")
    assert "Rates have since risen" not in text(world.client("actuary").get(world.own.url("fund")))
    decide(world.reviewer2, amber, "approve")
    assert state_flag_and_lapse(world) == ("approved", "white", False)
    page = text(world.client("actuary").get(world.own.url("fund")))
    assert "Rates have since risen" in page
    assert "Initially amber" in page


@pytest.mark.parametrize(("who", "action"), [("reviewer2", "reject"), ("reviewer", "withdraw")])
def test_a_proposal_that_falls_leaves_what_was_approved_before(world, amber, who, action):
    world.settle(amber, "white")
    decide(world.reviewer, amber, "propose", flag="green", reason="On reflection.")
    decide(world.people[who], amber, action, reason="No.")
    assert state_flag_and_lapse(world) == ("approved", "white", False)


def test_a_waiting_proposal_is_not_replaced_or_dropped_without_account(world, amber):
    decide(world.reviewer, amber, "propose", flag="white", reason="Paid since.")
    with pytest.raises(NotNow, match="already waiting"):
        decide(world.reviewer2, amber, "propose", flag="red", reason="Worse.")
    with pytest.raises(NotNow, match="Only the reviewer who made"):
        decide(world.reviewer2, amber, "withdraw")
    with pytest.raises(ValidationError, match="reason for rejecting"):
        decide(world.reviewer2, amber, "reject")
    assert state_flag_and_lapse(world) == ("proposed", "amber", False)


def test_a_proposed_measure_and_one_that_does_not_apply_need_no_decision(world):
    world.file(world.own, assets=5000)
    assert state_flag_and_lapse(world, "surplus_retention") == ("", "green", False)
    with pytest.raises(NotNow, match="no flag to decide"):
        decide(world.reviewer, world.result(world.own, "surplus_retention"), "approve")


CHANGES = {
    "Signed return": lambda world: world.file(world.own, assets=THIN - 10),
    "GAD's best estimate employer cost": lambda world: change_reference(
        world, world.own, best_estimate_employer_cost=17
    ),
    "Rule book: Best estimate basis: Earnings growth": lambda world: rounds.change_rules(
        world.reviewer,
        world.round,
        world.round.rules.changed({"best_estimate.earnings_growth": 4}),
        "Later data.",
        1,
    ),
}


@pytest.mark.parametrize("what", CHANGES)
def test_a_changed_result_loses_its_approval_and_an_unchanged_one_keeps_it(world, amber, what):
    world.decide_all()
    CHANGES[what](world)
    assert state_flag_and_lapse(world) == ("open", "amber", True)
    assert state_flag_and_lapse(world, "non_statutory") == ("approved", "green", False)
    assert lapse_of(world.result(world.own, "deficit_period")).moves[0].what == what
    assert "The approval lapsed" in text(
        world.client("reviewer").get(world.own.url("measure", "deficit_period"))
    )


def test_another_fund_moving_the_ranks_lapses_only_the_flag_that_rests_on_them(world, amber):
    world.decide_all()
    world.file(world.rival)
    assert state_flag_and_lapse(world, "sab_funding_level") == ("open", "amber", True)
    assert lapse_of(world.result(world.own, "sab_funding_level")).moves == [
        ("Rank among the funds", "1", "2")
    ]
    assert world.verdict(world.own, "required_return").state == "approved"
    assert world.result(world.own, "required_return").rank == 2


def test_an_unsigned_version_changes_no_result_or_rank(world, amber):
    before = list(Result.objects.values())
    world.upload(world.own, assets=UNDERFUNDED)
    world.upload(world.rival)
    assert list(Result.objects.values()) == before


def test_each_result_records_what_made_it(world, amber):
    change_reference(world, world.own, spending_power=500)
    made = world.result(world.own, "asset_shock").assessment
    assert made.submission.number == 1
    assert made.reference["spending_power"] == 500
    assert made.rule_book.number == 1


def test_the_sweep_finishes_an_assessment_whose_message_was_lost(world, amber, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("metrics.tasks.assess_round.delay", lambda pk: None)
        change_reference(world, world.own, open=False)
    assert world.verdict(world.own, "open_fund").flag == "green"
    requeue_stale()
    assert world.verdict(world.own, "open_fund").flag == "red"


def test_a_stale_page_is_refused_and_shows_what_was_typed(world, amber):
    form = {"action": "propose", "flag": "white", "reason": "My own words.", "seen": 0}
    world.client("reviewer").post(f"/flags/{amber.pk}/", form)
    decide(world.reviewer, amber, "withdraw")
    page = world.client("reviewer2").post(f"/flags/{amber.pk}/", form)
    assert page.status_code == 409
    assert "My own words." in text(page)
    green = world.result(world.own, "employer_default")
    world.file(world.own, assets=THIN - 10)
    second = world.client("reviewer2")
    assert second.post(f"/flags/{amber.pk}/", form | {"seen": 2}).status_code == 409
    assert second.post("/rounds/trial/queue/greens/", {"greens": green.pk}).status_code == 409
    assert Decision.objects.count() == 2


def test_a_red_with_no_number_lapses_when_the_figures_behind_it_move(world):
    world.file(world.own, assets=UNDERFUNDED)
    change_reference(world, world.own, best_estimate_liabilities=9000)
    world.settle(world.result(world.own, "deficit_period"), "white")
    change_reference(world, world.own, spending_power=500)
    assert state_flag_and_lapse(world) == ("approved", "white", False)
    change_reference(world, world.own, best_estimate_liabilities=12_000)
    assert state_flag_and_lapse(world) == ("open", "red", True)
    assert world.result(world.own, "deficit_period").value is None


def test_a_revised_reconciliation_lapses_when_the_end_point_moves_again(world):
    def file(year):
        figures = full_return() | {"plan.deficit_end_year": (year, 2037)}
        world.sign(world.send(long_file({OWN: figures})).submissions.get())

    file(2040)
    world.settle(world.result(world.own, "deficit_reconciliation"), "white")
    file(2055)
    assert state_flag_and_lapse(world, "deficit_reconciliation") == ("open", "amber", True)


def test_nobody_approves_a_colour_that_they_did_not_name(world, amber):
    decide(world.reviewer, amber, "propose", flag="green", reason="Recovered.")
    address = f"/api/v1/flags/{amber.pk}/approve/"
    second = world.api("reviewer2")
    assert second.post(address, {"flag": "red"}).status_code == 409
    assert second.post(address, {"flag": "green"}).status_code == 200


def test_a_proposal_that_lapses_is_still_shown(world, amber):
    decide(world.reviewer, amber, "propose", flag="white", reason="Rates have since risen.")
    world.file(world.own, assets=THIN - 1)
    page = text(world.client("reviewer").get(world.own.url("measure", "deficit_period")))
    assert "A proposal lapsed" in page
    assert "Rates have since risen." in page


def test_only_a_signed_version_is_given_its_rank(world):
    world.file(world.rival)
    version = world.upload(world.own, assets=THIN)
    actuary = world.api("actuary")

    def ranks():
        flags = actuary.get(f"/api/v1/submissions/{version.pk}/").json()["flags"]
        return {flag["rank"] for flag in flags}

    assert ranks() == {None}
    world.sign(version)
    assert 2 in ranks()
