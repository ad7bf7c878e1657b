"""How funds' flags have moved: since the last round, and from one edition to the next."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from funds.models import Fund, Round
from measures.outcome import TOLERANCE, Flag
from metrics.wording import FLAG_WORDS
from reviews import shared
from reviews.models import Edition
from reviews.snapshot import FundRecord, Snapshot, Verdict


def results_of(edition: Edition) -> Snapshot:
    """It is shared between requests, so it must not be changed."""
    return shared.of_edition(edition).snapshot


@dataclass
class LastRound:
    """The published results of the valuation before."""

    round: Round
    edition: Edition
    year: int
    funds: dict[str, FundRecord]

    def verdict(self, fund_slug: str, measure: str) -> Verdict | None:
        fund = self.funds.get(fund_slug)
        return fund.verdicts.get(measure) if fund else None

    def in_words(self, fund_slug: str, measure: str) -> str:
        """Such as "2019: 3.1% a year, amber". It is blank where the fund had no result."""
        verdict = self.verdict(fund_slug, measure)
        if verdict is None:
            return ""
        flag = "" if verdict.flag == Flag.NONE else FLAG_WORDS[verdict.flag].lower()
        return f"{self.year}: {', '.join(filter(None, (verdict.shown.amount, flag)))}"


def last_round(round: Round, edition: Edition | None = None) -> LastRound | None:
    """For an edition, as the last round stood then, so that a later correction changes nothing."""
    if round.previous_id is None:
        return None
    published = Edition.objects.filter(round=round.previous_id, published=True)
    if edition:
        published = published.filter(at__lte=edition.at)
    latest = published.select_related("round").defer("results", "details").first()
    if latest is None:
        return None
    results = results_of(latest)
    if results.rules.year >= round.rules.year:
        return None
    funds = {fund.slug: fund for fund in results.funds}
    # A fund that is new since then stands where the one that merged into it did.
    mergers = Fund.objects.filter(scheme=round.scheme_id, merged_into__isnull=False)
    for slug, successor in mergers.values_list("slug", "merged_into__slug"):
        if slug in funds:
            funds.setdefault(successor, funds[slug])
    return LastRound(latest.round, latest, results.rules.year, funds)


class FlagChange(NamedTuple):
    fund: FundRecord
    measure: str
    # None where the fund had no result on the measure.
    before: Verdict | None
    after: Verdict | None

    @property
    def changes_colour(self) -> bool:
        return (self.before and self.before.flag) != (self.after and self.after.flag)


@dataclass
class Movement:
    """Red and amber flags, against the last round's."""

    new: list[FlagChange] = field(default_factory=list)
    continuing: list[FlagChange] = field(default_factory=list)
    cleared: list[FlagChange] = field(default_factory=list)
    # These were red or amber, and have no flag to compare with that.
    not_assessed: list[FlagChange] = field(default_factory=list)

    @property
    def groups(self) -> list[tuple[str, list[FlagChange]]]:
        return [
            ("New", self.new),
            ("Continuing", self.continuing),
            ("Cleared", self.cleared),
            ("Not assessed", self.not_assessed),
        ]


def _is_of_concern(verdict: Verdict | None) -> bool:
    return verdict is not None and verdict.is_of_concern


def _pairs(fund: FundRecord, earlier: FundRecord | None) -> Iterator[FlagChange]:
    before = earlier.verdicts if earlier else {}
    for measure in fund.verdicts | before:
        yield FlagChange(fund, measure, before.get(measure), fund.verdicts.get(measure))


def movement_since(earlier: Mapping[str, FundRecord], snapshot: Snapshot) -> Movement:
    """A flag is cleared only by a green or white one, and not by the lack of a result."""
    movement = Movement()
    for fund in snapshot.funds:
        for change in _pairs(fund, earlier.get(fund.slug)):
            was_flagged = _is_of_concern(change.before)
            if _is_of_concern(change.after):
                (movement.continuing if was_flagged else movement.new).append(change)
            elif was_flagged and change.after and change.after.flag in (Flag.GREEN, Flag.WHITE):
                movement.cleared.append(change)
            elif was_flagged:
                movement.not_assessed.append(change)
    return movement


def _differ(before: Verdict | None, after: Verdict | None) -> bool:
    if before is None or after is None:
        return before is not after
    if (before.flag, before.outcome.status) != (after.flag, after.outcome.status):
        return True
    old, new = before.outcome.value, after.outcome.value
    if old is None or new is None:
        return old is not new
    return abs(old - new) > TOLERANCE


def changes_between(earlier: Snapshot, later: Snapshot) -> list[FlagChange]:
    """Every flag or figure that differs between two editions of one round."""
    earlier_funds = {fund.entry_id: fund for fund in earlier.funds}
    return [
        change
        for fund in later.funds
        for change in _pairs(fund, earlier_funds.get(fund.entry_id))
        if _differ(change.before, change.after)
    ]
