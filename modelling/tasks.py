"""Each task keeps its name from the first release, since a broker may hold messages that use it."""

from typing import Any

from celery import shared_task
from django.dispatch import receiver
from django.utils import timezone

from core import jobs
from modelling import runs
from modelling.models import Membership, Run, RunPart
from modelling.valuation import memberships

MOST_WORKERS = 8


@shared_task(name="metrics.tasks.work_on_run")
def work_on_run(run_id: int) -> None:
    """One part at a time, so that runs take turns."""
    if runs.work_on(run_id):
        jobs.send(work_on_run, run_id)


@receiver(runs.run_started)
def queue_run(run: Run, **_: Any) -> None:
    for _worker in range(min(run.parts_in_all, MOST_WORKERS)):
        jobs.send(work_on_run, run.pk)


@shared_task(name="metrics.tasks.requeue_runs")
def requeue_runs() -> None:
    """Requeue each run that no worker is busy with, or that has a part whose worker was lost."""
    for run in Run.objects.filter(state=Run.State.RUNNING).only("pk"):
        waiting = run.parts.filter(state=RunPart.State.WAITING)
        claimed = waiting.filter(claimed_until__gt=timezone.now())
        if not claimed.exists() or waiting.filter(claimed_until__lt=timezone.now()).exists():
            jobs.send(work_on_run, run.pk)


@shared_task(name="metrics.tasks.check_membership")
def check_membership(pk: int) -> None:
    memberships.check(pk)


@receiver(memberships.membership_sent)
def queue_membership(pk: int, **_: Any) -> None:
    jobs.send(check_membership, pk)


@shared_task(name="metrics.tasks.requeue_memberships")
def requeue_memberships() -> None:
    for pk in Membership.unattended().order_by("pk").values_list("pk", flat=True)[:4]:
        jobs.send(check_membership, pk)
    memberships.forget_files()
