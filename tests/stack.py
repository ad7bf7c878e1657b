"""docker-compose.yml's services as plain processes, on private PostgreSQL and Redis servers."""

import os
import re
import secrets
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import psycopg
import requests
import yaml

from tests.servers import Postgres, Redis, free_port, listening, wait_for
from tests.site import COMMAND

COMPOSE_FILE = Path(__file__).parents[1] / "docker-compose.yml"
SERVICES = yaml.safe_load(COMPOSE_FILE.read_text())["services"]
FUND = "rounds/practice/funds/aldermarsh-pension-fund/"
LOAD = (
    "from accounts.models import User; User.objects.all().delete(); "
    "from config.demo.loading import load_demonstration; load_demonstration()"
)


class Script:
    """A firm's or reviewer's script, behind the proxy that ends TLS."""

    def __init__(self, url, token):
        self.url = f"{url}/api/v1/"
        self.session = requests.Session()
        self.session.headers.update(
            {"Authorization": f"Token {token}", "X-Forwarded-Proto": "https"}
        )

    def call(self, method, route, **options):
        response = self.session.request(method, self.url + route, timeout=120, **options)
        assert response.ok, response.text
        return response

    def get(self, route, **query):
        return self.call("GET", route, params=query).json()

    def send(self, data, slug="practice", **fields):
        return self.call(
            "POST", f"rounds/{slug}/uploads/", data=fields, files={"file": ("f.csv", data)}
        ).json()["id"]

    def checked(self, upload):
        def when_checked():
            answer = self.get(f"uploads/{upload}/")
            return None if answer["state"] == "checking" else answer

        return wait_for(when_checked, 150)

    def sign(self, version):
        reasons = ["Checked."] * len(version["findings"])
        signature = {"qualification": "FIA", "declaration": True, "explanations": reasons}
        self.call("POST", f"submissions/{version['id']}/sign/", json=signature)

    def project(self, scenarios):
        return self.call(
            "POST", "rounds/practice/projections/", data={"scenarios": scenarios}
        ).json()["id"]

    def members(self, data):
        sent = self.call("POST", f"{FUND}members/", files={"file": ("m.csv", data)}).json()["id"]

        def is_read():
            time.sleep(0.3)
            return self.get(f"memberships/{sent}/")["state"] == "done"

        wait_for(is_read, 400)
        return sent

    def value(self, files):
        given = {"memberships": files, "basis": 'benefits = "lgps"\ndefaults = "illustrative"'}
        return self.call("POST", f"{FUND}valuations/", json=given).json()["id"]

    def finished(self, run):
        answer = self.get(f"runs/{run}/")
        while answer["state"] == "running":
            time.sleep(0.25)
            answer = self.get(f"runs/{run}/")
        assert answer["state"] == "done", answer
        return answer["results"]

    def flags(self, slug="practice", **query):
        wait_for(lambda: self.get(f"rounds/{slug}/")["up_to_date"], 150)
        return self.get(f"rounds/{slug}/flags/", page_size=1000, **query)["results"]


class Stack(ExitStack):
    def __init__(self, folder, **settings):
        super().__init__()
        self.folder = Path(folder)
        self.settings = settings
        self.port = free_port()
        self.processes = {}
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = self.folder / "log"

    def __enter__(self):
        self.postgres = self.enter_context(Postgres())
        self.redis = self.enter_context(Redis())
        given = {"SITE_URL": "https://section13.example", "SECRET_KEY": secrets.token_hex(64)}
        here = {"DATABASE_URL": self.postgres.url, "REDIS_URL": self.redis.url}
        self.environment = {}
        for name, value in SERVICES["web"]["environment"].items():
            if name in here:
                self.environment[name] = here[name]
            else:
                # Fills in each ${NAME:...}, as Docker Compose would.
                self.environment[name] = re.sub(
                    r"\$\{(\w+):.*?\}", lambda match: given[match[1]], value
                )
        self.environment["PATH"] = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
        self.environment |= self.settings
        self.callback(lambda: [self.kill(name) for name in list(self.processes)])
        assert self.start("setup").wait() == 0, self.log.read_text()
        self.run("shell", "-c", LOAD)
        for service in ("web", "worker", "runner", "scheduler"):
            self.start(service)
        wait_for(
            lambda: listening(self.port) and all(map(self.healthy, ("web", "worker", "runner")))
        )
        return self

    def _options(self, name):
        # With S3, each has a folder of its own, as on another machine.
        data = self.folder / (name if "S3_BUCKET" in self.settings else "data")
        own = {"SECTION13_DATA": str(data), "HEARTBEAT_FILE": str(self.folder / f"{name}.alive")}
        return {"env": self.environment | own, "cwd": self.folder}

    def _local(self, words):
        return [
            word.replace("8000", str(self.port)).replace("0.0.0.0", "127.0.0.1").replace("$$", "$")
            for word in words
        ]

    def start(self, service, name=None):
        with self.log.open("a") as log:
            self.processes[name or service] = process = subprocess.Popen(
                self._local(SERVICES[service]["command"]),
                stdout=log,
                stderr=log,
                start_new_session=True,
                **self._options(name or service),
            )
        return process

    def kill(self, name, number=signal.SIGKILL):
        with suppress(ProcessLookupError):
            os.killpg(self.processes[name].pid, number)
        if number == signal.SIGKILL:
            self.processes.pop(name).wait()

    def healthy(self, service):
        kind, *test = self._local(SERVICES[service]["healthcheck"]["test"])
        options = self._options(service) | {"shell": kind == "CMD-SHELL", "capture_output": True}
        return subprocess.run(test, check=False, **options).returncode == 0

    def run(self, *arguments):
        options = self._options("web") | {"capture_output": True, "text": True}
        done = subprocess.run([COMMAND, *arguments], check=False, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def script(self, user):
        return Script(self.url, self.run("token", user))

    def ask(self, sql, *values):
        with psycopg.connect(self.postgres.url) as connection:
            return connection.execute(sql, values).fetchone()[0]
