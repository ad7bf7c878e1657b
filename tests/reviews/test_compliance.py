from datetime import date

import pytest

from reviews.compliance import checklist
from submissions.returns import Figure, FundReturn
from tests.figures import EW, SCOTLAND
from tests.world import text


@pytest.mark.parametrize(
    ("dated", "signed", "met"),
    [
        ("2023-03-31", date(2024, 1, 1), True),
        ("2023-04-01", date(2023, 1, 1), False),
        ("2020-03-31", date(2024, 1, 1), None),
        (None, date(2023, 3, 31), True),
        (None, date(2023, 4, 1), None),
    ],
)
def test_the_deadline_is_the_valuations_first_anniversary(dated, signed, met):
    fund_return = FundReturn({("report.date", "current"): Figure(dated)} if dated else {})
    assert checklist(fund_return, signed, EW, [], is_whole=False)[0].met is met


def test_each_scheme_has_its_own_regulation():
    sources = []
    for rules in (EW, SCOTLAND):
        lines = checklist(FundReturn(), date(2024, 1, 1), rules, [], is_whole=True)
        sources += [line.source for line in lines if line.key == "regard"]
    assert sources == ["Regulation 62(6); EW A.8", "Regulation 60(5); S A.8"]


def test_the_rates_are_checked_from_the_data_and_the_rest_is_recorded_with_a_page(world):
    world.file(world.own)
    client = world.client("reviewer")
    address = world.own.url("fund-compliance")
    form = {"seen": 0, "met-experience": "no", "comment-experience": "No comparison."}
    assert "Give the page for" in text(client.post(address, form))
    with_page = form | {"page-experience": "14"}
    assert client.post(address, with_page).status_code == 302
    assert client.post(address, with_page).status_code == 409
    findings = client.get("/rounds/trial/compliance/").context["tables"].findings
    lines = {finding.line.key: finding.line for finding in findings}
    met = {key: line.met for key, line in lines.items()}
    assert met == {"deadline": None, "three_years": True, "experience": False}
    assert lines["experience"].evidence == "Page 14. No comparison."
