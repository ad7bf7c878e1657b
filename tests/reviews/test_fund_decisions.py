"""Deciding a fund at a time, on the page and by the API."""

import pytest

from reviews import fund_decisions, queries
from reviews.models import Decision
from tests.world import THIN, UNDERFUNDED, text


@pytest.fixture
def weak(world):
    world.file(world.own, assets=UNDERFUNDED, rate=15)
    world.file(world.second, assets=THIN)
    world.file(world.rival)
    return world


def verdicts(world):
    return world.snapshot().fund_with_slug(world.own.fund.slug).verdicts


def states(world):
    return {verdict.state for verdict in verdicts(world).values() if verdict.state}


def press(world, username, action, **fields):
    """As the page sends it, with each flag left as calculated unless it is given."""
    form = {f"flag-{key}": each.outcome.flag for key, each in verdicts(world).items()}
    form |= {"action": action, "seen": fund_decisions.stamp(world.own), "greens": "on"}
    return world.client(username).post(world.own.url("decide-fund"), form | fields, follow=True)


def test_the_page_shows_what_a_reviewer_weighs(weak):
    queries.ask(weak.reviewer, weak.own, "", "Are the assets <at> market value?")
    queries.add_note(weak.reviewer, weak.own, "", "Ask again next year.")
    page = text(weak.client("reviewer").get(weak.own.url("decide-fund")))
    for words in (
        "Are the assets &lt;at&gt; market",
        "Ask again next year.",
        "£3,000.0 million",
        "<svg",
    ):
        assert words in page


def test_one_press_proposes_and_another_reviewers_press_approves(weak):
    own_reason = {"flag-deficit_period": "white", "reason-deficit_period": "It is closing."}
    page = press(weak, "reviewer", "propose", reason="They stand.", **own_reason)
    assert page.request["PATH_INFO"] == weak.second.url("decide-fund")
    assert states(weak) == {"proposed", "approved"}
    assert press(weak, "reviewer", "approve").status_code == 409
    assert "It is closing." in text(weak.client("reviewer2").get(weak.own.url("decide-fund")))
    press(weak, "reviewer2", "approve")
    assert states(weak) == {"approved"}
    decided = verdicts(weak)
    assert (decided["deficit_period"].flag, decided["deficit_period"].reason) == (
        "white",
        "It is closing.",
    )
    assert decided["required_return"].reason == "They stand."


def test_a_proposal_needs_a_reason_and_records_nothing_without_one(weak):
    assert "Give one reason for these flags" in text(press(weak, "reviewer", "propose"))
    assert not Decision.objects.exists()


def test_a_proposal_that_is_sent_back_shows_why(weak):
    press(weak, "reviewer", "propose", reason="They stand.")
    assert "Say what should change" in text(press(weak, "reviewer2", "reject"))
    press(weak, "reviewer2", "reject", reason="Mention the recovery plan.")
    assert "proposed" not in states(weak)
    page = text(weak.client("reviewer").get(weak.own.url("decide-fund")))
    assert "Mention the recovery plan." in page


def test_a_stale_page_records_nothing_and_gives_the_reason_back(weak):
    seen = fund_decisions.stamp(weak.own)
    weak.file(weak.own, assets=THIN)
    page = press(weak, "reviewer", "propose", reason="My long reason.", seen=seen)
    assert page.status_code == 409
    assert "My long reason." in text(page)
    assert not Decision.objects.exists()


def test_a_second_reviewer_cannot_approve_a_proposal_that_they_have_not_seen(weak):
    press(weak, "reviewer", "propose", reason="They stand.")
    seen = fund_decisions.stamp(weak.own)
    press(weak, "reviewer", "withdraw")
    press(weak, "reviewer", "propose", reason="Milder.", **{"flag-deficit_period": "white"})
    assert press(weak, "reviewer2", "approve", seen=seen).status_code == 409
    assert verdicts(weak)["deficit_period"].flag == "red"


def test_the_api_decides_a_fund(weak):
    first, second = weak.api("reviewer"), weak.api("reviewer2")
    route = f"/api/v1/rounds/trial/funds/{weak.own.fund.slug}/decision/"
    stale = first.get(route).json()["stamp"]
    proposal = {"flags": {"deficit_period": "white"}, "approve_greens": True}
    assert first.post(f"{route}propose/", proposal, "application/json").status_code == 400
    assert not Decision.objects.exists()
    proposed = first.post(f"{route}propose/", proposal | {"reason": "Why."}, "application/json")
    assert first.post(f"{route}approve/").status_code == 409
    assert second.post(f"{route}approve/", {"seen": stale}).status_code == 409
    assert second.post(f"{route}approve/", {"seen": proposed.json()["stamp"]}).status_code == 200
    assert states(weak) == {"approved"}
    assert verdicts(weak)["deficit_period"].flag == "white"


def test_a_green_whose_approval_lapsed_is_approved_only_once_it_has_been_shown(world):
    world.file(world.own)
    world.decide_all()
    world.file(world.own, assets=5000)
    assert verdicts(world)["required_return"].lapsed
    page = text(world.client("reviewer").get(world.own.url("decide-fund")))
    assert "Why the approval of Required return lapsed" in page
    api = world.api("reviewer")
    route = f"/api/v1/rounds/trial/funds/{world.own.fund.slug}/decision/propose/"
    api.post(route, {"approve_greens": True, "reason": "Why."}, "application/json")
    assert verdicts(world)["required_return"].state == "open"
    api.post(route, {"flags": {"required_return": "green"}}, "application/json")
    assert verdicts(world)["required_return"].state == "approved"
