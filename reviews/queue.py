"""The review queue, worst first, and who is assigned to each fund."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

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

# The choices of the queue's "Show" filter.
SHOW = {
    "": "All that is undecided",
    "mine": "What I can act on",
    "second": "Waiting for a second reviewer",
    "lapsed": "Approvals that have lapsed",
}


def _worst_first(name: str, verdicts: Iterable[Verdict]) -> tuple[int, int, int, str]:
    """A fund's sort key: most reds, most ambers, most close or unassessed results, then name."""
    reds = ambers = doubtful = 0
    for verdict in verdicts:
        if not verdict.state:
            continue
        outcome = verdict.outcome
        if outcome.flag == Flag.RED:
            reds += 1
        elif outcome.flag == Flag.AMBER:
            ambers += 1
        if outcome.close or outcome.flag == Flag.NOT_ASSESSED:
            doubtful += 1
    return -reds, -ambers, -doubtful, name


def can_act(user: User, verdict: Verdict) -> bool:
    """Whether the flag is undecided, and is not waiting on this reviewer's own proposal."""
    return verdict.undecided and not (verdict.proposal and verdict.proposal.by_id == user.pk)


def is_clear_green(verdict: Verdict) -> bool:
    """Unchanged, not close to a threshold, and with no lapsed approval."""
    return verdict.is_plain_green and not verdict.outcome.close and not verdict.lapsed


@dataclass
class QueueItem:
    """A fund in the queue, with those of its undecided flags that pass the filters."""

    fund: FundRecord
    verdicts: list[Verdict]
    reviewer: User | None

    @property
    def greens(self) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if is_clear_green(verdict)]

    @property
    def attention(self) -> list[Verdict]:
        """The flags that need a look, which is all but the clear greens."""
        return [verdict for verdict in self.verdicts if not is_clear_green(verdict)]


class _Filters(NamedTuple):
    """What the reviewer has narrowed the queue to. An empty filter keeps everything."""

    show: str
    flag: str
    # A reviewer's id, or "nobody".
    assigned: str
    firm: str
    search: str

    def keeps_fund(self, fund: FundRecord, reviewer: User | None) -> bool:
        assigned = str(reviewer.pk) if reviewer else "nobody"
        if self.assigned and self.assigned != assigned:
            return False
        if self.firm and self.firm != fund.firm:
            return False
        return not self.search or fold(self.search) in fold(fund.name)

    def keeps_verdict(self, user: User, verdict: Verdict) -> bool:
        if not verdict.undecided:
            return False
        if self.flag and self.flag != verdict.outcome.flag:
            return False
        if self.show == "mine":
            return can_act(user, verdict)
        if self.show == "second":
            return verdict.proposal is not None
        if self.show == "lapsed":
            return verdict.lapsed
        return True


def queue(
    user: User, round: Round, snapshot: Snapshot, query: Mapping[str, Any]
) -> list[QueueItem]:
    """The funds with undecided flags, worst first. `query` holds the page's filters."""
    filters = _Filters(
        show=query.get("show", ""),
        flag=query.get("flag", ""),
        assigned=query.get("assigned", ""),
        firm=query.get("firm", ""),
        search=query.get("q", ""),
    )
    assignments = Assignment.objects.filter(entry__round=round).select_related("reviewer")
    reviewers = {assignment.entry_id: assignment.reviewer for assignment in assignments}
    items = []
    for fund in snapshot.funds:
        reviewer = reviewers.get(fund.entry_id)
        if not filters.keeps_fund(fund, reviewer):
            continue
        verdicts = [
            verdict for verdict in fund.verdicts.values() if filters.keeps_verdict(user, verdict)
        ]
        if verdicts:
            items.append(QueueItem(fund, verdicts, reviewer))
    return sorted(items, key=lambda item: _worst_first(item.fund.name, item.verdicts))


def _is_waiting_for(user: User, item: QueueItem) -> bool:
    if item.reviewer not in (None, user):
        return False
    return any(can_act(user, verdict) for verdict in item.verdicts)


def next_fund(user: User, items: list[QueueItem], after: FundRecord | None) -> FundRecord | None:
    """The next fund that the reviewer can act on, going back to the top after the last."""
    waiting = [item for item in items if item.fund is not after and _is_waiting_for(user, item)]
    if not waiting:
        return None
    if after:
        # Its decided flags count too, so that deciding them does not move its place.
        place = _worst_first(after.name, after.verdicts.values())
        for item in waiting:
            if _worst_first(item.fund.name, item.verdicts) > place:
                return item.fund
    return waiting[0].fund


class QueuePlace(NamedTuple):
    # How many funds are waiting for the reviewer.
    waiting: int
    next: FundRecord | None


def place_in_queue(user: User, items: list[QueueItem], fund: FundRecord) -> QueuePlace:
    waiting = [item for item in items if _is_waiting_for(user, item)]
    return QueuePlace(len(waiting), next_fund(user, items, after=fund))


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
            Assignment.objects.bulk_create(
                Assignment(entry=entry, reviewer=reviewer) for entry in entries
            )
            page = f"{reverse('queue', args=[round.slug])}?assigned={reviewer.pk}"
            mail.notify([reviewer], f"You have new funds to review in {round}", page, but=user)
    return len(entries)


@receiver(results_changed)
def tell_reviewers(round: Round, entry_ids: set[int], **_: Any) -> None:
    """Email the reviewers of the changed funds, or all reviewers if any fund has none."""
    assigned = Assignment.objects.filter(
        entry__in=entry_ids, reviewer__is_active=True
    ).select_related("reviewer")
    people: Iterable[User] = recipients.reviewers()
    if len(assigned) == len(entry_ids):
        people = {assignment.reviewer for assignment in assigned}
    mail.notify(
        people, f"Flags in {round} are waiting for review", reverse("queue", args=[round.slug])
    )
