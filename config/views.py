"""The home page, which says what needs each person now, and the health check."""

from collections import Counter
from collections.abc import Iterator

from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse

from accounts.access import PARTICIPANTS, Request, allow, public
from accounts.models import Role, User
from config.logs import request_id
from funds.models import Round
from reviews import tracker
from reviews.models import Edition, RemedialStep
from reviews.queue import can_act


def _tasks(user: User, round: Round) -> Iterator[tuple[int, str, str]]:
    """How many there are of each thing to do, and where it is done."""
    steps = RemedialStep.objects.visible_to(user).filter(entry__round=round, complete=False)
    yield steps.count(), "Remedial steps in progress", reverse("remedial-steps", args=[round.slug])
    if user.is_department or round.from_report:
        return
    funds, overview = tracker.track(user, round), round.get_absolute_url()
    yield sum(progress.queries for progress in funds), "Queries waiting for your reply", overview
    if round.is_published:
        return
    stages = Counter(progress.stage for progress in funds)
    if user.is_reviewer:
        verdicts = [
            v for progress in funds for v in progress.fund.verdicts.values() if can_act(user, v)
        ]
        queue, proposals = (
            reverse("queue", args=[round.slug]),
            sum(bool(v.proposal) for v in verdicts),
        )
        yield proposals, "Proposals waiting for you as second reviewer", f"{queue}?show=second"
        yield len(verdicts) - proposals, "Flags to review", queue
        yield sum(not p.signed for p in funds) * round.is_open, "Funds yet to sign", overview
        return
    yield stages[tracker.SENT_BACK], "Returns that GAD has sent back", overview
    if round.is_open:
        unsigned = Counter(progress.unsigned.has_errors for progress in funds if progress.unsigned)
        yield unsigned[True], "Returns with errors", overview
        yield unsigned[False], "Returns ready to sign", reverse("sign-together", args=[round.slug])
        yield stages[tracker.NOT_STARTED], "Funds with no return yet", overview


@allow(*PARTICIPANTS, Role.ADMINISTRATOR)
def home(request: Request) -> HttpResponse:
    user = request.user
    if user.role == Role.ADMINISTRATOR:
        return redirect("admin:index")
    rounds = [
        (
            round,
            [task for task in _tasks(user, round) if task[0]],
            Edition.objects.visible_to(user).filter(round=round).first(),
        )
        for round in Round.objects.visible_to(user)
    ]
    return render(request, "home.html", {"rounds": rounds})


@public
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "the database cannot be reached"}, status=503)
    return JsonResponse({"status": "ok"})


def server_error(request: HttpRequest) -> HttpResponse:
    """With no request context, since the database may be what failed."""
    reference = request_id.get()
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": "The fault is ours.", "reference": reference}, status=500)
    return HttpResponse(render_to_string("500.html", {"reference": reference}), status=500)
