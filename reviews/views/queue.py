from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts import recipients
from accounts.access import REVIEWER, NotNow, Request, allow, done
from funds.lookup import find_round, whole_number
from funds.models import Round
from measures.outcome import Flag
from metrics.wording import FLAG_WORDS
from reviews import decisions
from reviews.cells import queue_row_html
from reviews.live import live
from reviews.queue import SHOW, assign, next_fund, queue
from reviews.snapshot import Snapshot


def _snapshot(round: Round) -> Snapshot:
    return live(
        round, round.entries.none() if round.is_published else round.entries.all(), for_gad=True
    )


@allow(REVIEWER)
def review_queue(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    reviewers = recipients.reviewers().filter(is_active=True)
    if request.method == "POST":
        if not (ticked := list(map(whole_number, request.POST.getlist("entry")))):
            raise NotNow("Tick the funds that you want to assign.")
        reviewer = reviewers.filter(pk=whole_number(request.POST.get("reviewer"))).first()
        done(
            request,
            f"Funds assigned to {reviewer or 'nobody'}: "
            f"{assign(request.user, round, ticked, reviewer)}.",
        )
        return redirect(request.get_full_path())
    # So that “next fund” keeps to the same filters.
    if request.session.get(f"queue-{slug}", "") != (filters := request.GET.urlencode()):
        request.session[f"queue-{slug}"] = filters
    snapshot = _snapshot(round)
    items = queue(request.user, round, snapshot, request.GET)
    context = {
        "round": round,
        "items": items,
        "undecided": sum(len(item.verdicts) for item in items),
        "greens": [verdict.id for item in items for verdict in item.greens],
        "doubtful": [v.id for item in items for v in item.attention if v.is_plain_green],
        "rows": [queue_row_html(item, f"{round.get_absolute_url()}funds/") for item in items],
        "assignees": {"nobody": "Nobody", **{str(person.pk): str(person) for person in reviewers}},
        "firms": sorted({fund.firm for fund in snapshot.funds} - {""}),
        "flags": {
            flag: FLAG_WORDS[flag] for flag in (Flag.RED, Flag.AMBER, Flag.GREEN, Flag.NOT_ASSESSED)
        },
        "show": SHOW,
    }
    return render(request, "reviews/queue.html", context)


@allow(REVIEWER)
def next_in_queue(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    snapshot = _snapshot(round)
    items = queue(
        request.user, round, snapshot, QueryDict(request.session.get(f"queue-{slug}", ""))
    )
    after = next((fund for fund in snapshot.funds if fund.slug == request.GET.get("after")), None)
    if fund := next_fund(request.user, items, after):
        return redirect("fund", slug, fund.slug)
    done(request, "No other fund in the queue is waiting for you.")
    return redirect("queue", slug)


@allow(REVIEWER)
@require_POST
def approve_greens(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    ids = [
        whole_number(text)
        for listed in request.POST.getlist("greens")
        for text in listed.split(",")
        if text
    ]
    done(request, f"Greens approved: {decisions.approve_greens(request.user, round, ids)}.")
    entry = round.entries.filter(pk=whole_number(request.POST.get("entry"))).first()
    return redirect(
        entry or f"{reverse('queue', args=[slug])}?{request.session.get(f'queue-{slug}', '')}"
    )
