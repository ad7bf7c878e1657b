"""The results and returns that totals and charts are made from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

from metrics.case import Case
from reviews import shared
from reviews.snapshot import FundRecord, Snapshot
from reviews.viewing import Viewing


@dataclass
class RoundFigures:
    snapshot: Snapshot
    # By entry id, for the funds that have a signed return.
    cases: Mapping[int, Case]
    # The published edition of the valuation before, where there is one.
    previous: "RoundFigures | None" = None

    @classmethod
    def seen_in(cls, viewing: Viewing) -> Self:
        """A whole edition, or else the working figures of the funds that the person may see."""
        snapshot = viewing.snapshot()
        last = viewing.last_round
        previous = None
        if last and last.year == snapshot.rules.previous_year:
            earlier = shared.of_edition(last.edition)
            previous = RoundFigures(earlier.snapshot, earlier.cases)
        every_case = viewing.whole_round.cases
        seen = [fund.entry_id for fund in snapshot.funds]
        return cls(snapshot, {pk: every_case[pk] for pk in seen if pk in every_case}, previous)

    def with_returns(self) -> Iterator[tuple[FundRecord, Case]]:
        for fund in self.snapshot.funds:
            if fund.entry_id in self.cases:
                yield fund, self.cases[fund.entry_id]
