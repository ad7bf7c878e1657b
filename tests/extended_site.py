"""What `test_extending` runs in a process of its own, against the stored site."""

import json
import re
from datetime import date

from django.core.files.base import ContentFile
from django.core.management import call_command
from django.test import Client

from accounts import tokens
from accounts.models import User
from config.celery import app
from funds import rounds
from funds.models import Round
from funds.rulebook import load_rules
from submissions.checks import check_return
from submissions.reading.returns.files import read_returns
from submissions.services import signing, uploads
from tests.figures import EW, expecting, full_return, long_file
from tests.reports.files import all_text
from tests.world import OWN, body, text

CASH = {"liquidity.cash": (31.62, "")}


def reviewers_client():
    reviewer = User.objects.get(username="reviewer")
    client = Client(headers={"Authorization": f"Token {tokens.issue(None, reviewer, 'tests', 1)}"})
    client.force_login(reviewer)
    return client


def show_old_rounds():
    call_command("migrate", verbosity=0)
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)
    client = reviewers_client()
    addresses = ["/"]
    for slug in Round.objects.values_list("slug", flat=True):
        addresses += [f"/rounds/{slug}/{page}/" for page in ("solvency", "rules", "specification")]
        addresses += [f"/api/v1/rounds/{slug}/{path}" for path in ("flags/", "report.json")]
    shown = {}
    for address in addresses:
        response = client.get(address)
        assert response.status_code == 200, address
        shown[address] = re.sub(r'csrfmiddlewaretoken" value="\w+', "", text(response))
    fund_return = read_returns(long_file({OWN: full_return()}), "r.csv", expecting(OWN)).funds[OWN]
    shown["findings"] = [finding.message for finding in check_return(fund_return, EW)]
    shown["rule book"] = load_rules("ew-2022").to_data()
    print(json.dumps(shown))


def open_round_with_the_measure():
    reviewer = User.objects.get(username="reviewer")
    start = Round.objects.get(slug="practice")
    round = rounds.open_round(reviewer, start, "Next", date(2025, 3, 31), None)
    rules = round.rules.changed(
        {"liquidity.use": "flagged", "liquidity.amber_below": 25},
        dict.fromkeys(("liquidity.use", "liquidity.amber_below"), "our assumption"),
    )
    rounds.change_rules(reviewer, round, rules, "To try the measure.", 1)
    return Round.objects.get(pk=round.pk)


def show_new_round():
    app.conf.task_always_eager = True
    round, actuary = open_round_with_the_measure(), User.objects.get(username="actuary")

    def send(figures):
        file = ContentFile(long_file({OWN: figures}), "return.csv")
        return uploads.receive(actuary, round, file).submissions.get()

    without_item = send(full_return())
    version = send(full_return() | CASH)
    explanations = {version.pk: ["Checked."] * len(version.warnings)}
    signing.sign(actuary, round, explanations, "The actuary", "FIA")

    client = reviewers_client()
    fund_page = f"/rounds/next/funds/{version.entry.fund.slug}/"
    words = {page: text(client.get(page)) for page in (fund_page, "/rounds/next/solvency/")}
    for format in ("pdf", "xlsx", "csv", "json"):
        report = client.get(f"/api/v1/rounds/next/report.{format}")
        words[format] = all_text(format, body(report))
    words["workings"] = all_text("xlsx", body(client.get("/api/v1/rounds/next/workings.xlsx")))
    result = version.entry.results.filter(measure="liquidity", current=True)
    shown = {
        "outcome": result.values("value", "flag", "rank").get(),
        "warnings without the item": [
            each.message for each in without_item.warnings if each.code == "missing"
        ],
        "measure page": text(client.get(f"{fund_page}measures/liquidity/")),
        "lacking the measure": [name for name in words if "Liquidity" not in words[name]],
    }
    print(json.dumps(shown))
