import os

import pytest
from django.db import connection, transaction
from hypothesis import HealthCheck, settings

import config.celery  # noqa: F401  The application that tasks are sent through.
from tests.servers import find_program
from tests.site import Demonstration

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def program():
    def find(name):
        if not (path := find_program(name)):
            give_up = pytest.fail if os.environ.get("REQUIRE_PROGRAMS") else pytest.skip
            give_up(f"{name} is not installed")
        return path

    return find


@pytest.fixture(scope="session")
def demonstration(tmp_path_factory, worker_id):
    own_folder = tmp_path_factory.getbasetemp()
    shared_folder = own_folder if worker_id == "master" else own_folder.parent
    return Demonstration(shared_folder / "demonstration")


@pytest.fixture
def commits(db, monkeypatch):
    """Run what waits for a commit when the product's own transaction ends, inside the test's."""
    leave, depth = transaction.Atomic.__exit__, len(connection.atomic_blocks)

    def leave_and_run(self, *error):
        leave(self, *error)
        while len(connection.atomic_blocks) == depth and connection.run_on_commit:
            connection.run_on_commit.pop(0)[1]()

    monkeypatch.setattr(transaction.Atomic, "__exit__", leave_and_run)


@pytest.fixture
def world(commits):
    from tests.world import World

    return World()


@pytest.fixture
def shared_world(transactional_db):
    """Committed, so that other threads can see it."""
    from tests.world import World

    yield World()
    if connection.vendor == "sqlite":
        # Emptying the tables is the one deletion that the audit trail has to allow.
        connection.cursor().execute("DROP TRIGGER audit_no_delete")
