from typing import Any

from celery import shared_task
from django.db.models import F
from django.dispatch import receiver
from django.utils import timezone

from accounts import jobs
from funds.changes import reassess, round_changed
from funds.models import Round
from metrics import memberships, runs
from metrics.assessing import bring_up_to_date
from metrics.engine.assess import ENGINE_VERSION
from metrics.models import Membership, Result, Run, RunPart

MOST_WORKERS = 8


@shared_task
def assess_round(round_id: int) -> None:
    bring_up_to_date(round_id)


@receiver(round_changed)
def queue_assessment(round_id: int, **_: Any) -> None:
    assess_round.delay(round_id)


@shared_task
def requeue_stale() -> None:
    """Picks up lost messages, and results from before a correction to the engine."""
    for round in Round.objects.filter(revision__gt=F("assessed_revision")):
        assess_round.delay(round.pk)
    outdated = Result.objects.filter(current=True, assessment__engine_version__lt=ENGINE_VERSION)
    unpublished = Round.objects.exclude(state=Round.State.PUBLISHED)
    for round in unpublished.filter(pk__in=outdated.values("entry__round")):
        reassess(round)


@shared_task
def work_on_run(run_id: int) -> None:
    """One part at a time, so that runs take turns."""
    if runs.work_on(run_id):
        jobs.send(work_on_run, run_id)


@receiver(runs.run_started)
def queue_run(run: Run, **_: Any) -> None:
    for _worker in range(min(run.parts_in_all, MOST_WORKERS)):
        jobs.send(work_on_run, run.pk)


@shared_task
def requeue_runs() -> None:
    """A run that no worker holds a part of, or that has a part whose worker was lost."""
    for run in Run.objects.filter(state=Run.State.RUNNING).only("pk"):
        waiting = run.parts.filter(state=RunPart.State.WAITING)
        held = waiting.filter(claimed_until__gt=timezone.now())
        if not held.exists() or waiting.filter(claimed_until__lt=timezone.now()).exists():
            jobs.send(work_on_run, run.pk)


@shared_task
def check_membership(pk: int) -> None:
    memberships.check(pk)


@receiver(memberships.membership_sent)
def queue_membership(pk: int, **_: Any) -> None:
    jobs.send(check_membership, pk)


@shared_task
def requeue_memberships() -> None:
    for pk in Membership.unattended().order_by("pk").values_list("pk", flat=True)[:4]:
        jobs.send(check_membership, pk)
    memberships.forget_files()
