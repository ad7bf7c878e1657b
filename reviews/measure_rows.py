"""One fund's measures as its page and its committee summary show them."""

from dataclasses import dataclass
from typing import NamedTuple

from core.exhibits.charts.canvas import Drawing
from core.words import ordinal
from measures.measure import Aim
from measures.outcome import Flag
from measures.solvency.sab_funding_level import AMBER_LOWEST
from measures.thresholds import Band, Side
from metrics.case import Case
from metrics.engine.ranks import LEVEL, flag_rests_on_rank
from metrics.threshold_bar import ThresholdBar
from metrics.wording import FLAG_WORDS, NEAR_A_THRESHOLD
from metrics.workings.limits import rounded_away_from_nil, thresholds
from metrics.workings.remedies import Remedy, millions, remedy_for
from reviews.flag_tables import SEVERITY
from reviews.snapshot import OF_CONCERN, FundRecord, Snapshot, Verdict


class MeasureRow(NamedTuple):
    verdict: Verdict
    # Such as "83rd of 86 funds".
    place: str
    # Shown in small print under the flag.
    notes: list[str]
    # A measure with no number has no bar, and has sentences in its place.
    bar: Drawing | None
    facts: list[str]
    earlier: Verdict | None
    remedy: Remedy


class AimRows(NamedTuple):
    aim: Aim
    rows: list[MeasureRow]


def flag_notes(verdict: Verdict) -> list[str]:
    notes = []
    if verdict.is_listed:
        notes.append("Listed for review")
    elif verdict.revised:
        notes.append(f"Initially {FLAG_WORDS[verdict.outcome.flag].lower()}")
    if verdict.outcome.close:
        notes.append(NEAR_A_THRESHOLD)
    return notes


def _place_in_order(verdict: Verdict) -> tuple[bool, int]:
    """Worst first, with any measure that is only proposed after the others."""
    return verdict.yardstick.rules.is_proposed(verdict.measure), SEVERITY[verdict.flag]


@dataclass
class MeasureRows:
    fund: FundRecord
    # The whole round. Ranks are counted in it, whoever is reading.
    snapshot: Snapshot
    # Whether the reader may see other funds' values, and so the level that earns an amber.
    shows_others: bool
    # None where the reader may not see the return, or there is none.
    case: Case | None
    # The fund in the last round.
    earlier: FundRecord | None

    def _others(self, verdict: Verdict) -> list[FundRecord]:
        """The other funds that have a value in the same unit."""
        if not self.shows_others:
            return []
        is_a_shock = verdict.yardstick.measure.is_a_shock
        return [
            other
            for other in self.snapshot.funds
            if other.entry_id != self.fund.entry_id
            and other.value(verdict.measure) is not None
            and not (is_a_shock and other.on_pay != self.fund.on_pay)
        ]

    def _bands(self, verdict: Verdict) -> tuple[Band, ...]:
        if not flag_rests_on_rank(verdict.measure, self.snapshot.rules):
            return verdict.yardstick.bands
        amber_levels = [
            each.outcome.value or 0
            for each in self.snapshot.verdicts()
            if each.measure == LEVEL and each.outcome.flag is Flag.AMBER
        ]
        if not (self.shows_others and self.fund.ranked and amber_levels):
            return ()
        return (Band(Flag.AMBER, Side.UP_TO, max(amber_levels), AMBER_LOWEST.key),)

    def _bar(self, verdict: Verdict, earlier: Verdict | None) -> Drawing | None:
        if verdict.outcome.value is None:
            return None
        then = None
        is_comparable = earlier is not None and earlier.yardstick.unit == verdict.yardstick.unit
        if earlier and is_comparable and earlier.outcome.value is not None:
            then = earlier.yardstick.rules.year, earlier.outcome.value
        return ThresholdBar(
            verdict.yardstick,
            self._bands(verdict),
            verdict.outcome.value,
            then,
            [other.value(verdict.measure) or 0 for other in self._others(verdict)],
            is_calm=verdict.flag not in OF_CONCERN,
        ).drawing()

    def _facts(self, verdict: Verdict) -> list[str]:
        """The fund's figures that decide the flag, or failing those the rule that does."""
        measure = verdict.yardstick.measure
        if verdict.outcome.value is not None or verdict.flag is Flag.NOT_APPLICABLE:
            return []
        if measure.facts and self.case:
            return measure.facts(self.case.position)
        rules = thresholds(verdict.measure, self.snapshot.rules, self.fund.on_pay)
        return [f"{FLAG_WORDS[rule.flag]} if {rule.when}." for rule in rules[:2]]

    def _way_out_of_the_lowest(self, verdict: Verdict) -> Remedy:
        lowest = int(self.snapshot.rules.number(AMBER_LOWEST.key))
        levels = sorted(other.value(LEVEL) or 0 for other in self._others(verdict) if other.ranked)
        if len(levels) < lowest:
            unseen = "" if self.shows_others else "Other funds' levels are shown after publication."
            return Remedy("Rise ", f"out of the lowest {lowest}", " funds.", unseen)
        level = rounded_away_from_nil(levels[lowest - 1], 1)
        cost = ""
        if self.case:
            position = self.case.position
            needed = level / 100 * (position.sab_liabilities.value or 0)
            cost = (
                f"That takes about {millions(needed - (position.assets.value or 0))} more assets."
            )
        return Remedy("Rise ", f"above {level:.1f}%", f", out of the lowest {lowest}.", cost)

    def _remedy(self, verdict: Verdict) -> Remedy:
        rests_on_rank = flag_rests_on_rank(verdict.measure, self.snapshot.rules)
        if rests_on_rank and verdict.outcome.flag is Flag.AMBER:
            return self._way_out_of_the_lowest(verdict)
        return remedy_for(verdict.yardstick, verdict.outcome, self.case, verdict.printed)

    def row(self, verdict: Verdict) -> MeasureRow:
        earlier = self.earlier.verdicts.get(verdict.measure) if self.earlier else None
        rank = self.fund.rank(verdict.measure)
        place = ""
        if rank:
            place = f"Ranked {ordinal(rank)}"
            out_of = self.snapshot.funds_ranked(verdict.measure)
            # A summary of working figures is made from a snapshot of the one fund.
            if out_of > 1:
                place = f"{ordinal(rank)} of {out_of} funds"
        return MeasureRow(
            verdict,
            place,
            flag_notes(verdict),
            self._bar(verdict, earlier),
            self._facts(verdict),
            earlier,
            self._remedy(verdict),
        )

    def by_aim(self) -> list[AimRows]:
        """The aim with the worst flag comes first."""
        by_aim: dict[Aim, list[MeasureRow]] = {}
        for verdict in sorted(self.fund.verdicts.values(), key=_place_in_order):
            by_aim.setdefault(verdict.yardstick.measure.aim, []).append(self.row(verdict))
        return [AimRows(aim, rows) for aim, rows in by_aim.items()]
