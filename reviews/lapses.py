"""What moved between a result that was approved and the one that has replaced it."""

from dataclasses import dataclass

from funds.parameters import title_of
from funds.reference import LABELS, Reference, show_reference
from metrics.models import Assessment, Result
from reviews.live import standings
from reviews.models import Decision
from reviews.progress import Step
from submissions.returns import show
from submissions.spec import ITEMS, PERIODS, name_of

_MOST = 12


@dataclass
class Lapse:
    result: Result
    approved: Step
    # What changed, from what, to what.
    moves: list[tuple[str, str, str]]
    more: int


def _figures(old: Assessment, new: Assessment) -> list[tuple[str, str, str]]:
    if old.submission is None or new.submission is None or old.submission == new.submission:
        return []
    moves = [
        ("Signed return", f"Version {old.submission.number}", f"Version {new.submission.number}")
    ]
    for period in PERIODS:
        before, after = (
            old.submission.fund_return.values(period),
            new.submission.fund_return.values(period),
        )
        for key in (key for key in ITEMS if before.get(key) != after.get(key)):
            was, now = (
                show(v[key], ITEMS[key].kind) if key in v else "Not given" for v in (before, after)
            )
            moves.append((name_of(key, period), was, now))
    return moves


def _moves(old: Result, new: Result) -> list[tuple[str, str, str]]:
    first, second = old.assessment, new.assessment
    references = [vars(Reference.from_data(a.reference)) for a in (first, second)]
    rules = [a.rule_book.rules.values for a in (first, second)]
    moves = [
        (label, show_reference(key, references[0][key]), show_reference(key, references[1][key]))
        for key, label in LABELS.items()
        if references[0][key] != references[1][key]
    ]
    moves += [
        (f"Rule book: {title_of(k)}", str(v), str(rules[1][k]))
        for k, v in rules[0].items()
        if v != rules[1][k]
    ]
    if old.rank != new.rank:
        moves.append(("Rank among the funds", str(old.rank or "None"), str(new.rank or "None")))
    return moves + _figures(first, second)


def lapsed_proposal(result: Result) -> Decision | None:
    """One that was still waiting when its result changed, until the new result is taken up."""
    last = Decision.objects.filter(
        result__entry=result.entry_id, result__measure=result.measure
    ).last()
    waiting = last and last.action == Decision.Action.PROPOSE and last.result_id != result.pk
    return last if waiting else None


def lapse_of(result: Result) -> Lapse | None:
    approvals = Decision.objects.filter(
        result__entry=result.entry_id,
        result__measure=result.measure,
        result__current=False,
        action=Decision.Action.APPROVE,
    )
    if (last := approvals.last()) is None:
        return None
    approved = standings(Result.objects.filter(pk=last.result_id))[last.result_id].approved
    moves = _moves(last.result, result)
    return approved and Lapse(last.result, approved, moves[:_MOST], max(0, len(moves) - _MOST))
