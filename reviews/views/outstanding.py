"""The lists that the publishing checklist links to."""

from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import REVIEWER, Request, allow
from funds.lookup import find_round
from measures.outcome import Flag
from reviews.live import live
from reviews.models import Query


@allow(REVIEWER)
def open_queries(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    queries = Query.objects.filter(entry__round=round, closed=False)
    queries = queries.select_related("entry__fund", "entry__round").prefetch_related("messages")
    return render(request, "reviews/open_queries.html", {"round": round, "queries": queries})


@allow(REVIEWER)
def unassessed(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    rows = [
        (fund, verdict)
        for fund in live(round, round.entries.all()).funds
        for verdict in fund.verdicts.values()
        if verdict.state and verdict.flag == Flag.NOT_ASSESSED
    ]
    return render(request, "reviews/unassessed.html", {"round": round, "rows": rows})
