import json
import logging
import os
import secrets
import socketserver
import struct
import subprocess
import threading

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile

from config import views
from config.logs import JsonFormatter
from submissions.services.documents import add_document
from tests.figures import full_return, long_file
from tests.servers import free_port
from tests.site import COMMAND
from tests.world import OWN, text


def in_production(folder, secret, *arguments):
    environment = os.environ | {"SITE_URL": "https://section13.example", "SECRET_KEY": secret}
    command = [COMMAND, *arguments, "--data", folder]
    return subprocess.run(
        command, env=environment, capture_output=True, text=True, check=False, timeout=120
    )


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


class Clamd(socketserver.StreamRequestHandler):
    def handle(self):
        assert self.rfile.read(10) == b"zINSTREAM\0"
        data = b""
        while size := struct.unpack("!I", self.rfile.read(4))[0]:
            data += self.rfile.read(size)
        self.wfile.write(b"stream: Test FOUND\0" if b"INFECTED" in data else b"stream: OK\0")


def test_where_there_is_a_scanner_no_file_is_kept_unscanned(world, settings):
    clean = long_file({OWN: full_return()})
    with socketserver.TCPServer(("127.0.0.1", 0), Clamd) as clamd:
        threading.Thread(target=clamd.serve_forever, daemon=True).start()
        settings.CLAMD_ADDRESS = f"127.0.0.1:{clamd.server_address[1]}"
        assert world.send(clean).submissions.get().fund_return.number("sab.assets") == 4253.8
        infected = world.send(clean + b"INFECTED")
        assert infected.findings[0].code == "virus"
        assert not infected.file
        with pytest.raises(ValidationError, match="virus scanner found"):
            add_document(world.actuary, world.own, "other", ContentFile(b"INFECTED", "d"))
        clamd.shutdown()
    settings.CLAMD_ADDRESS = f"127.0.0.1:{free_port()}"
    assert world.send(clean).findings[0].code == "not-scanned"
