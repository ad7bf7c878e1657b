"""Every route, as every role and as nobody, aimed at one firm's records."""

import io
import itertools
import re
import zipfile
from contextlib import suppress

import pytest
from django.core.files.base import ContentFile
from django.db import transaction
from django.urls import URLResolver, get_resolver

from accounts import tokens
from accounts.models import AuditEvent
from calculators.records import save_unfunded
from calculators.shipped import shipped
from funds import rounds
from modelling.projection import projections
from modelling.valuation import memberships
from reports import building
from reviews import queries, remedial
from reviews.adjustments import deciding
from submissions.services import documents, imports, uploads
from tests.figures import CASES
from tests.reports.files import all_text
from tests.submissions.test_schedules import schedule_file
from tests.world import RIVAL, body

PEOPLE = (None, "actuary", "actuary2", "reviewer", "mhclg", "sppa", "admin")
PUBLIC = {
    *(
        "glossary/",
        "accounts/demo/",
        "admin/login/",
        "admin/password_change/",
        "api/v1/",
        "api/v1/schema/",
    ),
    *("accounts/login/", "accounts/logout/", "accounts/inactive/", "accounts/2fa/authenticate/"),
}
ASSETS = 4321.7
# Only in the rival firm's own records, whatever the round's state.
PRIVATE = ("PRIVATE", "Alder Academy Trust", "4,321.7", "4321.7")
WORDS = {
    "format": ["csv", "pdf"],
    "measure": ["deficit_period"],
    "action": ["close"],
    "key": ["local", "funding-levels"],
    "kind": ["good"],
    "page": [1],
    "row": ["0"],
}


def routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + str(pattern.pattern)
        if not isinstance(pattern, URLResolver):
            yield route, pattern.callback
        elif pattern.app_name != "admin":
            yield from routes(pattern.url_patterns, route)


def test_every_route_has_a_rule_and_few_are_public():
    assert [route for route, view in routes() if not hasattr(view, "roles")] == []
    public = {route for route, view in routes() if view.roles is None}
    assert {route for route in public if "password/reset/" not in route} == PUBLIC


def rivals_records(world):
    entry, actuary = world.rival, world.actuary2
    world.file(world.own)
    version = world.file(entry, assets=ASSETS)
    schedule = ContentFile(schedule_file(), "PRIVATE.csv")
    tokens.issue(None, actuary, "PRIVATE token", 1)
    queries.add_note(world.reviewer, entry, "", "GAD ONLY")
    rounds.change_reference(world.reviewer, entry, {"ranked": False}, "OWN FIRM ONLY", None)
    building.build(file := building.file_for(world.round, None, "pdf", entry.fund.slug))
    return {
        "uploads": version.uploads.get(),
        "submissions": version,
        "flags": world.result(entry, "deficit_period"),
        "documents": documents.add_document(actuary, entry, "other", ContentFile(b"PRIVATE", "d")),
        "schedules": uploads.receive(
            actuary, world.round, schedule, entry, kind="schedule"
        ).schedule,
        "queries": queries.ask(actuary, entry, "", "PRIVATE query"),
        "imports": imports.start(
            world.reviewer, world.round, "reference", ContentFile(b"fund\nPRIVATE", "r")
        ),
        "downloads": file,
        "tokens": actuary.tokens.get(),
        "runs": projections.start(actuary, world.round, entry, {"scenarios": 10}),
        "unfunded": save_unfunded(actuary, shipped("firefighters") | {"scheme": "PRIVATE scheme"}),
        "memberships": memberships.receive(
            actuary,
            entry,
            ContentFile((CASES / "valuation/members.csv").read_bytes(), "PRIVATE.csv"),
        ),
        "remedial-steps": remedial.recommend(world.reviewer, entry, "UNPUBLISHED step", None),
        "adjustments": world.round.adjustments.get(),
        "register": entry.fund,
    }


def addresses(route, world, records):
    choices = WORDS | {"slug": ["trial"], "fund": [world.rival.fund.slug]}
    if owner := re.search(r"([\w-]+)/<int:pk>", route):
        choices["pk"] = [getattr(records[owner[1]], "pk", 0)]
    names = re.findall(r"<\w+:(\w+)>", route)
    for values in itertools.product(*(choices[name] for name in names)):
        yield "/" + re.sub(r"<\w+:(\w+)>", r"{\1}", route).format_map(
            dict(zip(names, values, strict=True))
        )


def words_in(response):
    data = body(response)
    if data.startswith(b"%PDF"):
        return all_text("pdf", data)
    with suppress(zipfile.BadZipFile):
        archive = zipfile.ZipFile(io.BytesIO(data))
        data = b"".join(map(archive.read, archive.namelist()))
    return data.decode(errors="replace")


def try_address(client, user, address, method, view, secrets):
    """Returns the status. Whatever the request changed is undone."""
    with transaction.atomic():
        events = AuditEvent.objects.count()
        response = getattr(client, method)(address, {"q": "Pension", "first": 1, "second": 1})
        status, where = response.status_code, (user, method, address)
        assert status < 500, where
        if user is None:
            assert status == 401 or response.url.startswith("/accounts/login/"), where
        elif user.role not in view.roles:
            assert status in (403, 404, 405), where
        if secrets:
            assert AuditEvent.objects.count() == events, where
            # Read once, since a file's stream is empty the second time.
            words = words_in(response)
            assert [secret for secret in secrets if secret in words] == [], where
        transaction.set_rollback(True)
    return status


@pytest.mark.parametrize("published", [False, True])
def test_no_one_reaches_what_is_not_theirs(world, published):
    records = rivals_records(world)
    if published:
        deciding.approve(world.reviewer2, records["adjustments"])
        world.publish()
        remedial.update(world.actuary2, records["remedial-steps"], "response", "PRIVATE response")
    # A fund's own firm sees its reference data as it is changed, with the reason.
    hidden = (*PRIVATE, "GAD ONLY", "UNPUBLISHED", "OWN FIRM ONLY", RIVAL)
    # Once published, the report's totals and charts are for every firm.
    secrets = dict.fromkeys(PEOPLE, hidden) | {
        "reviewer": (),
        "actuary2": ("GAD ONLY", "UNPUBLISHED"),
    }
    if published:
        secrets["actuary2"] = ("GAD ONLY",)
        secrets |= {"actuary": hidden[:-3], "mhclg": ("GAD ONLY", "PRIVATE query", "PRIVATE.csv")}
    opened = set()
    for name in PEOPLE:
        page, api, user = world.client(name), world.api(name), world.people.get(name)
        # Its session is then up to date, and is not saved again in each request that is undone.
        page.get("/glossary/")
        for route, view in routes():
            for address in addresses(route, world, records) if view.roles is not None else ():
                client = api if route.startswith("api/") else page
                for method in ("get", "post", *(["patch"] if "reference/" in route else [])):
                    guarded = secrets[name] if method == "get" or name != "actuary2" else ()
                    if try_address(client, user, address, method, view, guarded) < 400 and user:
                        opened.add(route)
        assert (page.get("/admin/accounts/user/").status_code == 200) == (name == "admin")
    # The walk means little unless its addresses are real ones, which someone can open.
    by_id = {route for route, _ in routes() if re.search(r"<int:pk>/$", route)}
    assert by_id - opened <= {"flags/<int:pk>/", "imports/<int:pk>/"}
