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
from reviews.live import standings
from reviews.models import Decision
from reviews.progress import OPEN, Standing, needs_decision

Action = Decision.Action
COLOURS = (Flag.RED, Flag.AMBER, Flag.WHITE, Flag.GREEN)
CHANGED = (
    "The result has changed since you opened the page, so nothing was recorded: look at it again."
)
OVERTAKEN = "Another decision on this flag came first, so yours was not recorded: look at it again."


def proposable(initial: str) -> list[Flag]:
    """A flag may stay unassessed, with a reason, but cannot be made so."""
    return [*COLOURS, *([Flag.NOT_ASSESSED] if initial == Flag.NOT_ASSESSED else [])]


def _flag_acted_on(
    user: User, result: Result, now: Standing, action: str, flag: str, reason: str
) -> str:
    if action == Action.PROPOSE:
        if now.proposal:
            raise NotNow(
                "A proposal is already waiting: approve it, reject it or withdraw it first."
            )
        if flag not in proposable(result.flag):
            raise ValidationError({"flag": "Choose a flag."})
        if not reason:
            raise ValidationError({"reason": "Give the reason for this flag."})
        return flag
    if now.proposal is None:
        if action == Action.APPROVE and now.state == OPEN and result.flag == Flag.GREEN:
            return Flag.GREEN
        if action == Action.APPROVE and now.state == OPEN:
            raise NotNow(
                "Only an unchanged green can be approved alone: propose this flag, with a reason."
            )
        raise NotNow("No proposal is waiting on this flag.")
    if action == Action.WITHDRAW and now.proposal.by_id != user.pk:
        raise NotNow("Only the reviewer who made a proposal can withdraw it.")
    if action != Action.WITHDRAW and now.proposal.by_id == user.pk:
        raise NotNow("You made this proposal, so a different reviewer must decide on it.")
    if action == Action.REJECT and not reason:
        raise ValidationError({"reason": "Give the reason for rejecting it."})
    return now.proposal.flag


def _tell(user: User, decision: Decision, before: Standing) -> None:
    entry, measure = decision.result.entry, decision.result.measure
    words = (
        f"{decision.get_action_display()} {FLAG_WORDS[Flag(decision.flag)].lower()} for "
        f"{MEASURES[measure].name}"
    )
    reason = decision.reason or (
        before.proposal.reason if before.proposal and decision.action == Action.APPROVE else ""
    )
    entry.record(
        user, f"flag-{decision.action}", words + (f": {reason}" if reason else "."), gad_only=True
    )
    page = entry.url("measure", measure)
    if decision.action == Action.PROPOSE:
        mail.notify(
            recipients.reviewers(),
            f"A flag is waiting for a second reviewer: {entry}",
            page,
            but=user,
        )
    elif decision.action == Action.REJECT and before.proposal:
        mail.notify(
            User.objects.filter(pk=before.proposal.by_id),
            f"Your proposal was rejected: {entry}",
            page,
        )


def decide(
    user: User,
    result: Result,
    action: str,
    seen: int | None = None,
    flag: str = "",
    reason: str = "",
) -> Decision:
    """`seen` is how many decisions the reviewer's page showed, so that a stale page is refused."""
    require(user, REVIEWER)
    if action not in Action.values:
        raise ValidationError("Choose what to do with the flag.")
    with editing(result.entry.round_id) as round:
        current = Result.objects.filter(pk=result.pk, current=True)
        if not current.exists():
            raise NotNow(CHANGED)
        if not needs_decision(result.measure, result.flag, round.rules):
            raise NotNow("This result has no flag to decide.")
        now = standings(current).get(result.pk, Standing())
        if seen is not None and seen != now.steps:
            raise NotNow(OVERTAKEN)
        reason = reason.strip()
        acted_on = _flag_acted_on(user, result, now, action, flag, reason)
        if flag and flag != acted_on:
            raise NotNow(
                f"The flag to {action} is {acted_on}, and not {flag}, so nothing was recorded. "
                "Another colour must be proposed."
            )
        decision = result.decisions.create(
            sequence=now.steps + 1, action=action, flag=acted_on, reason=reason, by=user
        )
        _tell(user, decision, now)
    return decision


def approve_greens(user: User, round: Round, result_ids: Collection[int]) -> int:
    """Approve the greens that a page listed. One that a colleague has since taken up is left."""
    require(user, REVIEWER)
    with editing(round.pk) as round:
        current = Result.objects.filter(entry__round=round, current=True)
        greens = current.filter(flag=Flag.GREEN).select_related("entry").in_bulk()
        if not greens.keys() >= set(result_ids):
            raise NotNow(
                "Some results have changed since you opened the page, so none was approved: look "
                "again."
            )
        held = standings(current)
        chosen = [
            greens[pk]
            for pk in set(result_ids)
            if held.get(pk, Standing()).state == OPEN
            and needs_decision(greens[pk].measure, Flag.GREEN, round.rules)
        ]
        Decision.objects.bulk_create(
            Decision(
                result=r,
                sequence=held.get(r.pk, Standing()).steps + 1,
                action=Action.APPROVE,
                flag=Flag.GREEN,
                by=user,
            )
            for r in chosen
        )
        for entry in {result.entry for result in chosen}:
            names = ", ".join(
                sorted(MEASURES[r.measure].name for r in chosen if r.entry_id == entry.pk)
            )
            entry.record(user, "flag-approve", f"Approved green for {names}.", gad_only=True)
    return len(chosen)
