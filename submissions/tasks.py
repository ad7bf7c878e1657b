from datetime import timedelta

from celery import shared_task
from django.utils import timezone

from submissions.models import Upload
from submissions.services import checking


@shared_task
def check_upload(upload_id: int) -> None:
    checking.check(upload_id)


@shared_task
def requeue_stale() -> None:
    """Queue the uploads that no worker has, since a broker may lose a killed worker's message."""
    stale = Upload.unattended().filter(at__lt=timezone.now() - timedelta(seconds=5))
    for upload_id in stale.order_by("pk").values_list("pk", flat=True):
        check_upload.delay(upload_id)
