"""Proposing, approving and rejecting flags."""

from collections.abc import Collection

from django.core.exceptions import ValidationError

from accounts import recipients
from accounts.access import REVIEWER, NotNow, require
from accounts.models import User
from core import mail
from funds.changes import editing
from funds.models import Round
from measures.outcome import Flag
from measures.register import MEASURES
from metrics.models import Result
from metrics.wording import FLAG_WORDS
from reviews.live import lapsed_approvals, progress_by_result
from reviews.models import Decision
from reviews.progress import OPEN, DecisionProgress, DecisionStep, needs_decision

Action = Decision.Action
COLOURS = (Flag.RED, Flag.AMBER, Flag.WHITE, Flag.GREEN)
CHANGED = (
    "The result has changed since you opened the page, so nothing was recorded: look at it again."
)
OVERTAKEN = "Another decision on this flag came first, so yours was not recorded: look at it again."


def proposable(initial: str) -> list[Flag]:
    """The flags that can be proposed. The lack of one can be kept, but never newly given."""
    if initial in (Flag.NOT_ASSESSED, Flag.NONE):
        return [*COLOURS, Flag(initial)]
    return list(COLOURS)


def _check_proposal(result: Result, progress: DecisionProgress, flag: str, reason: str) -> None:
    if progress.proposal:
        raise NotNow("A proposal is already waiting: approve it, reject it or withdraw it first.")
    if flag not in proposable(result.flag):
        raise ValidationError({"flag": "Choose a flag."})
    if not reason:
        raise ValidationError({"reason": "Give the reason for this flag."})


def _check_acting_alone(result: Result, progress: DecisionProgress, action: str) -> None:
    """With no proposal waiting, all that a reviewer can do is approve an unchanged green."""
    if action != Action.APPROVE or progress.state != OPEN:
        raise NotNow("No proposal is waiting on this flag.")
    if result.flag != Flag.GREEN:
        raise NotNow(
            "Only an unchanged green can be approved alone: propose this flag, with a reason."
        )
    if lapsed_approvals(result.entry.round).get((result.entry_id, result.measure)):
        raise NotNow(
            "Two reviewers had raised this flag, so it takes two to make it green: propose it, "
            "with a reason."
        )


def _check_answer(user: User, proposal: DecisionStep, action: str, reason: str) -> None:
    """Its author can only withdraw a proposal, and anyone else can only approve or reject it."""
    is_author = proposal.by_id == user.pk
    if action == Action.WITHDRAW and not is_author:
        raise NotNow("Only the reviewer who made a proposal can withdraw it.")
    if action != Action.WITHDRAW and is_author:
        raise NotNow("You made this proposal, so a different reviewer must decide on it.")
    if action == Action.REJECT and not reason:
        raise ValidationError({"reason": "Give the reason for rejecting it."})


def _flag_acted_on(
    user: User, result: Result, progress: DecisionProgress, action: str, flag: str, reason: str
) -> str:
    """The flag that the action applies to. It raises if the action is not allowed now."""
    if action == Action.PROPOSE:
        _check_proposal(result, progress, flag, reason)
        return flag
    if progress.proposal is None:
        _check_acting_alone(result, progress, action)
        return Flag.GREEN
    _check_answer(user, progress.proposal, action, reason)
    return progress.proposal.flag


def _audit(user: User, decision: Decision, proposal: DecisionStep | None) -> None:
    """An approval that gives no reason of its own is recorded with the proposal's."""
    reason = decision.reason
    if not reason and proposal and decision.action == Action.APPROVE:
        reason = proposal.reason
    colour = FLAG_WORDS[Flag(decision.flag)].lower()
    measure = MEASURES[decision.result.measure].name
    ending = f": {reason}" if reason else "."
    summary = f"{decision.get_action_display()} {colour} for {measure}{ending}"
    decision.result.entry.record(user, f"flag-{decision.action}", summary, gad_only=True)


def _notify(user: User, decision: Decision, proposal: DecisionStep | None) -> None:
    entry = decision.result.entry
    page = entry.url("decide-fund")
    if decision.action == Action.PROPOSE:
        subject = f"A flag for {entry} is waiting for a second reviewer"
        mail.notify(recipients.reviewers(), subject, page, but=user)
    elif decision.action == Action.REJECT and proposal:
        author = User.objects.filter(pk=proposal.by_id)
        mail.notify(author, f"Another reviewer has rejected your proposal for {entry}", page)


def decide(
    user: User,
    result: Result,
    action: str,
    seen: int | None = None,
    flag: str = "",
    reason: str = "",
) -> Decision:
    """Record one action on a flag.

    `seen` is how many decisions the reviewer's page showed, so that a stale page is refused.
    """
    require(user, REVIEWER)
    if action not in Action.values:
        raise ValidationError("Choose what to do with the flag.")
    with editing(result.entry.round_id) as round:
        current = Result.objects.filter(pk=result.pk, current=True)
        if not current.exists():
            raise NotNow(CHANGED)
        if not needs_decision(result.measure, result.flag, round.rules):
            raise NotNow("This result has no flag to decide.")
        progress = progress_by_result(current).get(result.pk, DecisionProgress())
        if seen is not None and seen != progress.steps_taken:
            raise NotNow(OVERTAKEN)
        reason = reason.strip()
        acted_on = _flag_acted_on(user, result, progress, action, flag, reason)
        if flag and flag != acted_on:
            raise NotNow(
                f"The flag to {action} is {acted_on}, and not {flag}, so nothing was recorded. "
                "Another colour must be proposed."
            )
        decision = result.decisions.create(
            sequence=progress.steps_taken + 1, action=action, flag=acted_on, reason=reason, by=user
        )
        _audit(user, decision, progress.proposal)
        _notify(user, decision, progress.proposal)
    return decision


def approve_greens(user: User, round: Round, result_ids: Collection[int]) -> int:
    """Approve the greens that a page listed, except any that a colleague has since acted on."""
    require(user, REVIEWER)
    with editing(round.pk) as round:
        current = Result.objects.filter(entry__round=round, current=True)
        greens = current.filter(flag=Flag.GREEN).select_related("entry").in_bulk()
        if not greens.keys() >= set(result_ids):
            raise NotNow(
                "Some results have changed since you opened the page, so none was approved: look "
                "again."
            )
        progress_of = progress_by_result(current)
        was_raised = lapsed_approvals(round)
        approvals = []
        for result_id in set(result_ids):
            result = greens[result_id]
            progress = progress_of.get(result_id, DecisionProgress())
            if was_raised.get((result.entry_id, result.measure)):
                continue
            if progress.state == OPEN and needs_decision(result.measure, Flag.GREEN, round.rules):
                approval = Decision(
                    result=result,
                    sequence=progress.steps_taken + 1,
                    action=Action.APPROVE,
                    flag=Flag.GREEN,
                    by=user,
                )
                approvals.append(approval)
        Decision.objects.bulk_create(approvals)
        _audit_greens(user, [approval.result for approval in approvals])
    return len(approvals)


def _audit_greens(user: User, results: list[Result]) -> None:
    """Record one event for each fund, naming all its measures that were approved."""
    for entry in {result.entry for result in results}:
        own = [result for result in results if result.entry_id == entry.pk]
        names = ", ".join(sorted(MEASURES[result.measure].name for result in own))
        entry.record(user, "flag-approve", f"Approved green for {names}.", gad_only=True)
