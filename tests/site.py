"""The real site, as `section13 demo` runs it: web server, worker and scheduler."""

import fcntl
import os
import shutil
import signal
import subprocess
import sys
import uuid
from pathlib import Path

import psycopg

from tests.servers import free_port, wait_for

COMMAND = str(Path(sys.executable).with_name("section13"))


def own_services(copy_of="template1"):
    """A new database and key prefix on the tests' servers, or nothing for the embedded default."""
    database_url, redis_url = os.environ.get("DATABASE_URL"), os.environ.get("REDIS_URL")
    name, environment = f"site_{uuid.uuid4().hex}", {"DATABASE_URL": "", "REDIS_URL": ""}
    if database_url:
        with psycopg.connect(database_url, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {copy_of}")
        environment["DATABASE_URL"] = f"{database_url.rpartition('/')[0]}/{name}"
    if redis_url:
        environment |= {"REDIS_URL": redis_url, "REDIS_PREFIX": name}
    return environment


class Site:
    def __init__(self, folder, environment=None, command="demo"):
        self.folder, self.command, self.port = Path(folder), command, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        if environment is None:
            environment = own_services()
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


class Demonstration:
    """The demonstration's data, loaded once by whichever test process first needs it."""

    _LOAD = (
        "from django.core.management import call_command; call_command('migrate', verbosity=0); "
        "from funds.seeding import load_register; load_register(); "
        "from config.demo.loading import load_demonstration; load_demonstration()"
    )

    def __init__(self, folder):
        self.folder = folder
        database_file = folder.with_suffix(".database")
        with folder.with_suffix(".lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not database_file.exists():
                site = Site(folder)
                done = site.run("shell", "-v0", "-c", self._LOAD)
                assert done.returncode == 0, done.stderr
                database_file.write_text(site.environment["DATABASE_URL"].rpartition("/")[2])
        self.database = database_file.read_text()

    def site(self, folder):
        """A site that has not been started, with a copy of the data for itself."""
        shutil.copytree(self.folder, folder)
        return Site(folder, own_services(copy_of=self.database) | {"WEB_PROCESSES": "1"})
