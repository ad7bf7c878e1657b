"""What the home pages, the fund's page, the tables and the findings say, and to whom."""

import csv
import html
import json
import re
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from funds.models import Round
from measures.glossary import GLOSSARY
from reports import overview
from reports.round_figures import RoundFigures
from reviews import decisions
from reviews.viewing import Viewing
from tests.reports.files import pdf_pages
from tests.world import OWN, RIVAL, THIN, UNDERFUNDED, body, text

ROUND = "/rounds/trial/"


def words(world, username, path):
    response = world.client(username).get(path, follow=True)
    assert response.status_code == 200
    return html.unescape(" ".join(re.sub("<[^>]+>", "", text(response)).split()))


def download(world, username, path):
    client = world.client(username)
    client.get(path)
    return body(client.get(path))


def add_rivals(world, count):
    for number in range(count):
        entry = world.add_fund(f"Rival {number} Pension Fund", "Birchwood Consulting")
        world.file(entry, assets=3100 + 100 * number)


def test_an_actuarys_home_has_the_worst_fund_first_and_what_needs_doing(world):
    world.file(world.own)
    world.upload(world.second, assets=UNDERFUNDED)
    page = words(world, "actuary", "/")
    assert "1 of your 2 returns is signed" in page
    assert "There are red flags on 1 fund" in page
    assert "Sign the return for Ash " in page
    table = page.partition("Your funds, worst first")[2]
    assert table.index("AshNot signed yet") < table.index("Aldermarsh")


def test_a_reviewers_home_tells_each_reviewer_what_waits_for_them(world):
    world.file(world.own, assets=THIN)
    result = world.result(world.own, "deficit_period")
    decisions.decide(world.reviewer, result, "propose", flag="white", reason="It is advisory.")
    assert "Give a second review to 1 fund" in words(world, "reviewer2", "/")
    own_home = words(world, "reviewer", "/")
    assert "second review to" not in own_home
    assert "Ashgrove Actuaries 1 of 2" in own_home


def test_a_funds_page_opens_with_its_verdict_and_says_what_would_make_it_green(world):
    world.file(world.own, assets=UNDERFUNDED)
    page = words(world, "actuary", world.own.get_absolute_url())
    assert re.search(
        r"Aldermarsh has \d red flags? and \d amber flags?: .+ is red because its", page
    )
    assert re.search(r"Raise contributions to \d+\.\d% of pay", page)
    assert "if return-seeking assets fell by 15%" in page


@pytest.mark.parametrize(
    "page", ["", "solvency/", "cost-efficiency/", "scheme/", "charts/flags/", "charts/commutation/"]
)
def test_a_firm_sees_no_other_firms_fund_before_publication(world, page):
    world.file(world.own)
    world.file(world.rival, assets=UNDERFUNDED)
    world.move("close", "release")
    # The reviewer and the department go first, so that their results are already built.
    for username in ("reviewer", "mhclg"):
        assert "Birch" in text(world.client(username).get(ROUND + page)) or "commutation" in page
    assert "birch" not in text(world.client("actuary").get(ROUND + page)).lower()


def test_the_findings_are_for_reviewers_then_the_department_and_then_the_firms(world):
    def statuses():
        people = ("reviewer", "mhclg", "actuary", "sppa")
        return [world.client(name).get(f"{ROUND}findings/").status_code for name in people]

    world.file(world.own)
    world.file(world.rival, assets=UNDERFUNDED)
    assert statuses() == [200, 404, 404, 404]
    world.move("close", "release")
    assert statuses() == [200, 200, 404, 404]
    assert world.client("actuary").get(f"{ROUND}findings/?edition=draft-1").status_code == 404
    world.decide_all()
    world.move("publish")
    assert statuses() == [200, 200, 200, 404]
    landing = words(world, "mhclg", "/")
    assert "1 of 2 funds has a red flag" in landing
    assert "GAD's reason: Agreed." in landing


def test_during_a_correction_a_firms_findings_are_the_published_ones(world):
    world.file(world.own)
    world.file(world.rival, assets=THIN)
    world.publish()
    world.move("correct", "reopen")
    world.file(world.rival, assets=UNDERFUNDED)
    assert "has a red flag" in words(world, "reviewer", f"{ROUND}findings/")
    assert "No fund has a red flag" in words(world, "actuary", f"{ROUND}findings/")


def test_other_funds_levels_reach_a_firms_bars_and_summary_only_on_publication(world):
    def level_row(username):
        aims = world.client(username).get(world.own.get_absolute_url()).context["aims"]
        rows = [row for aim in aims for row in aim.rows]
        return next(row for row in rows if row.verdict.measure == "sab_funding_level")

    world.file(world.own, assets=UNDERFUNDED)
    add_rivals(world, 6)
    world.move("close")
    assert level_row("reviewer").remedy.stressed == "above 82.2%"
    assert "Amber" in level_row("reviewer").bar.svg
    assert level_row("actuary").remedy.stressed == "out of the lowest 5"
    assert "Amber" not in level_row("actuary").bar.svg
    assert "#a5afb7" not in level_row("actuary").bar.svg
    summary = download(world, "actuary", world.own.url("fund-report"))
    assert "82.2%" not in " ".join(pdf_pages(summary))
    world.decide_all()
    world.move("release", "publish")
    assert level_row("actuary").bar == level_row("reviewer").bar


def test_the_committee_summary_leads_with_the_verdict(world):
    world.file(world.own, assets=UNDERFUNDED)
    pages = pdf_pages(download(world, "actuary", world.own.url("fund-report")))
    assert "What the committee needs to know Aldermarsh has" in " ".join(pages[0].split())


def test_a_shock_on_pay_is_marked_on_the_page_and_in_every_download(world):
    world.rival.shock_base = "pay"
    world.rival.save()
    world.file(world.own, assets=THIN)
    world.file(world.rival, assets=THIN)
    units = {OWN: "% of spending power", RIVAL: "% of pay"}

    page = words(world, "reviewer", f"{ROUND}solvency/")
    assert "Birch † On pay" in page
    assert "Aldermarsh †" not in page
    assert "Asset shock % of spending power" in page

    def rows(path):
        return list(
            csv.DictReader(download(world, "reviewer", path).decode("utf-8-sig").splitlines())
        )

    table = [row for row in rows(f"{ROUND}solvency.csv") if row["Fund"] in units]
    assert {row["Fund"]: row["Employer default: unit"] for row in table} == units
    flags = [row for row in rows(f"{ROUND}report.csv") if row["Measure"] == "Asset shock"]
    assert {row["Fund"]: row["Unit"] for row in flags} == units
    funds = json.loads(download(world, "reviewer", f"{ROUND}report.json"))["funds"]
    shocks = {fund["fund"]: fund["measures"].get("asset_shock") for fund in funds}
    assert {name: shock["unit"] for name, shock in shocks.items() if shock} == units


@pytest.mark.parametrize(("rivals_assets", "is_shown"), [(3000.0, True), (5000.0, False)])
def test_movement_is_shown_only_if_the_funds_compared_hold_most_assets(
    world, rivals_assets, is_shown
):
    world.file(world.own)
    world.file(world.rival, assets=rivals_assets)
    figures = RoundFigures.seen_in(Viewing.of(world.reviewer, Round.objects.get(slug="trial")))
    own_only = RoundFigures(figures.snapshot.only([world.own.pk]), figures.cases)
    rival = figures.cases[world.rival.pk]
    previous = [slot for slot in rival.fund_return.figures if slot[1] == "previous"]
    newcomer = replace(rival, fund_return=rival.fund_return.without(previous))
    both = RoundFigures(figures.snapshot, {**figures.cases, world.rival.pk: newcomer}, own_only)
    total = overview.scheme_totals(both)[overview.ASSETS]
    assert total.funds_compared == 1
    assert (total.change is not None) is is_shown


@pytest.mark.parametrize("username", ["actuary", "reviewer"])
def test_a_page_has_one_row_of_at_most_six_links(world, username):
    world.file(world.own)
    for path in (ROUND, world.own.get_absolute_url()):
        (row,) = re.findall(
            '<nav class="tabs".*?</nav>', text(world.client(username).get(path)), re.S
        )
        assert row.count("<a ") == 6


def test_every_term_that_a_page_links_to_is_in_the_glossary(world):
    world.file(world.own)
    page = text(world.client("actuary").get(world.own.get_absolute_url()))
    linked = re.findall('href="/glossary/#([^"]+)"', page)
    glossary = text(world.client(None).get("/glossary/"))
    assert len(linked) > 3
    assert all(key in GLOSSARY and f'id="{key}"' in glossary for key in linked)


def test_the_main_pages_take_no_more_queries_with_more_funds(world):
    pages = [("actuary", "/"), ("actuary", world.own.get_absolute_url()), ("reviewer", "/")]
    pages += [("reviewer", ROUND + page) for page in ("solvency/", "queue/", "findings/")]

    def counts():
        for username, path in pages:
            client = world.client(username)
            client.get(path)
            with CaptureQueriesContext(connection) as queries:
                client.get(path)
            yield len(queries)

    world.file(world.own, assets=THIN)
    before = list(counts())
    add_rivals(world, 3)
    world.file(world.add_fund("Elm Pension Fund"), assets=THIN)
    assert list(counts()) == before
