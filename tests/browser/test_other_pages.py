"""The pages that no story passes through, so that axe sees them too."""

import re

import pytest
from django.template.loader import render_to_string

pytestmark = pytest.mark.browser
HOMES = "/rounds/practice-scotland/funds/scottish-homes-pension-fund/"


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("round-settings", "/rounds/practice/settings/"),
        ("round-what-if", "/rounds/practice/what-if/"),
        ("round-downloads", "/rounds/practice/downloads/"),
        ("round-audit", "/rounds/practice/audit/"),
        ("all-rounds", "/rounds/"),
        ("glossary", "/glossary/"),
        ("findings", "/rounds/practice/findings/"),
        ("fund", "/rounds/practice/funds/marlstowe-pension-fund/"),
        ("solvency-working", "/rounds/practice/solvency/"),
        ("cost-efficiency-working", "/rounds/practice/cost-efficiency/"),
        ("commentary", "/rounds/practice/commentary/"),
        ("guarantee-terms", f"{HOMES}guarantee/edit/"),
        ("cost-control", "/calculators/cost-control/"),
        ("unfunded-new", "/calculators/unfunded/new/"),
    ],
)
def test_a_reviewers_page_is_accessible(signed_in_as, name, path):
    reviewer = signed_in_as("GAD reviewer")
    assert reviewer.page.goto(path).status == 200
    reviewer.looks(name)


def test_every_chart_is_accessible(signed_in_as):
    reviewer = signed_in_as("GAD reviewer")
    reviewer.open_round("Practice round", "Report", "Totals and charts")
    links = reviewer.page.locator("main a[href*='/charts/']").all()
    paths = [link.get_attribute("href") for link in links]
    assert len(paths) >= 10
    for path in paths:
        reviewer.visit(path)
        reviewer.looks(f"chart-{path.split('/')[-2]}")


@pytest.mark.parametrize("name", ["400", "403_csrf", "turned_away"])
def test_an_error_page_is_accessible(signed_in_as, name):
    visitor = signed_in_as(None)
    fault = {"title": "Something went wrong", "detail": "Try again.", "reference": "a1b2"}
    html = render_to_string(f"{name}.html", fault)
    visitor.page.route(
        "**/fault/", lambda route: route.fulfill(body=html, content_type="text/html")
    )
    visitor.visit("/fault/")
    visitor.looks(f"error-{name}")


def test_a_return_is_sent_back_once_and_its_firm_sees_why(signed_in_as):
    reviewer, second = signed_in_as("GAD reviewer"), signed_in_as("Second GAD reviewer")
    for each in (reviewer, second):
        each.open_round("Practice round", "Solvency", "Aldermarsh Pension Fund", "Return")
        each.follow(re.compile("Version 1"), "Send it back")
        each.fill({"Reason": "The assets look high."})
    reviewer.looks("send-back")
    reviewer.press("Send it back")
    reviewer.sees("sent back")
    second.press("Send it back")
    second.sees("That cannot be done now")
    second.looks("not-now")
    actuary = signed_in_as("Fund actuary")
    actuary.visit(reviewer.page.url)
    actuary.sees("The assets look high.")
    actuary.looks("version-sent-back")
