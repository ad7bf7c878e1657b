"""The review queue, worst first, and who is assigned to each fund."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.dispatch import receiver
from django.urls import reverse

from accounts import recipients
from accounts.access import REVIEWER, require
from accounts.models import User
from core import mail
from funds.changes import locked
from funds.models import Round
from funds.names import fold
from measures.outcome import Flag
from metrics.assessing import results_changed
from reviews.models import Assignment
from reviews.snapshot import FundRecord, Snapshot, Verdict

SHOW = {
    "": "All that is undecided",
    "mine": "What I can act on",
    "second": "Waiting for a second reviewer",
    "lapsed": "Approvals that have lapsed",
}


def order(name: str, verdicts: Iterable[Verdict]) -> tuple[int, int, int, str]:
    """Reds, then the most ambers, then results that are close or unassessed, then greens."""
    outcomes = [verdict.outcome for verdict in verdicts if verdict.state]
    doubtful = sum(o.close or o.flag == Flag.NOT_ASSESSED for o in outcomes)
    reds, ambers = (sum(o.flag == flag for o in outcomes) for flag in (Flag.RED, Flag.AMBER))
    return -reds, -ambers, -doubtful, name


def can_act(user: User, verdict: Verdict) -> bool:
    return verdict.undecided and not (verdict.proposal and verdict.proposal.by_id == user.pk)


@dataclass
class QueueItem:
    fund: FundRecord
    verdicts: list[Verdict]
    reviewer: User | None

    @property
    def greens(self) -> list[Verdict]:
        """Those that need no more than a glance."""
        return [
            v for v in self.verdicts if v.is_plain_green and not v.outcome.close and not v.lapsed
        ]

    @property
    def attention(self) -> list[Verdict]:
        greens = self.greens
        return [verdict for verdict in self.verdicts if verdict not in greens]


def queue(
    user: User, round: Round, snapshot: Snapshot, query: Mapping[str, Any]
) -> list[QueueItem]:
    assigned = {
        a.entry_id: a.reviewer
        for a in Assignment.objects.filter(entry__round=round).select_related("reviewer")
    }
    show, flag, who, search = (query.get(name, "") for name in ("show", "flag", "assigned", "q"))

    def wanted(verdict: Verdict) -> bool:
        tests = {
            "mine": can_act(user, verdict),
            "second": bool(verdict.proposal),
            "lapsed": verdict.lapsed,
        }
        return verdict.undecided and tests.get(show, True) and flag in ("", verdict.outcome.flag)

    items = []
    for fund in snapshot.funds:
        reviewer = assigned.get(fund.entry_id)
        if (
            who in ("", str(reviewer.pk) if reviewer else "nobody")
            and query.get("firm", "") in ("", fund.firm)
            and (not search or fold(search) in fold(fund.name))
            and (verdicts := list(filter(wanted, fund.verdicts.values())))
        ):
            items.append(QueueItem(fund, verdicts, reviewer))
    return sorted(items, key=lambda item: order(item.fund.name, item.verdicts))


def next_fund(user: User, items: list[QueueItem], after: FundRecord | None) -> FundRecord | None:
    """The next that the reviewer can act on, from where this one stood before any decision."""
    others = [
        item
        for item in items
        if item.fund is not after
        and item.reviewer in (None, user)
        and any(can_act(user, v) for v in item.verdicts)
    ]
    place = order(after.name, after.verdicts.values()) if after else None
    later = [
        item for item in others if place is None or order(item.fund.name, item.verdicts) > place
    ]
    return next((item.fund for item in later or others), None)


def assign(user: User, round: Round, entry_ids: Collection[int], reviewer: User | None) -> int:
    require(user, REVIEWER)
    if reviewer:
        require(reviewer, REVIEWER)
    with locked(round.pk) as round:
        entries = list(round.entries.filter(pk__in=entry_ids))
        Assignment.objects.filter(entry__in=entries).delete()
        for entry in entries:
            entry.record(
                user, "assigned", f"Assigned the fund to {reviewer or 'nobody'}.", gad_only=True
            )
        if reviewer and entries:
            Assignment.objects.bulk_create(Assignment(entry=e, reviewer=reviewer) for e in entries)
            page = f"{reverse('queue', args=[round.slug])}?assigned={reviewer.pk}"
            mail.notify([reviewer], f"Funds have been assigned to you: {round}", page, but=user)
    return len(entries)


@receiver(results_changed)
def tell_reviewers(round: Round, entry_ids: set[int], **_: Any) -> None:
    assigned = Assignment.objects.filter(
        entry__in=entry_ids, reviewer__is_active=True
    ).select_related("reviewer")
    people = (
        {a.reviewer for a in assigned}
        if len(assigned) == len(entry_ids)
        else recipients.reviewers()
    )
    mail.notify(
        people, f"Flags are waiting for review: {round}", reverse("queue", args=[round.slug])
    )
