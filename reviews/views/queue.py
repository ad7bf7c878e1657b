"""The review queue's page, and the actions that start from it."""

from django.db.models import QuerySet
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts import recipients
from accounts.access import REVIEWER, NotNow, Request, allow, done
from accounts.models import User
from core.words import counted
from funds.lookup import find_round, whole_number
from funds.models import Round
from measures.outcome import Flag
from metrics.wording import FLAG_WORDS
from reviews import decisions, shared
from reviews.queue import SHOW, QueueItem, assign, next_fund, queue
from reviews.snapshot import Snapshot
from reviews.table_rows import queue_row
from reviews.viewing import Viewing

_FLAGS_TO_FILTER_BY = (Flag.RED, Flag.AMBER, Flag.GREEN, Flag.NOT_ASSESSED)


def _snapshot(round: Round) -> Snapshot:
    """A published round has nothing to review, so its snapshot has no funds."""
    snapshot = shared.current(round, for_gad=True).snapshot
    return snapshot.only(()) if round.is_published else snapshot


def _remembered_filters(request: Request, slug: str) -> str:
    """The queue's last query string, so that “next fund” keeps to the same filters."""
    return str(request.session.get(f"queue-{slug}", ""))


def _remember_filters(request: Request, slug: str) -> None:
    filters = request.GET.urlencode()
    # Setting it only when it differs saves writing the session on every visit.
    if filters != _remembered_filters(request, slug):
        request.session[f"queue-{slug}"] = filters


def queue_as_filtered(request: Request, round: Round, snapshot: Snapshot) -> list[QueueItem]:
    filters = QueryDict(_remembered_filters(request, round.slug))
    return queue(request.user, round, snapshot, filters)


def _assign_ticked(request: Request, round: Round, reviewers: QuerySet[User]) -> None:
    ticked = [whole_number(text) for text in request.POST.getlist("entry")]
    if not ticked:
        raise NotNow("Tick the funds that you want to assign.")
    reviewer = reviewers.filter(pk=whole_number(request.POST.get("reviewer"))).first()
    count = assign(request.user, round, ticked, reviewer)
    done(request, f"You assigned {counted(count, 'fund')} to {reviewer or 'nobody'}.")


@allow(REVIEWER)
def review_queue(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    reviewers = recipients.reviewers().filter(is_active=True)
    if request.method == "POST":
        _assign_ticked(request, round, reviewers)
        return redirect(request.get_full_path())
    _remember_filters(request, slug)
    snapshot = _snapshot(round)
    items = queue(request.user, round, snapshot, request.GET)
    viewing = Viewing(request.user, round, None)
    context = {
        "round": round,
        "items": items,
        "undecided": sum(len(item.verdicts) for item in items),
        "greens": [verdict.id for item in items for verdict in item.greens],
        "adjustments": round.adjustments.waiting().count(),
        "rows": [queue_row(item, viewing) for item in items],
        "assignees": {"nobody": "Nobody", **{str(person.pk): str(person) for person in reviewers}},
        "firms": snapshot.firm_names(),
        "flags": {flag: FLAG_WORDS[flag] for flag in _FLAGS_TO_FILTER_BY},
        "show": SHOW,
    }
    return render(request, "reviews/queue.html", context)


@allow(REVIEWER)
def next_in_queue(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    snapshot = _snapshot(round)
    items = queue_as_filtered(request, round, snapshot)
    after = snapshot.fund_with_slug(request.GET.get("after"))
    fund = next_fund(request.user, items, after)
    if fund:
        return redirect("decide-fund", slug, fund.slug)
    done(request, "No other fund in the queue is waiting for you.")
    return redirect("queue", slug)


@allow(REVIEWER)
@require_POST
def approve_greens(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    result_ids = []
    for listed in request.POST.getlist("greens"):
        result_ids += [whole_number(text) for text in listed.split(",") if text]
    count = decisions.approve_greens(request.user, round, result_ids)
    done(request, f"You approved {counted(count, 'green flag')}.")
    return redirect(f"{reverse('queue', args=[slug])}?{_remembered_filters(request, slug)}")
