"""Which of a round's results a person sees: today's, or an edition's."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from django.db.models import QuerySet
from django.http import Http404

from accounts.models import User
from funds.lookup import find_round
from funds.models import Entry, Round
from reviews.live import live, live_details
from reviews.models import Edition
from reviews.snapshot import FundDetail, FundRecord, Snapshot


@dataclass
class Viewing:
    user: User
    round: Round
    edition: Edition | None

    @classmethod
    def of(cls, user: User, round: Round, key: str = "", fund: str | None = None) -> Self:
        """Working data where the person has any, until publication; else the latest edition."""
        editions, entries = (
            Edition.objects.visible_to(user).filter(round=round),
            Entry.objects.visible_to(user),
        )
        own = entries.filter(round=round, **({"fund__slug": fund} if fund else {}))
        if not key and not round.is_published and (user.is_reviewer or own.exists()):
            return cls(user, round, None)
        if edition := (editions.with_key(key) if key else editions).first():
            return cls(user, round, edition)
        raise Http404

    @classmethod
    def asked_for(cls, request: Any, slug: str, fund: str | None = None) -> Self:
        key = request.GET.get("edition", "")
        return cls.of(request.user, find_round(request.user, slug), key, fund)

    @property
    def entries(self) -> QuerySet[Entry]:
        return Entry.objects.visible_to(self.user).filter(round=self.round)

    @property
    def query(self) -> str:
        """What a link needs in order to stay in this edition."""
        return f"?edition={self.edition.key}" if self.edition else ""

    @cached_property
    def editions(self) -> list[Edition]:
        return list(Edition.objects.visible_to(self.user).filter(round=self.round))

    @property
    def has_working_copy(self) -> bool:
        return not self.round.is_published and self.entries.exists()

    def snapshot(
        self, measures: Collection[str] | None = None, fund: str | None = None
    ) -> Snapshot:
        if self.edition is None:
            entries = self.entries.filter(fund__slug=fund) if fund else self.entries
            return live(self.round, entries, self.user.is_reviewer, measures)
        data = self.edition.results
        return Snapshot.from_data(
            data | {"funds": [f for f in data["funds"] if fund in (None, f["slug"])]}
        )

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
        held = self.edition.details["funds"]
        return {pk: FundDetail.from_data(held[str(pk)]) for pk in wanted if str(pk) in held}

    def context(self) -> dict[str, object]:
        return {"round": self.round, "viewing": self}
