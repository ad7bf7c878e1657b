"""Which of a round's results a person sees: the current ones, or an edition's."""

from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from django.db.models import QuerySet
from django.http import Http404

from accounts.models import User
from funds.lookup import find_round
from funds.models import Entry, Round
from reviews import shared
from reviews.adjustments.listing import ListedAdjustment, in_force
from reviews.history import LastRound, last_round
from reviews.live import live_details
from reviews.models import Edition
from reviews.shared import Kept, SharedResults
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
    def of_whole_round(cls, user: User, round: Round, key: str = "") -> Self:
        """For a page about every fund, which a firm can see only in a published edition."""
        viewing = cls.of(user, round, key)
        if viewing.sees_every_fund:
            return viewing
        if not viewing.editions:
            raise Http404
        return cls(user, round, viewing.editions[0])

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
            stored = shared.details_of(self.edition).get("adjustments", [])
            return [ListedAdjustment.from_data(data) for data in stored]
        if self.user.is_reviewer:
            return in_force(self.round)
        return [each for each in in_force(self.round, self.own_entry_ids) if not each.is_waiting]

    @cached_property
    def whole_round(self) -> SharedResults:
        """Every fund's results. What the person may see of them is `snapshot`."""
        if self.edition:
            return shared.of_edition(self.edition)
        return shared.current(self.round, for_gad=self.user.is_reviewer)

    def remember(self, key: Hashable, work_out: Callable[[], Kept]) -> Kept:
        """Keep something that is made from the whole round's results and the last round's."""
        last = self.last_round
        last_edition = (last.edition.pk, last.edition.at) if last else None
        return self.whole_round.remember((key, last_edition), work_out)

    def fund_address(self, fund: FundRecord, page: str = "") -> str:
        """Quicker than reversing a route, for pages that link to every fund."""
        return f"{self._round_address}funds/{fund.slug}/{page}{self.query}"

    @cached_property
    def _round_address(self) -> str:
        return self.round.get_absolute_url()

    @property
    def sees_every_fund(self) -> bool:
        """A firm sees other firms' funds only in a published edition."""
        return self.edition is not None or self.user.is_reviewer

    @cached_property
    def own_entry_ids(self) -> frozenset[int]:
        return frozenset(self.entries.values_list("pk", flat=True))

    def snapshot(self) -> Snapshot:
        if self.sees_every_fund:
            return self.whole_round.snapshot
        return self.whole_round.snapshot.only(self.own_entry_ids)

    def fund(self, slug: str) -> tuple[Snapshot, FundRecord]:
        """The fund, and a snapshot that holds no other."""
        snapshot = self.snapshot()
        fund = snapshot.fund_with_slug(slug)
        if fund is None:
            raise Http404
        return snapshot.only([fund.entry_id]), fund

    def details(self, funds: Collection[FundRecord]) -> dict[int, FundDetail]:
        """Even after publication, a firm sees the returns behind only its own funds' results."""
        wanted = {fund.entry_id for fund in funds}
        if self.user.is_actuary:
            wanted &= self.own_entry_ids
        if self.edition is None:
            return live_details(self.round, wanted)
        stored = shared.details_of(self.edition)["funds"]
        return {pk: FundDetail.from_data(stored[str(pk)]) for pk in wanted if str(pk) in stored}

    def context(self) -> dict[str, object]:
        return {"round": self.round, "viewing": self}
