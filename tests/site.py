"""The real site, as `section13 demo` runs it: web server, worker and scheduler."""

import os
import signal
import subprocess
import sys
import uuid
from pathlib import Path

import psycopg

from tests.servers import free_port, wait_for

COMMAND = str(Path(sys.executable).with_name("section13"))


def own_services(database_url, redis_url):
    """A new database and key prefix on these servers, or nothing for the embedded default."""
    name, environment = f"site_{uuid.uuid4().hex}", {"DATABASE_URL": "", "REDIS_URL": ""}
    if database_url:
        with psycopg.connect(database_url, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        environment["DATABASE_URL"] = f"{database_url.rpartition('/')[0]}/{name}"
    if redis_url:
        environment |= {"REDIS_URL": redis_url, "REDIS_PREFIX": name}
    return environment


class Site:
    def __init__(self, folder, environment=None, command="demo"):
        self.folder, self.command, self.port = Path(folder), command, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        if environment is None:
            environment = own_services(os.environ.get("DATABASE_URL"), os.environ.get("REDIS_URL"))
        self.environment = os.environ | environment
        self.log = self.folder.with_suffix(".log")

    def run(self, *arguments, **options):
        command = [COMMAND, *map(str, arguments), "--data", self.folder]
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, check=False, **options
        )

    def start(self):
        with self.log.open("w") as log:
            command = [COMMAND, self.command, "--data", self.folder, "--port", str(self.port)]
            self.process = subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)
        wait_for(
            lambda: "running at" in self.log.read_text() or self.process.poll() is not None, 180
        )
        assert self.process.poll() is None, self.log.read_text()
        return self

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(60)

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()
