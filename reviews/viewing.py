"""Which of a round's results a person sees: the current ones, or an edition's."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from django.db.models import QuerySet
from django.http import Http404

from accounts.models import User
from funds.lookup import find_round
from funds.models import Entry, Round
from reviews.adjustments.listing import ListedAdjustment, in_force
from reviews.history import LastRound, last_round
from reviews.live import live, live_details
from reviews.models import Edition
from reviews.snapshot import FundDetail, FundRecord, Snapshot


@dataclass
class Viewing:
    """One person's view of one round. With no `edition`, they see its current results."""

    user: User
    round: Round
    edition: Edition | None

    @classmethod
    def of(cls, user: User, round: Round, key: str = "", fund: str | None = None) -> Self:
        """Choose what the person sees of the round, or of the fund with this slug.

        A `key` asks for that edition. Without one, reviewers and a fund's own firm see the current
        results until publication, and otherwise the latest edition is shown.
        """
        editions = Edition.objects.visible_to(user).filter(round=round)
        if key:
            editions = editions.with_key(key)
        elif not round.is_published:
            own_entries = Entry.objects.visible_to(user).filter(round=round)
            if fund:
                own_entries = own_entries.filter(fund__slug=fund)
            if user.is_reviewer or own_entries.exists():
                return cls(user, round, None)
        edition = editions.first()
        if edition is None:
            raise Http404
        return cls(user, round, edition)

    @classmethod
    def asked_for(cls, request: Any, slug: str, fund: str | None = None) -> Self:
        """The view that a request's address and its `edition` parameter ask for."""
        key = request.GET.get("edition", "")
        return cls.of(request.user, find_round(request.user, slug), key, fund)

    @property
    def entries(self) -> QuerySet[Entry]:
        return Entry.objects.visible_to(self.user).filter(round=self.round)

    @property
    def query(self) -> str:
        """The query string that keeps a link in this edition."""
        return f"?edition={self.edition.key}" if self.edition else ""

    @cached_property
    def editions(self) -> list[Edition]:
        return list(Edition.objects.visible_to(self.user).filter(round=self.round))

    @property
    def has_working_copy(self) -> bool:
        """Whether the person has current results to see, apart from any edition."""
        return not self.round.is_published and self.entries.exists()

    @property
    def has_alternatives(self) -> bool:
        """Whether the person has more than one set of results to choose from."""
        if len(self.editions) == 1:
            return self.has_working_copy
        return len(self.editions) > 1

    @property
    def alternatives(self) -> list[Edition]:
        return [edition for edition in self.editions if edition != self.edition]

    @property
    def edition_before(self) -> Edition | None:
        """For a published edition, the published one before it, if there is one."""
        if self.edition is None:
            return next(iter(self.editions), None)
        earlier = [each for each in self.editions if each.number < self.edition.number]
        published = [each for each in earlier if each.published]
        if self.edition.published and published:
            return published[0]
        return next(iter(earlier), None)

    @cached_property
    def last_round(self) -> LastRound | None:
        return last_round(self.round, self.edition)

    def adjustments(self) -> list[ListedAdjustment]:
        """Before publication, a firm sees only those that are settled and bear on its own funds."""
        if self.edition:
            stored = self.edition.details.get("adjustments", [])
            return [ListedAdjustment.from_data(data) for data in stored]
        if self.user.is_reviewer:
            return in_force(self.round)
        own = set(self.entries.values_list("pk", flat=True))
        return [each for each in in_force(self.round, own) if not each.is_waiting]

    def snapshot(
        self, measures: Collection[str] | None = None, fund: str | None = None
    ) -> Snapshot:
        if self.edition is None:
            entries = self.entries.filter(fund__slug=fund) if fund else self.entries
            return live(self.round, entries, self.user.is_reviewer, measures)
        data = self.edition.results
        if fund is not None:
            data = data | {"funds": [stored for stored in data["funds"] if stored["slug"] == fund]}
        return Snapshot.from_data(data)

    def fund(self, slug: str) -> tuple[Snapshot, FundRecord]:
        snapshot = self.snapshot(fund=slug)
        if not snapshot.funds:
            raise Http404
        return snapshot, snapshot.funds[0]

    def details(self, funds: Collection[FundRecord]) -> dict[int, FundDetail]:
        """Even after publication, a firm sees the returns behind only its own funds' results."""
        wanted = {fund.entry_id for fund in funds}
        if self.user.is_actuary:
            wanted &= set(self.entries.values_list("pk", flat=True))
        if self.edition is None:
            return live_details(self.round, wanted)
        stored = self.edition.details["funds"]
        return {pk: FundDetail.from_data(stored[str(pk)]) for pk in wanted if str(pk) in stored}

    def context(self) -> dict[str, object]:
        return {"round": self.round, "viewing": self}
