from typing import Any

from celery import shared_task
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils import timezone

from reports import building
from reports.format_names import FORMATS
from reports.models import ReportFile
from reviews.models import Edition


@shared_task
def build_file(file_id: int) -> None:
    building.attend_to(file_id)


@receiver(post_save, sender=Edition)
def order_published_files(instance: Edition, created: bool, raw: bool, **_: Any) -> None:
    """Queue every format at publication, so that later software cannot change the files.

    The demonstration's editions have no publisher, and their files are built when asked for.
    """
    if created and instance.published and instance.by_id and not raw:
        for format in FORMATS:
            building.file_for(instance.round, instance, format)


@shared_task
def requeue_stale() -> None:
    # Two at a time, so that uploads always have a worker.
    building_now = ReportFile.objects.filter(
        state=ReportFile.State.WAITING, claimed_until__gt=timezone.now()
    )
    room = max(0, 2 - building_now.count())
    for file_id in ReportFile.unattended().order_by("pk").values_list("pk", flat=True)[:room]:
        build_file.delay(file_id)
    building.forget_working_files()
