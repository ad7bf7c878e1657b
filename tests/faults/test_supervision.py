"""The real site, as one command runs it."""

import os
import signal
import subprocess

import pytest
import requests

from tests.servers import wait_for
from tests.site import Site


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("site") / "data", command="serve") as site:
        yield site


def workers_of(site):
    command = ["pgrep", "-P", str(site.process.pid), "-f", "queues celery"]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.split()


def test_a_worker_that_is_killed_is_started_again(site):
    (worker,) = workers_of(site)
    os.kill(int(worker), signal.SIGKILL)
    wait_for(lambda: set(workers_of(site)) - {worker})
    wait_for(lambda: requests.get(f"{site.url}/health/parts/").ok, 120)
    assert "the worker process stopped" in site.log.read_text()


def test_a_body_in_chunks_is_refused_and_not_read_as_empty(site):
    address = f"{site.url}/api/v1/rounds/any/projections/"
    response = requests.post(address, data=iter([b'{"fund": "one"}']))
    assert response.status_code == 411
    assert "Content-Length" in response.json()["detail"]


def test_a_command_prints_links_with_the_sites_port(site):
    assert f"{site.url}/accounts/" in site.run("setup").stdout
