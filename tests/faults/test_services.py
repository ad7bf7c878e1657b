"""The production services, with files in S3, under faults that no one comes to mend."""

import json
import signal

import boto3
import pytest
from moto.server import ThreadedMotoServer

from tests.figures import full_return, long_file
from tests.members import members_file
from tests.servers import free_port, wait_for
from tests.stack import SERVICES, Stack
from tests.world import OWN

KEYS = {
    "AWS_ACCESS_KEY_ID": "test",
    "AWS_SECRET_ACCESS_KEY": "test",
    "AWS_DEFAULT_REGION": "us-east-1",
}


@pytest.fixture(scope="module")
def s3():
    port = free_port()
    server = ThreadedMotoServer("127.0.0.1", port, verbose=False)
    server.start()
    server.url = f"http://127.0.0.1:{port}"
    keys = {"aws_access_key_id": "test", "aws_secret_access_key": "test"}
    boto3.client("s3", "us-east-1", endpoint_url=server.url, **keys).create_bucket(Bucket="files")
    yield server
    server.stop()


@pytest.fixture(scope="module")
def stack(tmp_path_factory, program, s3):
    program("initdb")
    program("redis-server")
    folder = tmp_path_factory.mktemp("stack")
    with Stack(folder, S3_BUCKET="files", S3_ENDPOINT_URL=s3.url, **KEYS) as stack:
        stack.actuary = stack.script("actuary")
        yield stack


def slow_file(assets):
    """Long enough to read that a fault can land in the middle."""
    return long_file({OWN: full_return(assets=assets)}) + b"\r\n" * 3_000_000


def versions(script):
    return script.get("rounds/practice/funds/aldermarsh-pension-fund/submissions/")["count"]


def ends_right(script, upload, assets, count):
    (version,) = script.checked(upload)["submissions"]
    script.sign(version)
    (level,) = script.flags(fund=OWN, measure="sab_funding_level")
    assert level["value"] == pytest.approx(100 * assets / 4257.9)
    assert versions(script) == count


def being_read(stack, upload):
    sql = (
        "SELECT attempts = 1 AND reading IS NULL AND state = 'checking' FROM submissions_upload "
        "WHERE id = %s"
    )
    wait_for(lambda: stack.ask(sql, upload))


def test_the_services_start_healthy_share_only_settings_and_log_no_figure(stack):
    assert "The first administrator" in stack.log.read_text()
    wait_for(lambda: stack.healthy("scheduler"))
    assert all("healthcheck" in service for name, service in SERVICES.items() if name != "setup")
    count = versions(stack.actuary)
    ends_right(stack.actuary, stack.actuary.send(slow_file(4001.5)), 4001.5, count + 1)
    assert not list(stack.folder.glob("*/files"))
    lines = [
        json.loads(line) for line in stack.log.read_text().splitlines() if line.startswith("{")
    ]
    assert any(line.get("status") == 202 and line["request_id"] for line in lines)
    assert "4001.5" not in stack.log.read_text()


def test_a_worker_killed_in_mid_task(stack):
    count = versions(stack.actuary)
    upload = stack.actuary.send(slow_file(4002))
    being_read(stack, upload)
    stack.kill("worker")
    stack.start("worker")
    ends_right(stack.actuary, upload, 4002, count + 1)
    assert stack.ask("SELECT attempts FROM submissions_upload WHERE id = %s", upload) == 2


def test_redis_stopped_during_an_upload(stack):
    count = versions(stack.actuary)
    stack.redis.stop()
    upload = stack.actuary.send(slow_file(4003))
    stack.redis.start()
    ends_right(stack.actuary, upload, 4003, count + 1)


def test_the_file_store_stopped_during_an_upload(stack, s3):
    count, script = versions(stack.actuary), stack.actuary
    s3.stop()
    files = {"file": ("f.csv", slow_file(4009))}
    refusal = script.session.post(f"{script.url}rounds/practice/uploads/", files=files)
    parts = script.session.get(f"{stack.url}/health/parts/")
    s3.start()
    assert (refusal.status_code, parts.status_code) == (503, 503)
    assert "Try again" in refusal.json()["detail"]
    assert parts.json()["files"] == "cannot be reached"
    ends_right(script, script.send(slow_file(4009)), 4009, count + 1)


def test_the_database_restarted_in_mid_task(stack):
    count = versions(stack.actuary)
    upload = stack.actuary.send(slow_file(4004))
    being_read(stack, upload)
    stack.postgres.stop()
    assert not stack.healthy("web")
    stack.postgres.start()
    ends_right(stack.actuary, upload, 4004, count + 1)


def test_a_task_delivered_again_and_again(stack):
    count = versions(stack.actuary)
    stack.kill("worker", signal.SIGSTOP)
    upload = stack.actuary.send(slow_file(4005))
    again = (
        f"from submissions.tasks import check_upload as t; [t.delay({upload}) for _ in range(6)]"
    )
    stack.run("shell", "-c", again)
    stack.kill("worker", signal.SIGCONT)
    ends_right(stack.actuary, upload, 4005, count + 1)
    stack.run("shell", "-c", again)
    ends_right(stack.actuary, upload, 4005, count + 1)


def test_an_old_task_finishing_after_a_newer_one(stack):
    count = versions(stack.actuary)
    being_read(stack, stack.actuary.send(slow_file(4006)))
    stack.kill("worker", signal.SIGSTOP)
    stack.start("worker", "second worker")
    newer = stack.actuary.send(slow_file(4007))
    ends_right(stack.actuary, newer, 4007, count + 2)
    stack.kill("second worker")
    stack.kill("worker", signal.SIGCONT)
    # The woken worker alone reads this one, which changes nothing, while it ends its old task.
    ends_right(stack.actuary, stack.actuary.send(slow_file(4007)), 4007, count + 2)


def test_a_run_is_the_same_on_two_runners_of_which_one_is_killed_and_holds_up_no_upload(stack):
    reviewer = stack.script("reviewer")
    alone = reviewer.finished(reviewer.project(400_000))
    stack.start("runner", "second runner")
    wait_for((stack.folder / "second runner.alive").exists)
    run = reviewer.project(400_000)
    held = "SELECT count(*) FROM metrics_runpart WHERE state = 'waiting' AND attempts = 1"
    wait_for(lambda: stack.ask(held) == 2)
    stack.kill("runner")
    stack.kill("second runner", signal.SIGSTOP)
    assert stack.actuary.checked(stack.actuary.send(slow_file(4008)))["submissions"]
    stack.kill("second runner", signal.SIGCONT)
    assert reviewer.finished(run) == alone
    stack.kill("second runner")
    stack.start("runner")


def test_a_runner_killed_while_valuing_members_loses_nothing(stack):
    reviewer = stack.script("reviewer")
    files = [reviewer.members(members_file(2000, seed)) for seed in (1, 2, 3)]
    first = reviewer.value(files)
    plain = reviewer.finished(first)
    run = reviewer.call("POST", f"runs/{first}/sensitivities/").json()["id"]
    wait_for(
        lambda: stack.ask(
            "SELECT count(*) FROM metrics_runpart WHERE state = 'waiting' AND attempts = 1"
        )
    )
    stack.kill("runner")
    stack.start("runner")
    assert reviewer.finished(run)["valuations"] == plain["valuations"]
