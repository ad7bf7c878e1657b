"""A real site under load, on PostgreSQL and Redis and then embedded."""

import re
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import requests

from benchmarks.timing import percentile_95, show
from measures.position import Figures
from metrics.case import figures_of
from metrics.engine import assess_round
from tests.figures import EW, cases, full_return, long_file
from tests.site import Site
from tests.stack import Script, Stack

FUND = "Aldermarsh Pension Fund"
USERS = 20
SECONDS = 20
SESSION = (
    "from django.test import Client; from accounts.models import User; c = Client(); "
    "c.force_login(User.objects.get(username='reviewer')); print(c.cookies['sessionid'].value)"
)
ONE_FIRM = (
    "from funds.models import Entry; from accounts.models import User; "
    "Entry.objects.filter(round__slug='practice').update(firm=User.objects.get(username='actuary').organisation)"
)
QUERIES = """
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from accounts.models import User
from funds.models import Round
round, client = Round.objects.get(slug="practice"), Client(headers={"Host": "localhost"})
client.force_login(User.objects.get(username="reviewer"))
def count():
    for page in ("solvency", "queue"):
        client.get(f"/rounds/practice/{page}/")
        with CaptureQueriesContext(connection) as queries:
            assert client.get(f"/rounds/practice/{page}/").status_code == 200
        yield sum("django_session" not in q["sql"] and "SAVEPOINT" not in q["sql"] for q in queries)
with transaction.atomic():
    before = list(count())
    for entry in list(round.entries.all()):
        results, name = list(entry.results.filter(current=True)), entry.fund.name
        for copy in range(9):
            entry.pk, entry.fund = None, round.scheme.funds.create(name=f"{name} {copy}")
            entry.save()
            for result in results:
                result.pk, result.entry = None, entry
            entry.results.bulk_create(results)
    print(*before, *count())
    transaction.set_rollback(True)
"""


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def upload_to_flags(actuary: Script, where: str, target: int) -> None:
    def upload(assets: int) -> None:
        sent = actuary.send(long_file({FUND: full_return(assets)}))
        (version,) = actuary.checked(sent)["submissions"]
        assert actuary.get(f"submissions/{version['id']}/")["flags"]

    seconds = percentile_95([timed(partial(upload, assets)) for assets in range(4000, 4040)])
    show(
        f"Upload to flags, {where}, 95th percentile",
        f"{seconds:.2f} s",
        f"under {target}",
        seconds < target,
    )


def pages(stack: Stack) -> None:
    cookies = {"sessionid": stack.run("shell", "-v0", "-c", SESSION)}

    def browse(user: int, path: str) -> list[float]:
        session = requests.Session()
        start = time.perf_counter() + user / USERS
        times = []
        for second in range(SECONDS):
            time.sleep(max(0, start + second - time.perf_counter()))
            response = session.get(stack.url + path, cookies=cookies, allow_redirects=False)
            assert response.status_code == 200
            # From when it was due, so that a slow page cannot thin out the load.
            times.append(time.perf_counter() - start - second)
        return times

    for name, path in {
        "Health check, as a baseline": "/health/",
        "Solvency table": "/rounds/practice/solvency/",
        "Cost efficiency table": "/rounds/practice/cost-efficiency/",
        "Queue": "/rounds/practice/queue/",
    }.items():
        with ThreadPoolExecutor(USERS) as users:
            by_user = list(users.map(browse, range(USERS), [path] * USERS))
        ms = 1000 * percentile_95([seconds for times in by_user for seconds in times])
        target = "under 300" if "rounds" in path else ""
        show(f"{name}, 20 users, 95th percentile", f"{ms:.0f} ms", target, ms < 300)
    counts = re.findall(r"\d+", stack.run("shell", "-v0", "-c", QUERIES))
    words = "{} and {}; {} and {}".format(*counts)
    show("Queries, table and queue: 87 funds; 870", words, "the same", counts[:2] == counts[2:])


def all_at_once(stack: Stack, token: str) -> None:
    stack.run("shell", "-c", ONE_FIRM)
    funds = cases("ew-2022")
    # Each fund takes its neighbour's figures, so that every rank must change.
    swapped = {}
    for case, neighbour in zip(funds, funds[1:] + funds[:1], strict=True):
        source = neighbour if case.reference.open and neighbour.reference.open else case
        swapped[case.name] = figures_of(source.fund_return)

    def file(name: str, figures: Figures) -> None:
        actuary = Script(stack.url, token)
        keys = {**figures.current, **figures.previous}
        rows = {key: (figures.current.get(key, ""), figures.previous.get(key, "")) for key in keys}
        route = f"uploads/{actuary.send(long_file({name: rows}), afresh=True)}/"
        upload = actuary.get(route)
        while upload["state"] == "checking":
            time.sleep(1)
            upload = actuary.get(route)
        actuary.sign(upload["submissions"][0])

    start = time.perf_counter()
    with ThreadPoolExecutor(len(funds)) as firms:
        list(firms.map(file, swapped, swapped.values()))
    flags = Script(stack.url, token).flags()
    seconds = time.perf_counter() - start
    right = assess_round(swapped, {case.name: case.reference for case in funds}, EW)

    def is_right(row: dict[str, Any]) -> bool:
        wanted = right[row["fund"]].measures[row["measure"]]
        return (row["flag"], row["rank"]) == (wanted.flag, wanted.rank)

    compared = [row for row in flags if row["measure"] != "deficit_period"]
    same = len(flags) == 87 * 11 and all(map(is_right, compared))
    show("87 uploads at once, signed and ranked", f"{seconds:.0f} s", "right flags and ranks", same)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        with Stack(folder, SITE_URL="http://127.0.0.1") as stack:
            token = stack.run("token", "actuary")
            upload_to_flags(Script(stack.url, token), "Redis", 1)
            pages(stack)
            all_at_once(stack, token)
        with Site(Path(folder, "embedded"), {"DATABASE_URL": "", "REDIS_URL": ""}) as site:
            upload_to_flags(
                Script(site.url, site.run("token", "actuary").stdout.strip()), "embedded", 3
            )
