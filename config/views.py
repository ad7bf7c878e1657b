"""The home page, which says what needs each person now, and the health check."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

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


class Task(NamedTuple):
    """A kind of thing to do, with how many there are and the page where it is done."""

    number: int
    words: str
    address: str


def _reviewer_tasks(user: User, round: Round, funds: list[tracker.Progress]) -> Iterator[Task]:
    verdicts = [
        verdict
        for progress in funds
        for verdict in progress.fund.verdicts.values()
        if can_act(user, verdict)
    ]
    proposals = len([verdict for verdict in verdicts if verdict.proposal])
    queue = reverse("queue", args=[round.slug])
    yield Task(proposals, "Proposals waiting for you as second reviewer", f"{queue}?show=second")
    adjustments = round.adjustments.waiting().exclude(by=user).count()
    yield Task(adjustments, "Adjustments waiting for your approval", round.url("adjustments"))
    yield Task(len(verdicts) - proposals, "Flags to review", queue)
    if round.is_open:
        unsigned = [progress for progress in funds if not progress.signed]
        yield Task(len(unsigned), "Funds yet to sign", round.get_absolute_url())


def _actuary_tasks(round: Round, funds: list[tracker.Progress]) -> Iterator[Task]:
    overview = round.get_absolute_url()
    stages = Counter(progress.stage for progress in funds)
    yield Task(stages[tracker.SENT_BACK], "Returns that GAD has sent back", overview)
    if round.is_open:
        unsigned = [progress.unsigned for progress in funds if progress.unsigned]
        faulty = len([version for version in unsigned if version.has_errors])
        signing = reverse("sign-together", args=[round.slug])
        yield Task(faulty, "Returns with errors", overview)
        yield Task(len(unsigned) - faulty, "Returns ready to sign", signing)
        yield Task(stages[tracker.NOT_STARTED], "Funds with no return yet", overview)


def _tasks(user: User, round: Round) -> Iterator[Task]:
    steps = RemedialStep.objects.visible_to(user).filter(
        entry__round=round, complete=False, is_draft=False
    )
    steps_page = reverse("remedial-steps", args=[round.slug])
    yield Task(steps.count(), "Remedial steps in progress", steps_page)
    if user.is_department or round.from_report:
        return
    funds = tracker.track(user, round)
    queries = sum(progress.queries for progress in funds)
    yield Task(queries, "Queries waiting for your reply", round.get_absolute_url())
    if round.is_published:
        return
    if user.is_reviewer:
        yield from _reviewer_tasks(user, round, funds)
    else:
        yield from _actuary_tasks(round, funds)


@allow(*PARTICIPANTS, Role.ADMINISTRATOR)
def home(request: Request) -> HttpResponse:
    user = request.user
    if user.role == Role.ADMINISTRATOR:
        return redirect("admin:index")
    rounds = []
    for round in Round.objects.visible_to(user):
        tasks = [task for task in _tasks(user, round) if task.number]
        latest_edition = Edition.objects.visible_to(user).filter(round=round).first()
        rounds.append((round, tasks, latest_edition))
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
