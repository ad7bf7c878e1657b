"""Real threads and real commits. CI runs these on PostgreSQL as well as SQLite."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier

import pytest
from django.db import connection

from accounts.access import NotNow
from accounts.models import AuditEvent
from funds import rounds
from reviews.decisions import approve_greens, decide
from reviews.models import Decision, Edition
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
