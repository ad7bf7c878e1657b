"""The Celery application. Jobs' state is in the database; a message only says to look at it."""

import os
import sqlite3
from contextlib import closing

from celery import Celery
from django.conf import settings
from kombu.transport import TRANSPORT_ALIASES

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
TRANSPORT_ALIASES["sqla"] = "config.broker:Transport"

SWEEP_SECONDS = 15

app = Celery("section13")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# Web threads must find this application too, and not only the thread that imported it.
app.set_default()
app.conf.beat_schedule = {
    name: {"task": name, "schedule": SWEEP_SECONDS, "options": {"expires": SWEEP_SECONDS}}
    for name in (
        "accounts.tasks.send_waiting_mail",
        "submissions.tasks.requeue_stale",
        "metrics.tasks.requeue_stale",
        "reports.tasks.requeue_stale",
        "config.celery.forget_delivered",
    )
}


@app.task
def forget_delivered() -> None:
    """The embedded broker keeps every message that it has delivered."""
    if settings.BROKER_FILE:
        with closing(sqlite3.connect(settings.BROKER_FILE, timeout=30)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")
