"""A real site under load, on PostgreSQL and Redis and then embedded."""

import re
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import requests

from benchmarks.timing import percentile_95, show
from funds.rulebook import load_rules
from measures.position import Figures
from metrics.case import figures_of
from metrics.engine import assess_round
from tests.figures import cases, full_return, long_file
from tests.site import Site
from tests.stack import Script, Stack

FUND = "Aldermarsh Pension Fund"
USERS = 20
SECONDS = 20
SESSION = (
    "from django.test import Client; from accounts.models import User; c = Client(); "
    "c.force_login(User.objects.get(username='{}')); print(c.cookies['sessionid'].value)"
)
PRACTICE = "/rounds/practice/"
# Who asks for each page, and its address.
PAGES = {
    "An actuary's home": ("actuary", "/"),
    "A reviewer's home": ("reviewer", "/"),
    "A fund's page": ("actuary", f"{PRACTICE}funds/marlstowe-pension-fund/"),
    "Solvency table": ("reviewer", f"{PRACTICE}solvency/"),
    "Cost efficiency table": ("reviewer", f"{PRACTICE}cost-efficiency/"),
    "Queue": ("reviewer", f"{PRACTICE}queue/"),
    "Findings": ("reviewer", f"{PRACTICE}findings/"),
}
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
def count():
    for username, path in PAGES:
        client.force_login(User.objects.get(username=username))
        client.get(path)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(path).status_code == 200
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


def _browse(url: str, cookies: dict[str, str], seconds: int, user: int) -> list[float]:
    session = requests.Session()
    start = time.perf_counter() + user / USERS
    times = []
    for second in range(seconds):
        time.sleep(max(0, start + second - time.perf_counter()))
        response = session.get(url, cookies=cookies, allow_redirects=False)
        assert response.status_code == 200
        # From when it was due, so that a slow page cannot thin out the load.
        times.append(time.perf_counter() - start - second)
    return times


def _under_load(url: str, cookies: dict[str, str], seconds: int) -> list[float]:
    """Each request's time in milliseconds."""
    with ThreadPoolExecutor(USERS) as users:
        by_user = list(users.map(partial(_browse, url, cookies, seconds), range(USERS)))
    return [1000 * each for times in by_user for each in times]


def pages(stack: Stack) -> None:
    cookies = {
        username: {"sessionid": stack.run("shell", "-v0", "-c", SESSION.format(username))}
        for username in ("actuary", "reviewer")
    }
    baseline = percentile_95(_under_load(f"{stack.url}/health/", {}, SECONDS))
    show("Health check, as a baseline, 20 users, 95th percentile", f"{baseline:.0f} ms")
    for name, (username, path) in PAGES.items():
        # Each web process builds a round's results once, so the first second is shown apart.
        first = max(_under_load(stack.url + path, cookies[username], 1))
        ms = percentile_95(_under_load(stack.url + path, cookies[username], SECONDS))
        result = f"{ms:.0f} ms (slowest while warming up: {first:.0f})"
        show(f"{name}, 20 users, 95th percentile", result, "under 150", ms < 150)
    script = f"PAGES = {list(PAGES.values())}{QUERIES}"
    counts = re.findall(r"\d+", stack.run("shell", "-v0", "-c", script))
    few, many = " ".join(counts[: len(PAGES)]), " ".join(counts[len(PAGES) :])
    show("Queries for those pages: 87 funds; 870", f"{few}; {many}", "the same", few == many)


def _file_every_fund(url: str, token: str, places_along: int) -> tuple[float, bool]:
    """The seconds until all are signed and ranked, and whether the flags and ranks are right."""
    funds = cases("ew-2022")
    # Each fund takes another's figures, so that every rank must change.
    swapped = {}
    for case, neighbour in zip(funds, funds[places_along:] + funds[:places_along], strict=True):
        source = neighbour if case.reference.open and neighbour.reference.open else case
        swapped[case.name] = figures_of(source.fund_return)

    def file(name: str, figures: Figures) -> None:
        actuary = Script(url, token)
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
    flags = Script(url, token).flags()
    seconds = time.perf_counter() - start
    rules = load_rules("ew-2022")
    right = assess_round(swapped, {case.name: case.reference for case in funds}, rules)

    def is_right(row: dict[str, Any]) -> bool:
        wanted = right[row["fund"]].measures[row["measure"]]
        return (row["flag"], row["rank"]) == (wanted.flag, wanted.rank)

    compared = [row for row in flags if row["measure"] != "deficit_period"]
    return seconds, len(flags) == 87 * 11 and all(map(is_right, compared))


def all_at_once(stack: Stack, token: str) -> None:
    stack.run("shell", "-c", ONE_FIRM)
    runs = [_file_every_fund(stack.url, token, places_along) for places_along in range(1, 6)]
    times = [seconds for seconds, _ in runs]
    each_time = ", ".join(f"{seconds:.1f}" for seconds in times)
    show(
        "87 uploads at once, signed and ranked",
        f"{median(times):.1f} s, the median of {each_time}",
        "under 8",
        median(times) < 8,
    )
    right = [is_right for _, is_right in runs]
    show("Those runs with the right flags and ranks", str(sum(right)), "all 5", all(right))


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
