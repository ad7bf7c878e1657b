"""What moved between a result that was approved and the one that has replaced it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from funds.parameters import title_of
from funds.reference import LABELS, Reference, show_reference
from metrics.models import Assessment, Result
from metrics.what_if import Assessed
from metrics.yardstick import Shown
from reviews.live import progress_by_result
from reviews.models import Decision
from reviews.progress import DecisionStep
from submissions.returns import show
from submissions.spec import ITEMS, PERIODS, name_of

_MOST_MOVES_SHOWN = 12


class Move(NamedTuple):
    """One input that changed, in words."""

    what: str
    before: str
    after: str


@dataclass
class Lapse:
    """An approval that no longer holds, because its result has been replaced."""

    # The replaced result.
    result: Result
    approved: DecisionStep
    moves: list[Move]
    # How many further moves are left out.
    more: int

    @property
    def shown(self) -> Shown:
        """The replaced result's value, in the unit that it had then."""
        assessment = self.result.assessment
        reference = Reference.from_data(assessment.reference)
        outcomes = {self.result.measure: self.result.outcome}
        return Assessed(outcomes, reference, assessment.rule_book.rules).shown(self.result.measure)


def _reference_moves(old: Assessment, new: Assessment) -> Iterator[Move]:
    before = vars(Reference.from_data(old.reference))
    after = vars(Reference.from_data(new.reference))
    for key, label in LABELS.items():
        if before[key] != after[key]:
            yield Move(label, show_reference(key, before[key]), show_reference(key, after[key]))


def _rule_moves(old: Assessment, new: Assessment) -> Iterator[Move]:
    before = old.rule_book.rules.values
    after = new.rule_book.rules.values
    for key in before:
        if before[key] != after[key]:
            yield Move(f"Rule book: {title_of(key)}", str(before[key]), str(after[key]))


def _show_figure(values: Mapping[str, Any], key: str) -> str:
    if key not in values:
        return "Not given"
    return show(values[key], ITEMS[key].kind)


def _return_moves(old: Assessment, new: Assessment) -> Iterator[Move]:
    if old.submission is None or new.submission is None or old.submission == new.submission:
        return
    yield Move(
        "Signed return", f"Version {old.submission.number}", f"Version {new.submission.number}"
    )
    for period in PERIODS:
        before = old.submission.fund_return.values(period)
        after = new.submission.fund_return.values(period)
        for key in ITEMS:
            if before.get(key) != after.get(key):
                yield Move(
                    name_of(key, period), _show_figure(before, key), _show_figure(after, key)
                )


def _moves(old: Result, new: Result) -> Iterator[Move]:
    yield from _reference_moves(old.assessment, new.assessment)
    yield from _rule_moves(old.assessment, new.assessment)
    if old.rank != new.rank:
        yield Move("Rank among the funds", str(old.rank or "None"), str(new.rank or "None"))
    yield from _return_moves(old.assessment, new.assessment)


def lapsed_proposal(result: Result) -> Decision | None:
    """The proposal that was waiting on an earlier result, if nobody has acted on this one yet."""
    last = Decision.objects.filter(
        result__entry=result.entry_id, result__measure=result.measure
    ).last()
    if last and last.action == Decision.Action.PROPOSE and last.result_id != result.pk:
        return last
    return None


def lapse_of(result: Result) -> Lapse | None:
    """The last approval of an earlier result for this fund and measure, and what has moved."""
    approval = Decision.objects.filter(
        result__entry=result.entry_id,
        result__measure=result.measure,
        result__current=False,
        action=Decision.Action.APPROVE,
    ).last()
    if approval is None:
        return None
    earlier = approval.result
    approved = progress_by_result(Result.objects.filter(pk=earlier.pk))[earlier.pk].approved
    if approved is None:
        return None
    moves = list(_moves(earlier, result))
    shown = moves[:_MOST_MOVES_SHOWN]
    return Lapse(earlier, approved, shown, more=len(moves) - len(shown))
