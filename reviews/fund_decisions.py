"""Deciding all of a fund's flags in one step, as GAD weighs them together (EW D.6-8)."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from django.db.models import Count

from accounts.access import REVIEWER, NotNow, require
from accounts.models import User
from core.checksums import checksum
from funds.changes import editing
from funds.models import Entry
from metrics.models import Result
from reviews import decisions
from reviews.models import Decision

STALE = (
    "The fund's results or decisions have changed since you opened the page, so nothing was "
    "recorded: look at it again."
)


class Proposal(NamedTuple):
    flag: str
    reason: str


def stamp(entry: Entry) -> str:
    """Changes with any of the fund's results or decisions, so that a stale page is refused."""
    results = entry.results.filter(current=True).annotate(steps=Count("decisions"))
    return checksum([repr(sorted(results.values_list("pk", "steps"))).encode()])


def _current_results(entry: Entry, seen: str | None) -> dict[str, Result]:
    if seen is not None and seen != stamp(entry):
        raise NotNow(STALE)
    return {result.measure: result for result in entry.results.filter(current=True)}


def _result_for(measure: str, results: Mapping[str, Result]) -> Result:
    if measure not in results:
        raise NotNow(f"The fund has no result for {measure}.")
    return results[measure]


def _approve_greens(user: User, entry: Entry, greens: list[Result]) -> None:
    if greens:
        decisions.approve_greens(user, entry.round, [result.pk for result in greens])


def propose(
    user: User,
    entry: Entry,
    proposals: Mapping[str, Proposal],
    greens: Collection[str] = (),
    seen: str | None = None,
) -> None:
    """Propose these flags and approve these unchanged greens, by measure. All or none is done."""
    require(user, REVIEWER)
    with editing(entry.round_id):
        results = _current_results(entry, seen)
        for measure, (flag, reason) in proposals.items():
            result = _result_for(measure, results)
            decisions.decide(user, result, Decision.Action.PROPOSE, flag=flag, reason=reason)
        _approve_greens(user, entry, [_result_for(measure, results) for measure in greens])


def answer(
    user: User,
    entry: Entry,
    action: str,
    measures: Collection[str],
    reason: str = "",
    seen: str | None = None,
) -> None:
    """Approve, reject or withdraw the proposals on these measures. All or none is done."""
    require(user, REVIEWER)
    if not measures:
        raise NotNow("No proposal on this fund is waiting for you.")
    with editing(entry.round_id):
        results = _current_results(entry, seen)
        for measure in measures:
            decisions.decide(user, _result_for(measure, results), action, reason=reason)
