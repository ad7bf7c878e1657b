"""A whole round's results, built once and shared by the requests that only read them.

Nothing here may be changed by its reader, or shown to a firm without `Viewing` to narrow it.
Deciding and publishing do not use it: they read the database under the round's lock.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from django.db.models import Count, Max

from funds.models import Round
from funds.reference import Reference
from metrics.case import Case
from metrics.models import Assessment, Result
from reviews.live import ENTRY_FIELDS, live
from reviews.models import Decision, Edition
from reviews.snapshot import FundDetail, Snapshot

Kept = TypeVar("Kept")


class _Store:
    """The last few things that were built. Threads that want the same one wait for the first."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._kept: OrderedDict[Hashable, Any] = OrderedDict()
        self._building = threading.RLock()

    def get(self, key: Hashable, build: Callable[[], Kept]) -> Kept:
        with self._building:
            if key not in self._kept:
                self._kept[key] = build()
            self._kept.move_to_end(key)
            if len(self._kept) > self._most:
                self._kept.popitem(last=False)
            kept: Kept = self._kept[key]
            return kept


_results = _Store(most=16)
_cases = _Store(most=6)
_details = _Store(most=4)


class SharedResults:
    def __init__(
        self,
        snapshot: Snapshot,
        cases_key: Hashable,
        read_cases: Callable[[Snapshot], dict[int, Case]],
    ) -> None:
        self.snapshot = snapshot
        self._cases_key = cases_key
        self._read_cases = read_cases
        self._worked_out = _Store(most=256)

    @property
    def cases(self) -> dict[int, Case]:
        """By entry id, for the funds with a signed return. A decision leaves these as they are."""
        return _cases.get(self._cases_key, lambda: self._read_cases(self.snapshot))

    def remember(self, key: Hashable, work_out: Callable[[], Kept]) -> Kept:
        """Keep something that depends only on these results and the key."""
        return self._worked_out.get(key, work_out)


def of_edition(edition: Edition) -> SharedResults:
    """An edition never changes. Its time is in the key, as a restored database reuses ids."""
    key = ("edition", edition.pk, edition.at)
    stored = Edition.objects.filter(pk=edition.pk)

    def read_cases(snapshot: Snapshot) -> dict[int, Case]:
        details = details_of(edition)["funds"]
        return {
            fund.entry_id: FundDetail.from_data(details[str(fund.entry_id)]).case(
                fund.name, snapshot.rules
            )
            for fund in snapshot.funds
            if str(fund.entry_id) in details
        }

    def build() -> SharedResults:
        snapshot = Snapshot.from_data(stored.values_list("results", flat=True).get())
        return SharedResults(snapshot, key, read_cases)

    return _results.get(key, build)


def details_of(edition: Edition) -> dict[str, Any]:
    """Its `details`, which hold every fund's return and are slow to load."""
    stored = Edition.objects.filter(pk=edition.pk).values_list("details", flat=True)
    details: dict[str, Any] = _details.get((edition.pk, edition.at), stored.get)
    return details


def _current_cases(snapshot: Snapshot) -> dict[int, Case]:
    names = {fund.entry_id: fund.name for fund in snapshot.funds}
    results = Result.objects.filter(entry__in=list(names), current=True)
    assessments = Assessment.objects.filter(pk__in=results.values("assessment"))
    cases = {}
    for assessment in assessments.select_related("submission"):
        version = assessment.submission
        if version:
            cases[version.entry_id] = Case(
                names[version.entry_id],
                version.fund_return,
                Reference.from_data(assessment.reference),
                assessment.sources,
                snapshot.rules,
            )
    return cases


def current(round: Round, for_gad: bool) -> SharedResults:
    """The working results. Their key holds all that they are made from, so they are never stale.

    Results change only as `assessed_revision` does, and decisions are only ever added.
    """
    assessed = Round.objects.filter(pk=round.pk).values_list("assessed_revision").get()
    funds = tuple(round.entries.values_list(*ENTRY_FIELDS))
    rule_book = round.rule_book.pk, round.rule_book.made_at
    figures_key = ("round", round.pk, round.name, round.notice, rule_book, assessed, funds)
    decisions = Decision.objects.filter(result__entry__round=round).aggregate(
        Count("pk"), Max("at")
    )

    def build() -> SharedResults:
        return SharedResults(live(round, round.entries.all(), for_gad), figures_key, _current_cases)

    return _results.get((figures_key, for_gad, *decisions.values()), build)
