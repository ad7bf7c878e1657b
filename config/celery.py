"""The Celery application. Jobs' state is in the database; a message only says to look at it."""

import os
import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from celery import Celery, signals
from django.conf import settings
from django.core.cache import cache
from django.db import DatabaseError, connection
from kombu.transport import TRANSPORT_ALIASES

from config.logs import request_id

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
# Django's checks would load every view into each worker, which serves none.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
TRANSPORT_ALIASES["sqla"] = "config.broker:Transport"

SWEEP_SECONDS = 5
# The cache's key for a part that has lately shown that it is running, and how long that counts.
SIGN_OF_LIFE = "sign-of-life-{}"
_SECONDS_OF_LIFE = 120
_SHOW_LIFE = "config.celery.show_that_a_worker_runs"

app = Celery("section13")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# So that uploads never wait behind a long run.
app.conf.task_routes = {
    f"metrics.tasks.{name}": {"queue": "runs"} for name in ("work_on_run", "check_membership")
}
# Web threads must find this application too, and not only the thread that imported it.
app.set_default()
app.conf.beat_schedule = {
    name: {"task": name, "schedule": SWEEP_SECONDS, "options": {"expires": SWEEP_SECONDS}}
    for name in (
        "accounts.tasks.send_waiting_mail",
        "submissions.tasks.requeue_stale",
        "metrics.tasks.requeue_stale",
        "metrics.tasks.requeue_runs",
        "metrics.tasks.requeue_memberships",
        "reports.tasks.requeue_stale",
        "config.celery.forget_delivered",
    )
}
app.conf.beat_schedule["sessions"] = {"task": "accounts.tasks.clear_sessions", "schedule": 3600}
app.conf.beat_schedule["life"] = {"task": _SHOW_LIFE, "schedule": 15, "options": {"expires": 60}}


@signals.before_task_publish.connect
def pass_request_id(headers: dict[str, Any], **_: Any) -> None:
    headers["request_id"] = request_id.get()


@signals.task_prerun.connect
def take_request_id(task: Any, **_: Any) -> None:
    if not task.request.is_eager:
        request_id.set(task.request.get("request_id") or task.request.id)


@signals.after_task_publish.connect
def touch_heartbeat(**_: Any) -> None:
    """A container's health check looks at this file's age."""
    path = os.environ.get("HEARTBEAT_FILE")
    if path:
        Path(path).touch()


@signals.worker_ready.connect
def start_heartbeat(sender: Any, **_: Any) -> None:
    touch_heartbeat()
    sender.timer.call_repeatedly(SWEEP_SECONDS, touch_heartbeat)


@signals.before_task_publish.connect(sender=_SHOW_LIFE)
def show_that_the_scheduler_runs(**_: Any) -> None:
    with suppress(DatabaseError):
        cache.set(SIGN_OF_LIFE.format("scheduler"), True, _SECONDS_OF_LIFE)
    # Nothing else in the scheduler would replace a connection that had broken.
    connection.close()


@app.task
def show_that_a_worker_runs() -> None:
    cache.set(SIGN_OF_LIFE.format("worker"), True, _SECONDS_OF_LIFE)


@app.task
def forget_delivered() -> None:
    """Delete delivered messages, which the embedded broker would otherwise keep for ever."""
    if settings.BROKER_FILE:
        with closing(sqlite3.connect(settings.BROKER_FILE, timeout=30)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")
