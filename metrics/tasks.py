from typing import Any

from celery import shared_task
from django.db.models import F
from django.dispatch import receiver

from funds.changes import reassess, round_changed
from funds.models import Round
from metrics.assessing import bring_up_to_date
from metrics.engine.assess import ENGINE_VERSION
from metrics.models import Result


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
