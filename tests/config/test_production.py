import json
import logging
import os
import secrets
import subprocess

import pytest
from django.core.exceptions import ImproperlyConfigured

from config import addresses, views
from config.logs import JsonFormatter
from tests.site import COMMAND
from tests.stack import SERVICES
from tests.world import text


def in_production(folder, secret, *arguments):
    environment = os.environ | {"SITE_URL": "https://section13.example", "SECRET_KEY": secret}
    command = [COMMAND, *arguments, "--data", folder]
    return subprocess.run(
        command, env=environment, capture_output=True, text=True, check=False, timeout=120
    )


def test_compose_builds_its_one_image_once():
    ours = {name: each for name, each in SERVICES.items() if each["image"] == "section13"}
    assert [name for name, service in ours.items() if "build" in service] == ["setup"]
    assert all("setup" in ours[name]["depends_on"] for name in ours.keys() - {"setup"})


def test_djangos_deployment_check_is_clean(tmp_path):
    done = in_production(
        tmp_path, secrets.token_hex(64), "check", "--deploy", "--fail-level", "WARNING"
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("command", ["setup", "web", "worker"])
@pytest.mark.parametrize("secret", ["change-me", "ab" * 40])
def test_production_refuses_a_weak_secret(tmp_path, secret, command):
    done = in_production(tmp_path, secret, command)
    assert done.returncode == 1
    assert done.stderr.count("\n") == 1
    assert "SECRET_KEY is missing or weak" in done.stderr


def test_pages_allow_nothing_inline_and_files_are_attachments(world):
    upload = world.send(b"<script>", "page.html")
    response = world.client("actuary").get(f"/uploads/{upload.pk}/original/")
    assert response["Content-Disposition"].startswith("attachment")
    assert response["X-Content-Type-Options"] == "nosniff"
    assert "default-src 'none'" in response["Content-Security-Policy"]
    assert "unsafe" not in response["Content-Security-Policy"]


def test_a_fault_is_logged_under_the_reference_shown_and_without_its_figures(
    world, monkeypatch, caplog
):
    monkeypatch.setattr(views, "reviewer_home", lambda *_: float("4,253.8"))
    caplog.set_level(logging.INFO, "section13.request")
    caplog.handler.setFormatter(JsonFormatter())
    client = world.client("reviewer")
    client.raise_request_exception = False
    response = client.get("/rounds/trial/?q=4,253.8")
    fault, request = map(json.loads, caplog.text.splitlines())
    assert fault["error"] == "ValueError"
    assert request["status"] == 500
    assert request["user"] == world.reviewer.pk
    assert fault["request_id"] == request["request_id"] == response["X-Request-ID"]
    assert fault["request_id"] in text(response)
    assert "4,253.8" not in caplog.text


def test_a_faults_message_is_in_words():
    error = ValueError("4,253.8")
    record = logging.LogRecord(
        "django.request", 40, "", 0, "%s: %s", ("Fault", "/secret/"), (ValueError, error, None)
    )
    assert json.loads(JsonFormatter().format(record))["message"] == "[withheld]: [withheld]"
    record.status_code = 500
    assert json.loads(JsonFormatter().format(record))["message"] == "Internal Server Error"


@pytest.mark.parametrize("name", ["EMAIL_URL", "DATABASE_URL", "REDIS_URL"])
@pytest.mark.parametrize("password", ["SECRET/word", "SECRET#word", "12/SECRET", "a@SECRET/b"])
def test_a_password_that_breaks_an_address_is_refused_and_not_printed(monkeypatch, name, password):
    monkeypatch.setenv(name, f"scheme://user:{password}@host:1/name")
    with pytest.raises(ImproperlyConfigured, match=f"{name} has / or #") as refusal:
        addresses.address(name)
    assert "SECRET" not in str(refusal.value)


@pytest.mark.parametrize(
    "given",
    ["postgres://u:a%2Fb@host/name", "postgres://host:1/name?user=a@b", "sqlite:////a@b/db"],
)
def test_an_address_that_can_be_read_is_taken(monkeypatch, given):
    monkeypatch.setenv("DATABASE_URL", given)
    assert addresses.address("DATABASE_URL") == given


@pytest.mark.parametrize(
    ("scheme", "setting"), [("smtps", "EMAIL_USE_SSL"), ("smtp+tls", "EMAIL_USE_TLS")]
)
def test_smtps_is_encrypted_from_the_start(scheme, setting):
    chosen = addresses.mail_settings(f"{scheme}://user:word@host:465")
    assert [name for name in chosen if name.startswith("EMAIL_USE")] == [setting]
