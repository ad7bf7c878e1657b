"""`demo` and `serve`, each on a new folder."""

import json
import os
import subprocess
import urllib.request

import pytest

from tests.servers import listening
from tests.site import Site


def fetch(site, path):
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
        site.url + path
    ) as response:
        return response.read().decode()


def test_the_demonstration_stops_whole_keeps_its_data_and_cannot_be_served_as_real(tmp_path):
    site = Site(tmp_path / "data").start()
    assert "Try the demonstration" in fetch(site, "/")
    children = subprocess.run(
        ["pgrep", "-P", str(site.process.pid)], capture_output=True, check=True
    ).stdout.split()
    assert site.stop() == 0
    assert not listening(site.port)
    for child in children:
        with pytest.raises(ProcessLookupError):
            os.kill(int(child), 0)
    with site:
        assert "Loading" not in site.log.read_text()
        assert json.loads(fetch(site, "/health/")) == {"status": "ok"}
    assert "holds the demonstration" in site.run("serve", "--port", site.port, timeout=120).stderr


def test_a_real_site_has_no_demonstration_sign_in_and_cannot_be_given_one(tmp_path):
    site = Site(tmp_path / "data", command="serve")
    site.environment |= {
        "SECTION13_DEMO": "true",
        "DJANGO_SUPERUSER_PASSWORD": "a long enough password",
    }
    with site:
        assert "Try the demonstration" not in fetch(site, "/")
        assert "/accounts/password/reset/key/" in site.log.read_text()
    person = ["--username", "first", "--email", "a@example.invalid"]
    assert site.run("createsuperuser", "--no-input", *person).returncode == 0
    assert "holds real data" in site.run("demo", "--port", site.port, timeout=120).stderr


def test_starting_in_production_logs_no_error(tmp_path):
    site = Site(tmp_path / "data", command="serve")
    site.environment |= {"SITE_URL": "https://section13.example", "ALLOWED_HOSTS": ""}
    site.start().stop()
    assert '"level": "ERROR"' not in site.log.read_text()
