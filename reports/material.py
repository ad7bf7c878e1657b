"""All that a report is made from. It has no private notes or proposals."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, Self

from django.utils import timezone

from funds.models import Round
from reports.round_figures import RoundFigures
from reviews.adjustments.listing import ListedAdjustment
from reviews.commentary import ReportText
from reviews.history import Movement, movement_since
from reviews.live import live
from reviews.models import Edition
from reviews.publication import freeze
from reviews.remedial import Recommended
from reviews.snapshot import FundDetail, Snapshot
from reviews.viewing import Viewing

WORKING = "Working figures, not released or published."


@dataclass
class Material:
    snapshot: Snapshot
    details: Mapping[int, FundDetail]
    text: ReportText = field(default_factory=ReportText)
    projection: dict[str, Any] | None = None
    adjustments: list[ListedAdjustment] = field(default_factory=list)
    remedial_steps: list[Recommended] = field(default_factory=list)
    status: str = WORKING
    published: bool = False
    correction: str = ""
    dated: date = field(default_factory=timezone.localdate)
    # The published edition of the valuation before, where there is one.
    previous: "Material | None" = None

    @classmethod
    def from_data(cls, results: dict[str, Any], details: dict[str, Any]) -> Self:
        funds = {int(pk): FundDetail.from_data(held) for pk, held in details["funds"].items()}
        return cls(
            Snapshot.from_data(results),
            funds,
            ReportText.in_details(details),
            details["projection"],
            # The first release's editions have neither of these.
            [ListedAdjustment.from_data(data) for data in details.get("adjustments", [])],
            [Recommended.from_data(data) for data in details.get("remedial_steps", [])],
        )

    @classmethod
    def of_edition(cls, edition: Edition) -> Self:
        material = cls.from_data(edition.results, edition.details)
        material.status = edition.status
        material.published = edition.published
        material.correction = edition.correction
        material.dated = timezone.localdate(edition.at)
        return material

    @classmethod
    def seen_in(cls, viewing: Viewing) -> Self:
        """For someone who may see every fund."""
        assert viewing.sees_every_fund
        round = viewing.round
        if viewing.edition:
            material = cls.of_edition(viewing.edition)
        else:
            material = cls.from_data(**freeze(round, live(round, round.entries.all())))
        return material.with_previous(round, viewing.edition)

    def with_previous(self, round: Round, edition: Edition | None) -> Self:
        """Add the previous round's published edition, as it stood when `edition` was made."""
        earlier = Edition.objects.filter(round=round.previous_id or 0, published=True)
        if edition:
            earlier = earlier.filter(at__lte=edition.at)
        latest = earlier.first()
        if latest:
            previous = Material.of_edition(latest)
            if previous.snapshot.rules.year == self.snapshot.rules.previous_year:
                self.previous = previous
        return self

    @property
    def is_gads_own(self) -> bool:
        """A round that is fictional, or only copies published measures, has a notice to say so."""
        return self.snapshot.notice in ("", self.snapshot.rules.caveat)

    @property
    def notice(self) -> str:
        return f"{self.status} {self.snapshot.notice}".strip()

    @cached_property
    def figures(self) -> RoundFigures:
        rules = self.snapshot.rules
        cases = {
            fund.entry_id: self.details[fund.entry_id].case(fund.name, rules)
            for fund in self.snapshot.funds
            if fund.entry_id in self.details
        }
        return RoundFigures(self.snapshot, cases, self.previous.figures if self.previous else None)

    @cached_property
    def movement(self) -> Movement | None:
        """Red and amber flags against the last round's, where there is one."""
        if self.previous is None:
            return None
        earlier = {fund.slug: fund for fund in self.previous.snapshot.funds}
        return movement_since(earlier, self.snapshot)
