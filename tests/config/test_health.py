"""Health checks, and requests that are turned away before they can mislead."""

import sqlite3
from datetime import timedelta
from threading import Thread
from types import SimpleNamespace

import pytest
from botocore.exceptions import EndpointConnectionError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from config import celery
from config.connections import close_with_its_thread
from core import mail
from core.models import Email
from submissions.models import Upload


@pytest.fixture
def no_file_store(monkeypatch):
    def fail(*_, **__):
        raise EndpointConnectionError(endpoint_url="https://store.example")

    for method in ("exists", "save"):
        monkeypatch.setattr(default_storage, method, fail)


def test_the_health_check_answers_whatever_the_host(client, db, settings):
    settings.SECURE_SSL_REDIRECT = True
    assert client.get("/health/", HTTP_HOST="10.1.2.3:8000").json() == {"status": "ok"}
    assert client.get("/glossary/", HTTP_HOST="10.1.2.3:8000").status_code == 400


def test_monitoring_names_each_part_that_has_failed(client, world, no_file_store):
    celery.show_that_a_worker_runs()
    mail.notify([world.actuary], "Late", "/")
    Email.objects.update(due_at=timezone.now() - timedelta(hours=1))
    response = client.get("/health/parts/")
    assert response.status_code == 503
    assert response.json() == {
        "status": "a part has failed",
        "scheduler": "stalled",
        "worker": "ok",
        "mail": "stalled",
        "files": "cannot be reached",
    }


def test_with_no_file_store_an_upload_is_told_to_try_again(world, no_file_store):
    sent = {"file": ContentFile(b"a,b", "return.csv")}
    response = world.api("actuary").post("/api/v1/rounds/trial/uploads/", sent)
    assert response.status_code == 503
    assert "Try again" in response.json()["detail"]
    assert not Upload.objects.exists()


def test_a_threads_connection_is_closed_when_the_thread_ends():
    connection = sqlite3.connect(":memory:", check_same_thread=False)
    thread = Thread(target=close_with_its_thread, args=[SimpleNamespace(connection=connection)])
    thread.start()
    thread.join()
    with pytest.raises(sqlite3.ProgrammingError, match="closed"):
        connection.execute("SELECT 1")
