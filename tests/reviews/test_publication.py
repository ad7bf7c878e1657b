from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from accounts.access import NotNow
from funds import rounds
from funds.models import Round
from reviews import publication, remedial
from reviews.adjustments import deciding
from reviews.decisions import decide
from reviews.models import RemedialStep
from tests.world import OWN, RIVAL, THIN, text

PEOPLE = ["actuary", "reviewer", "mhclg", "sppa", "admin", None]
ACTIONS = ["close", "reopen", "release", "publish", "correct"]
# How to reach each state, and where each action leads from it. Only a reviewer may take any.
STATES = {
    "open": ([], {"close": "review"}),
    "review": (["close"], {"reopen": "open", "release": "released"}),
    "released": (
        ["close", "release"],
        {"reopen": "open", "release": "released", "publish": "published"},
    ),
    "published": (["close", "release", "publish"], {"correct": "review"}),
}


@pytest.fixture
def world(world):
    world.file(world.own, assets=THIN)
    world.file(world.rival)
    return world


def test_the_table_here_has_every_state_and_action():
    assert set(STATES) == set(Round.State.values)
    assert set(ACTIONS) == set(publication.TRANSITIONS)


@pytest.mark.parametrize("state", STATES)
@pytest.mark.parametrize("action", ACTIONS)
def test_every_transition_with_every_role(world, state, action):
    path, allowed = STATES[state]
    world.decide_all()
    world.move(*path)
    # The reviewer goes last, as the only one who can change the state.
    for who in sorted(PEOPLE, key=lambda who: who == "reviewer"):
        response = world.client(who).post(f"/rounds/trial/state/{action}/", {"reason": "Why."})
        world.round.refresh_from_db()
        if who == "reviewer":
            assert response.status_code == (302 if action in allowed else 409)
            assert world.round.state == allowed.get(action, state)
            continue
        assert world.round.state == state
        if who is None:
            assert response.status_code == 302
        else:
            assert response.status_code == 403
            with pytest.raises(PermissionDenied):
                publication.move(world.people[who], world.round, action, "Why.")


def test_closing_intake_settles_the_ranks_without_funds_that_never_filed(world):
    for number in range(4):
        world.add_fund(f"Silent {number} Pension Fund")
    world.file(world.rival, assets=4300)
    assert world.result(world.rival, "sab_funding_level").flag == "not_assessed"
    world.move("close")
    assert world.result(world.rival, "sab_funding_level").flag == "amber"


def test_publishing_needs_every_flag_decided_with_no_proposal_waiting(world):
    world.move("close", "release")
    with pytest.raises(NotNow, match=r"^20 flags are still to be decided"):
        world.move("publish")
    world.decide_all()
    decide(
        world.reviewer, world.result(world.own, "open_fund"), "propose", flag="white", reason="Why."
    )
    with pytest.raises(NotNow, match=r"^1 flag is still to be decided"):
        world.move("publish")


def table(world, who, **query):
    return world.client(who).get("/rounds/trial/cost-efficiency.csv", query)


def test_a_department_sees_only_its_own_schemes_released_results_as_they_were_released(world):
    assert table(world, "mhclg").status_code == 404
    world.move("close", "release", "release")
    assert world.round.editions.count() == 1
    draft = text(table(world, "mhclg"))
    assert "Draft 1, not published" in draft
    world.settle(world.result(world.own, "deficit_period"), "white")
    assert text(table(world, "mhclg")) == draft
    assert table(world, "sppa").status_code == 404
    assert table(world, "actuary", edition="draft-1").status_code == 404


def test_a_firm_sees_other_funds_results_once_published_but_never_their_workings(world):
    assert RIVAL not in text(table(world, "actuary"))
    world.publish()
    assert RIVAL in text(table(world, "actuary"))
    address = world.rival.url("measure", "deficit_period")
    assets = "4,253.8"
    assert assets not in text(world.client("actuary").get(address))
    assert assets in text(world.client("actuary2").get(address))
    assert assets in text(world.client("mhclg").get(address))


def test_publication_freezes_the_round_and_a_correction_is_a_new_edition(world):
    world.publish()
    pages = [
        "/rounds/trial/cost-efficiency.csv",
        "/rounds/trial/rules/",
        world.own.url("measure", "deficit_period"),
    ]

    def first_edition():
        csv, rules, workings = (world.client("mhclg").get(page, {"edition": 1}) for page in pages)
        return (
            text(csv),
            rules.context["parts"],
            workings.context["steps"],
            workings.context["verdict"],
        )

    def change_rules():
        rounds.change_rules(
            world.reviewer,
            world.round,
            world.round.rules.changed({"best_estimate.discount_rate": 5.5}),
            "Why.",
            1,
        )

    before = first_edition()
    for change in (
        change_rules,
        lambda: world.upload(world.own),
        lambda: world.settle(world.result(world.own, "open_fund")),
    ):
        with pytest.raises(NotNow, match="published"):
            change()
    world.move("correct")
    change_rules()
    assert text(table(world, "mhclg")) == before[0]
    deciding.approve(world.reviewer2, world.round.adjustments.get())
    world.decide_all()
    world.move("release", "publish")
    published = world.round.editions.filter(published=True)
    assert [(edition.title, edition.correction) for edition in published] == [
        ("Edition 2", "A figure was wrong."),
        ("Edition 1", ""),
    ]
    assert first_edition() == before
    assert text(table(world, "mhclg")).replace("Edition 2", "Edition 1") != before[0]


def test_after_publication_each_party_records_its_own_part_of_a_remedial_step(world):
    world.client("reviewer").post(
        "/rounds/trial/remedial-steps/",
        {"entry": world.own.pk, "recommendation": "Raise contributions.", "due": "2027-03-31"},
    )
    world.publish()
    with pytest.raises(NotNow, match="starts a correction"):
        remedial.recommend(world.reviewer, world.own, "Too late for the report.", None)
    step = RemedialStep.objects.get(entry__fund__name=OWN, due=date(2027, 3, 31))
    attempts = [
        ("actuary", "direction", 200),
        ("actuary2", "response", 404),
        ("sppa", "direction", 404),
        ("reviewer", "direction", 200),
        ("actuary", "response", 302),
        ("mhclg", "direction", 302),
        ("actuary", "progress", 302),
        ("reviewer", "completion", 302),
        ("actuary", "progress", 409),
    ]
    for who, kind, status in attempts:
        response = world.client(who).post(step.get_absolute_url(), {"kind": kind, "text": "Words."})
        assert response.status_code == status, (who, kind)
    assert [update.kind for update in step.updates.all()] == [
        "response",
        "direction",
        "progress",
        "completion",
    ]


def test_a_stale_page_cannot_publish(world):
    world.file(world.own)
    world.move("close")
    world.decide_all()
    world.move("release")
    client = world.client("reviewer")
    address = "/rounds/trial/state/publish/"
    seen = client.get(address).context["seen"]
    world.settle(world.result(world.own, "open_fund"), "white")
    assert client.post(address, {"seen": seen}).status_code == 409
    assert client.post(address, {"seen": client.get(address).context["seen"]}).status_code == 302


def test_the_publish_page_says_what_the_department_has_not_seen(world):
    world.file(world.own)
    world.move("close", "release")
    client = world.client("reviewer")
    address = reverse("transition", args=["trial", "publish"])
    assert "Nothing has changed since" in text(client.get(address))
    world.settle(world.result(world.own, "open_fund"), "white")
    page = text(client.get(address))
    assert "given Draft 1, and 1 flag has changed colour." in page
    assert "2 firms have no sample fund" in page
