"""A real site under load, on PostgreSQL and Redis and then embedded."""

import re
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import requests

from benchmarks.timing import percentile_95, show
from metrics.case import figures_of
from metrics.engine import Figures, assess_round
from tests.figures import EW, cases, full_return, long_file
from tests.servers import wait_for
from tests.site import Site
from tests.stack import Script, Stack

FUND, USERS, SECONDS = "Aldermarsh Pension Fund", 20, 20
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
        (version,) = actuary.checked(actuary.send(long_file({FUND: full_return(assets)})))[
            "submissions"
        ]
        assert actuary.get(f"submissions/{version['id']}/")["flags"]

    seconds = percentile_95([timed(lambda n=n: upload(4000 + n)) for n in range(40)])
    show(
        f"Upload to flags, {where}, 95th percentile",
        f"{seconds:.2f} s",
        f"under {target}",
        seconds < target,
    )


def pages(stack: Stack) -> None:
    cookies = {"sessionid": stack.run("shell", "-v0", "-c", SESSION)}

    def browse(user: int, path: str) -> list[float]:
        session, start, times = requests.Session(), time.perf_counter() + user / USERS, []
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
            times = [t for own in users.map(browse, range(USERS), [path] * USERS) for t in own]
        ms = 1000 * percentile_95(times)
        show(
            f"{name}, 20 users, 95th percentile",
            f"{ms:.0f} ms",
            "under 300" * ("rounds" in path),
            ms < 300,
        )
    counts = re.findall(r"\d+", stack.run("shell", "-v0", "-c", QUERIES))
    words = "{} and {}; {} and {}".format(*counts)
    show("Queries, table and queue: 87 funds; 870", words, "the same", counts[:2] == counts[2:])


def all_at_once(stack: Stack, token: str) -> None:
    stack.run("shell", "-c", ONE_FIRM)
    funds = cases("ew-2022")
    # Each fund takes its neighbour's figures, so that every rank must change.
    swapped = {
        case.name: figures_of(
            other.fund_return if case.reference.open and other.reference.open else case.fund_return
        )
        for case, other in zip(funds, funds[1:] + funds[:1], strict=True)
    }

    def file(name: str, figures: Figures) -> None:
        actuary, keys = Script(stack.url, token), {**figures.current, **figures.previous}
        rows = {k: (figures.current.get(k, ""), figures.previous.get(k, "")) for k in keys}
        upload = actuary.send(long_file({name: rows}), afresh=True)
        while (found := actuary.get(f"uploads/{upload}/"))["state"] == "checking":
            time.sleep(1)
        actuary.sign(found["submissions"][0])

    start = time.perf_counter()
    with ThreadPoolExecutor(len(funds)) as firms:
        list(firms.map(file, swapped, swapped.values()))
    flags = Script(stack.url, token).flags()
    seconds = time.perf_counter() - start
    right = assess_round(swapped, {case.name: case.reference for case in funds}, EW)
    same = len(flags) == 87 * 11 and all(
        (row["flag"], row["rank"]) == (wanted.flag, wanted.rank)
        for row in flags
        if row["measure"] != "deficit_period"
        for wanted in [right[row["fund"]].measures[row["measure"]]]
    )
    show("87 uploads at once, signed and ranked", f"{seconds:.0f} s", "right flags and ranks", same)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        with Stack(folder, SITE_URL="http://127.0.0.1") as stack:
            token = stack.run("token", "actuary")
            wait_for(
                lambda: (
                    not stack.ask("SELECT count(*) FROM reports_reportfile WHERE state = 'waiting'")
                )
            )
            upload_to_flags(Script(stack.url, token), "Redis", 1)
            pages(stack)
            all_at_once(stack, token)
        with Site(Path(folder, "embedded"), {"DATABASE_URL": "", "REDIS_URL": ""}) as site:
            upload_to_flags(
                Script(site.url, site.run("token", "actuary").stdout.strip()), "embedded", 3
            )
