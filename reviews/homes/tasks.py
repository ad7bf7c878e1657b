"""What a person has to do in a round."""

from collections.abc import Iterator
from typing import NamedTuple

from accounts.models import User
from core.words import counted, listed
from funds.models import Round
from reviews.models import RemedialStep
from reviews.queue import can_act
from reviews.tracker import Progress
from submissions.models import Submission

# With more funds than this waiting for the same thing, they share one task.
_MOST_LISTED_APART = 2
_MOST_NAMED = 4


class Task(NamedTuple):
    words: str
    note: str
    address: str
    has_deadline: bool = False


class Need(NamedTuple):
    """One kind of thing that a fund can be waiting for from its actuary."""

    # As a link in the fund's own row, as a task for one fund, and as a task for several.
    in_brief: str
    for_one: str
    for_several: str
    note: str
    has_deadline: bool = True


SENT_BACK = Need(
    "Correct the return",
    "Correct the return for {}",
    "Correct {} returns that GAD has sent back",
    "GAD has sent it back, and has said why.",
    has_deadline=False,
)
QUERY = Need(
    "Answer a query",
    "Answer the reviewer's query about {}",
    "Answer the reviewers' queries about {} funds",
    "The reviewer is waiting for your reply.",
    has_deadline=False,
)
UNCONFIRMED = Need(
    "Confirm the figures",
    "Confirm the figures for {}",
    "Confirm the figures for {} funds",
    "Some rows are in your firm's own words, so we need you to check how they were read.",
)
FAULTY = Need(
    "Fix the errors",
    "Fix the errors in the return for {}",
    "Fix the errors in {} returns",
    "Each error can be fixed on the page, without a new file.",
)
UNSIGNED = Need(
    "Sign the return",
    "Sign the return for {}",
    "Sign {} returns",
    "It has no errors, and the reviewers will use it once it is signed.",
)
NOT_STARTED = Need(
    "Upload its report",
    "Upload the valuation report for {}",
    "Upload the valuation reports for {} funds",
    "Nothing has been sent for it yet.",
)
DOCUMENTS = Need(
    "Add documents",
    "Add the missing documents for {}",
    "Add the missing documents for {} funds",
    "No flag depends on them.",
)
_MOST_PRESSING_FIRST = (SENT_BACK, QUERY, UNCONFIRMED, FAULTY, UNSIGNED, NOT_STARTED, DOCUMENTS)


def _return_need(unsigned: Submission) -> Need:
    if unsigned.awaits_confirming:
        return UNCONFIRMED
    return FAULTY if unsigned.has_errors else UNSIGNED


def needs_of(progress: Progress, round: Round, round_address: str) -> dict[Need, str]:
    """What the fund is waiting for, most pressing first, with the address at which it is done."""
    fund_address = f"{round_address}funds/{progress.fund.slug}/"
    is_sent_back = bool(progress.signed and progress.signed.sent_back_at)
    can_file = round.is_open or (is_sent_back and not round.is_published)
    needs = {}
    if progress.queries:
        needs[QUERY] = f"{fund_address}queries/"
    if can_file and progress.unsigned:
        needs[_return_need(progress.unsigned)] = progress.unsigned.get_absolute_url()
    elif can_file and progress.signed and is_sent_back:
        needs[SENT_BACK] = progress.signed.get_absolute_url()
    elif can_file and not progress.latest:
        needs[NOT_STARTED] = f"{round_address}upload/?fund={progress.fund.slug}"
    if progress.latest and progress.missing_documents and not round.is_published:
        needs[DOCUMENTS] = f"{fund_address}documents/"
    return {need: needs[need] for need in _MOST_PRESSING_FIRST if need in needs}


def _names(names: list[str]) -> str:
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} others"]
    return f"They are {listed(names)}."


def _remedial_tasks(user: User, round: Round) -> Iterator[Task]:
    steps = RemedialStep.objects.visible_to(user).filter(entry__round=round)
    count = steps.filter(complete=False, is_draft=False).count()
    if count:
        yield Task(
            f"Follow up {counted(count, 'remedial step')}",
            "The report recommended this, and it is not yet complete.",
            round.url("remedial-steps"),
        )


def actuary_tasks(user: User, round: Round, funds: list[Progress]) -> list[Task]:
    address = round.get_absolute_url()
    waiting: dict[Need, list[tuple[str, str]]] = {need: [] for need in _MOST_PRESSING_FIRST}
    for progress in funds:
        for need, where in needs_of(progress, round, address).items():
            waiting[need].append((progress.fund.short_name, where))
    done_together = {UNSIGNED: round.url("sign-together"), NOT_STARTED: round.url("new-upload")}
    tasks = []
    for need, own in waiting.items():
        if len(own) > _MOST_LISTED_APART:
            note = _names([name for name, _ in own])
            where = done_together.get(need, own[0][1])
            tasks.append(Task(need.for_several.format(len(own)), note, where, need.has_deadline))
        else:
            tasks += [
                Task(need.for_one.format(name), need.note, where, need.has_deadline)
                for name, where in own
            ]
    return [*tasks, *_remedial_tasks(user, round)]


def _deciding_tasks(user: User, round: Round, funds: list[Progress]) -> Iterator[Task]:
    to_approve = to_review = 0
    for progress in funds:
        verdicts = [each for each in progress.fund.verdicts.values() if can_act(user, each)]
        if any(verdict.proposal for verdict in verdicts):
            to_approve += 1
        if any(not verdict.proposal for verdict in verdicts):
            to_review += 1
    if to_approve:
        yield Task(
            f"Give a second review to {counted(to_approve, 'fund')}",
            "A colleague has proposed the flags, and cannot approve them alone.",
            f"{round.url('queue')}?show=second",
        )
    adjustments = round.adjustments.waiting().exclude(by=user).count()
    if adjustments:
        yield Task(
            f"Approve or reject {counted(adjustments, 'adjustment')}",
            "The round cannot be published until a second reviewer has done so.",
            round.url("adjustments"),
        )
    if to_review:
        yield Task(
            f"Decide the flags of {counted(to_review, 'fund')}",
            "The queue has the worst first, and approves the clear greens together.",
            round.url("queue"),
        )


def reviewer_tasks(user: User, round: Round, funds: list[Progress]) -> list[Task]:
    tasks = [] if round.is_published else list(_deciding_tasks(user, round, funds))
    queries = sum(progress.queries for progress in funds)
    if queries:
        words = f"Reply to {counted(queries, 'query', 'queries')}"
        tasks.append(Task(words, "An actuary is waiting for GAD.", round.url("round-queries")))
    return [*tasks, *_remedial_tasks(user, round)]


def tasks_of(user: User, round: Round, funds: list[Progress]) -> list[Task]:
    if user.is_actuary:
        return actuary_tasks(user, round, funds)
    if user.is_reviewer:
        return reviewer_tasks(user, round, funds)
    return list(_remedial_tasks(user, round))
