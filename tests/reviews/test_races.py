"""Real threads and real commits. CI runs these on PostgreSQL as well as SQLite."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier

import pytest
from django.db import connection

from accounts.access import NotNow
from accounts.models import AuditEvent
from funds import rounds
from reviews import fund_decisions, queries
from reviews.adjustments import deciding
from reviews.decisions import approve_greens, decide
from reviews.models import Adjustment, Decision, Edition
from submissions.models import Submission
from tests.figures import full_return, long_file
from tests.world import SECOND, THIN

REPEATS = 5


@pytest.fixture
def world(shared_world):
    shared_world.file(shared_world.own, assets=THIN)
    return shared_world


def at_once(*actions):
    """Whether each was carried out. Anything but a clean refusal fails the test."""
    start = Barrier(len(actions))

    def attempt(action):
        start.wait()
        try:
            action()
        except NotNow:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(attempt, actions))


def set_cost(world, cost):
    entry = world.round.entries.get(pk=world.own.pk)
    rounds.change_reference(
        world.reviewer, entry, {"best_estimate_employer_cost": cost}, "a test", entry.stamp
    )


def test_of_two_proposals_at_once_one_stands_and_the_other_is_told(world):
    result = world.result(world.own, "deficit_period")
    for turn in range(REPEATS):
        seen = 2 * turn
        proposals = [
            partial(decide, who, result, "propose", seen, "white", str(who))
            for who in (world.reviewer, world.reviewer2)
        ]
        won = at_once(*proposals)
        assert sorted(won) == [False, True]
        winner = world.reviewer if won[0] else world.reviewer2
        assert world.verdict(world.own, "deficit_period").proposal.reason == str(winner)
        decide(winner, result, "withdraw")


def test_an_approval_and_a_withdrawal_at_once_cannot_both_stand(world):
    result = world.result(world.own, "deficit_period")
    decide(world.reviewer, result, "propose", 0, "white", "Why.")
    won = at_once(
        lambda: decide(world.reviewer2, result, "approve", 1),
        lambda: decide(world.reviewer, result, "withdraw", 1),
    )
    assert sorted(won) == [False, True]
    assert world.verdict(world.own, "deficit_period").flag == ("white" if won[0] else "amber")


def test_two_reviewers_approving_the_greens_at_once_approve_each_once(world):
    greens = [verdict.id for verdict in world.snapshot().verdicts() if verdict.is_plain_green]
    first = partial(approve_greens, world.reviewer, world.round, greens)
    second = partial(approve_greens, world.reviewer2, world.round, greens)
    assert at_once(first, second) == [True, True]
    assert sorted(Decision.objects.values_list("result", flat=True)) == sorted(greens)


def test_an_approval_that_races_a_change_never_passes_to_the_new_result(world):
    for turn in range(REPEATS):
        result = world.result(world.own, "deficit_period")
        decide(world.reviewer, result, "propose", 0, "white", "Why.")
        approved, _ = at_once(
            partial(decide, world.reviewer2, result, "approve", 1),
            partial(set_cost, world, 17 + turn / 10),
        )
        verdict = world.verdict(world.own, "deficit_period")
        assert verdict.state == "open"
        assert verdict.flag == "amber"
        assert result.decisions.count() == (2 if approved else 1)


def test_publishing_that_races_a_change_freezes_only_decided_flags(world):
    world.move("close")
    world.decide_all()
    world.move("release")
    published, changed = at_once(lambda: world.move("publish"), lambda: set_cost(world, 17))
    assert published != changed
    assert Edition.objects.filter(published=True).count() == (1 if published else 0)


def test_double_clicks_make_one_version_and_one_signature(world):
    at_once(*[lambda: world.send(long_file({SECOND: full_return()}))] * 3)
    version = Submission.objects.get(entry=world.second)
    assert at_once(*[lambda: world.sign(Submission.objects.get(pk=version.pk))] * 3) == [True] * 3
    assert AuditEvent.objects.filter(action="signed", entry_id=world.second.pk).count() == 1


def test_funds_signed_at_once_end_with_the_right_ranks(world):
    versions = [world.upload(world.second, assets=4000), world.upload(world.rival, assets=4100)]
    at_once(*(partial(world.sign, version) for version in versions))
    assert [
        world.result(entry, "sab_funding_level").rank
        for entry in (world.rival, world.second, world.own)
    ] == [1, 2, 3]


def propose_for_the_fund(world, reviewer, seen):
    proposals = {
        measure: fund_decisions.Proposal("white", str(reviewer))
        for measure in ("deficit_period", "required_return")
    }
    fund_decisions.propose(reviewer, world.own, proposals, seen=seen)


def test_of_two_proposals_for_a_fund_at_once_one_stands_whole(world):
    for _ in range(REPEATS):
        seen = fund_decisions.stamp(world.own)
        reviewers = (world.reviewer, world.reviewer2)
        won = at_once(*(partial(propose_for_the_fund, world, who, seen) for who in reviewers))
        assert sorted(won) == [False, True]
        winner = reviewers[won.index(True)]
        measures = ["deficit_period", "required_return"]
        assert {world.verdict(world.own, key).proposal.reason for key in measures} == {str(winner)}
        fund_decisions.answer(winner, world.own, "withdraw", measures)


def test_a_funds_approval_and_withdrawal_at_once_cannot_both_stand(world):
    propose_for_the_fund(world, world.reviewer, None)
    seen, measures = fund_decisions.stamp(world.own), ["deficit_period", "required_return"]
    approved, withdrawn = at_once(
        lambda: fund_decisions.answer(world.reviewer2, world.own, "approve", measures, seen=seen),
        lambda: fund_decisions.answer(world.reviewer, world.own, "withdraw", measures, seen=seen),
    )
    assert approved != withdrawn
    states = {world.verdict(world.own, key).state for key in measures}
    assert states == {"approved" if approved else "open"}


def test_an_adjustment_is_approved_or_undone_and_never_both(world):
    standing = None
    for turn in range(REPEATS):
        set_cost(world, 17 + turn)
        adjustment = Adjustment.objects.waiting().get()
        approved, rejected = at_once(
            partial(deciding.approve, world.reviewer2, adjustment),
            partial(deciding.reject, world.reviewer, adjustment, "Withdrawn."),
        )
        assert approved != rejected
        if approved:
            standing = 17 + turn
        world.own.refresh_from_db()
        assert world.own.best_estimate_employer_cost == standing


def test_a_double_click_stores_one_note(world):
    at_once(*[partial(queries.add_note, world.reviewer, world.own, "", "Look again.")] * 3)
    assert world.own.notes.count() == 1
