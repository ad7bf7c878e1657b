"""No one reviewer can soften a flag by altering what it is worked out from."""

import random

import pytest
from django.core.exceptions import ValidationError

from accounts.access import NotNow
from funds import rounds
from measures.outcome import Flag
from metrics.models import Result
from modelling.valuation import valuations
from reviews import decisions, publication
from reviews.adjustments import deciding
from reviews.history import results_of
from reviews.models import Adjustment, Edition
from tests.modelling.test_memberships import BASIS, send
from tests.reports import files
from tests.world import OWN, THIN, UNDERFUNDED, body, text

REASON = "The fund <b>merges</b> next year."
CONCERN = {Flag.RED: 2, Flag.AMBER: 1}


def change_reference(world, values, user=None, entry=None):
    rounds.change_reference(user or world.reviewer, entry or world.own, values, REASON, None)


def change_rules(world, values):
    round = type(world.round).objects.get(pk=world.round.pk)
    rules = round.rules.changed(values)
    rounds.change_rules(world.reviewer, round, rules, REASON, round.rule_book.number)


ROUTES = {
    "exemption": lambda world: change_reference(world, {"exempt": ("deficit_period",)}),
    "own_figure": lambda world: change_reference(world, {"best_estimate_liabilities": 1000.0}),
    "unranked": lambda world: change_reference(world, {"ranked": False}),
    "rules": lambda world: change_rules(world, {"best_estimate.discount_rate": 7.0}),
    "measure_off": lambda world: change_rules(world, {"deficit_period.use": "off"}),
    "reference": lambda world: change_reference(world, {"spending_power": 90_000.0}),
}


def file_a_weak_return(world):
    world.round.entries.filter(pk=world.own.pk).update(spending_power=100)
    world.file(world.own, assets=UNDERFUNDED, rate=15)


def flags_of(snapshot):
    return {
        (fund.name, measure): verdict.flag
        for fund in snapshot.funds
        for measure, verdict in fund.verdicts.items()
    }


def ready_to_publish(world):
    world.move("close")
    world.decide_all()
    world.move("release")


def assert_needs_a_second_reviewer(world, kind):
    (adjustment,) = Adjustment.objects.waiting()
    assert adjustment.kind == kind
    ready_to_publish(world)
    with pytest.raises(NotNow, match="^1 adjustment is waiting for a second"):
        world.move("publish")
    with pytest.raises(NotNow, match="a different reviewer must approve it"):
        deciding.approve(world.reviewer, adjustment)
    deciding.approve(world.reviewer2, adjustment)
    world.move("publish")
    assert world.round.is_published


@pytest.mark.parametrize("kind", ROUTES)
@pytest.mark.parametrize("is_before_signing", [False, True])
def test_one_reviewer_cannot_publish_an_adjustment(world, kind, is_before_signing):
    world.round.entries.filter(pk=world.own.pk).update(spending_power=100)
    if is_before_signing:
        ROUTES[kind](world)
    world.file(world.own, assets=UNDERFUNDED, rate=15)
    if not is_before_signing:
        ROUTES[kind](world)
    assert_needs_a_second_reviewer(world, kind)


def test_one_reviewer_cannot_publish_an_adopted_valuation(world):
    world.file(world.own)
    members = body(world.client("actuary").get(world.own.url("fictional-members")))
    run = valuations.start(world.reviewer, world.own, [send(world, members, world.own)], BASIS)
    run.refresh_from_db()
    valuations.adopt(world.reviewer, run, REASON)
    assert_needs_a_second_reviewer(world, "adopted_valuation")


@pytest.mark.parametrize("kind", ROUTES)
def test_rejecting_an_adjustment_undoes_it(world, kind):
    file_a_weak_return(world)
    world.own.refresh_from_db()
    before = flags_of(world.snapshot()), world.snapshot().rules.values, world.own.reference
    ROUTES[kind](world)
    (adjustment,) = Adjustment.objects.waiting()
    with pytest.raises(ValidationError, match="Give the reason"):
        deciding.reject(world.reviewer2, adjustment, " ")
    deciding.reject(world.reviewer2, adjustment, "There is no ground for it.")
    world.own.refresh_from_db()
    after = flags_of(world.snapshot()), world.snapshot().rules.values, world.own.reference
    assert after == before
    assert not Adjustment.objects.in_force()


def test_rejecting_one_exemption_keeps_a_later_one(world):
    file_a_weak_return(world)
    change_reference(world, {"exempt": ("deficit_period",)})
    change_reference(world, {"exempt": ("deficit_period", "asset_shock")})
    deciding.reject(world.reviewer2, Adjustment.objects.first(), "No.")
    world.own.refresh_from_db()
    assert world.own.exempt == ["asset_shock"]
    (left,) = Adjustment.objects.waiting()
    assert [move.measure for move in left.moved_flags] == ["asset_shock"]


def test_reference_data_that_softens_nothing_needs_no_approval(world):
    world.file(world.own)
    change_reference(world, {"spending_power": 90_000.0})
    world.publish()
    assert world.round.is_published
    assert not Adjustment.objects.in_force()


def test_making_a_flag_unassessed_is_an_adjustment(world):
    file_a_weak_return(world)
    change_reference(world, {"spending_power": None})
    (adjustment,) = Adjustment.objects.waiting()
    assert Flag.NOT_ASSESSED in {move.after for move in adjustment.moved_flags}


def test_exemptions_that_are_copied_into_a_new_round_need_confirming(world):
    world.round.entries.filter(pk=world.own.pk).update(exempt=["deficit_period"])
    day = world.round.rules.valuation_date.replace(year=2025)
    opened = rounds.open_round(world.reviewer, world.round, "Next", day, None)
    (copied,) = opened.adjustments.waiting()
    assert (copied.kind, copied.entry.fund) == ("exemption", world.own.fund)
    deciding.reject(world.reviewer2, copied, "It no longer holds.")
    assert opened.entries.get(fund=world.own.fund).exempt == []


def test_an_edition_lists_its_adjustments_on_the_funds_page_and_in_every_format(world):
    file_a_weak_return(world)
    ROUTES["exemption"](world)
    assert_needs_a_second_reviewer(world, "exemption")
    staff = world.client("mhclg")
    for page in (world.own.get_absolute_url(), world.round.url("adjustments")):
        words = text(staff.get(page))
        assert "The fund &lt;b&gt;merges&lt;/b&gt; next year." in words
        assert "Deficit period" in words
    for format in ("pdf", "docx", "xlsx", "ods", "csv", "json"):
        data = files.fetch(staff, f"/rounds/trial/report.{format}")
        assert "<b>merges</b>" in files.all_text(format, data), format


def test_a_firm_sees_no_adjustment_of_another_firms_before_publication(world):
    file_a_weak_return(world)
    ROUTES["exemption"](world)
    deciding.approve(world.reviewer2, Adjustment.objects.get())
    rival = world.actuary_of(world.rival).username
    assert "merges" not in text(world.client(rival).get(world.round.url("adjustments")))
    assert world.api(rival).get("/api/v1/rounds/trial/adjustments/").json()["results"] == []
    assert "merges" in text(world.client("actuary").get(world.round.url("adjustments")))


def test_a_stale_page_approves_nothing(world):
    file_a_weak_return(world)
    ROUTES["exemption"](world)
    adjustment = Adjustment.objects.get()
    shown = f"{adjustment.pk}:{adjustment.stamp}"
    world.file(world.own, assets=THIN)
    page = world.client("reviewer2").post(world.round.url("adjustments"), {"approve": shown})
    assert page.status_code == 409
    assert Adjustment.objects.get().is_waiting


def test_the_api_makes_lists_and_decides_adjustments(world):
    file_a_weak_return(world)
    first, second = world.api("reviewer"), world.api("reviewer2")
    reference = f"/api/v1/rounds/trial/funds/{world.own.fund.slug}/reference/"
    change = {"exempt": ["deficit_period"]}
    assert first.patch(reference, change, "application/json").status_code == 400
    changed = first.patch(reference, change | {"reason": REASON}, "application/json")
    assert changed.json()["exempt"] == ["deficit_period"]
    (row,) = second.get("/api/v1/rounds/trial/adjustments/").json()["results"]
    assert (row["fund"], row["kind"], row["state"]) == (OWN, "exemption", "proposed")
    assert [(move["measure"], move["before"]) for move in row["moves"]] == [
        ("deficit_period", "red")
    ]
    assert first.post(f"/api/v1/adjustments/{row['id']}/approve/").status_code == 409
    rejected = second.post(f"/api/v1/adjustments/{row['id']}/reject/", {"reason": "No."})
    assert rejected.json()["state"] == "rejected"
    assert first.get(reference).json()["exempt"] == []


def random_action(world, chance):
    """Something that the first reviewer can try alone."""
    entry = chance.choice([world.own, world.second])
    values = {
        "exempt": tuple(chance.sample(["deficit_period", "asset_shock", "required_return"], 2)),
        "spending_power": chance.choice([None, 100.0, 300.0, 90_000.0]),
        "best_estimate_liabilities": chance.choice([None, 1000.0, 9000.0]),
        "benefits_paid": chance.choice([None, 50.0]),
        "shock_base": chance.choice(["pay", "spending"]),
        "ranked": chance.random() < 0.5,
        "guarantee": chance.random() < 0.5,
        "open": chance.random() < 0.5,
    }
    rules = {
        "best_estimate.discount_rate": chance.choice([3.5, 4.8, 7.0]),
        "deficit_period.use": chance.choice(["off", "flagged"]),
    }
    name, key = chance.choice(list(values)), chance.choice(list(rules))
    result = chance.choice(Result.objects.filter(current=True).order_by("pk"))
    adjustments = list(Adjustment.objects.in_force())
    actions = [
        lambda: change_reference(world, {name: values[name]}, entry=entry),
        lambda: change_reference(world, {name: values[name]}, entry=entry),
        lambda: change_rules(world, {key: rules[key]}),
        lambda: decisions.decide(world.reviewer, result, "propose", flag="green", reason="Why."),
        lambda: decisions.decide(world.reviewer, result, "approve"),
        lambda: decisions.decide(world.reviewer, result, "withdraw"),
    ]
    if adjustments:
        adjustment = chance.choice(adjustments)
        actions.append(lambda: deciding.approve(world.reviewer, adjustment))
        actions.append(lambda: deciding.reject(world.reviewer, adjustment, "Withdrawn."))
    return chance.choice(actions)


def try_to_publish_alone(world):
    greens = [each.id for each in world.snapshot().verdicts() if each.is_plain_green]
    decisions.approve_greens(world.reviewer, world.round, greens)
    world.move("release", "publish")


def refused(action):
    try:
        action()
    except (NotNow, ValidationError):
        return True
    return False


@pytest.mark.parametrize("seed", range(12))
def test_one_reviewer_never_publishes_a_milder_flag_than_two_have_seen(world, seed):
    chance = random.Random(seed)
    file_a_weak_return(world)
    world.file(world.second, assets=THIN)
    ready_to_publish(world)
    seen_by_two = flags_of(world.snapshot())
    assert {Flag.RED, Flag.AMBER} <= set(seen_by_two.values())
    try_to_publish_alone(world)
    for _ in range(15):
        world.round.refresh_from_db()
        if world.round.is_published:
            publication.move(world.reviewer, world.round, "correct", "Again.")
        refused(random_action(world, chance))
        refused(lambda: try_to_publish_alone(world))
    for edition in Edition.objects.filter(published=True):
        published = flags_of(results_of(edition))
        for place, flag in seen_by_two.items():
            assert CONCERN.get(published.get(place), 0) >= CONCERN.get(flag, 0), place
