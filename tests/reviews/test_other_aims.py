from datetime import date

import pytest

from metrics.engine.consistency import spread
from metrics.engine.screen import Funding, large_surpluses
from reviews.compliance import checklist
from submissions.returns import Figure, FundReturn
from tests.figures import EW, SCOTLAND, full_return, long_file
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
    found = FundReturn({("report.date", "current"): Figure(dated)} if dated else {})
    assert checklist(found, signed, EW, [])[0].met is met


def test_each_scheme_has_its_own_regulation():
    sources = [
        checklist(FundReturn(), date(2024, 1, 1), rules, [])[4].source for rules in (EW, SCOTLAND)
    ]
    assert sources == ["Regulation 62(6); EW A.8", "Regulation 60(5); S A.8"]


def test_the_rates_are_checked_from_the_data_and_the_rest_is_recorded_with_a_page(world):
    world.file(world.own)
    client, address = world.client("reviewer"), world.own.url("fund-compliance")
    form = {"seen": 0, "met-experience": "no", "comment-experience": "No comparison."}
    assert "Give the page for" in text(client.post(address, form))
    assert [
        client.post(address, form | {"page-experience": "14"}).status_code for _ in range(2)
    ] == [302, 409]
    ((_, lines),) = client.get("/rounds/trial/compliance/").context["rows"]
    assert [line.met for line in lines[:4]] == [None, True, None, False]
    assert lines[3].evidence == "Page 14. No comparison."


def test_an_outlier_lies_beyond_the_fences_and_among_five_funds_or_more():
    values = spread([4, 4.2, 4.4, 4.6, 4.8])
    assert [values.is_outlier(v, 1.5, 0.1) for v in (3.59, 3.6, 5.2, 5.21)] == [
        True,
        False,
        False,
        True,
    ]
    assert not spread([4, 4, 4, 4, 4.1]).is_outlier(4.1, 1.5, 0.1)
    assert not spread([4, 4, 4, 9]).is_outlier(9, 1.5, 0.1)


def test_a_fund_can_be_usual_among_all_and_an_outlier_in_its_firm(world):
    for firm, rates in {
        "Ashgrove Actuaries": [4, 4, 4, 4, 5],
        "Birchwood Consulting": [5, 5, 5, 5, 5],
    }.items():
        for number, rate in enumerate(rates):
            entry = world.add_fund(f"{firm} {number} Pension Fund", firm)
            data = long_file(
                {str(entry): full_return() | {"local.discount_rate_future": (rate, "")}}
            )
            world.sign(world.send(data, user=world.actuary_of(entry)).submissions.get())
    outliers = world.client("reviewer").get("/rounds/trial/consistency/").context["outliers"]
    assert [(point.fund.name, point.verdict) for _, point in outliers] == [
        ("Ashgrove Actuaries 4 Pension Fund", "Within its firm")
    ]


def test_the_screen_lists_the_top_tenth_and_the_well_funded_who_pay_most():
    funds = {n: Funding(100 + n, 100 + n, 30 if n in (5, 22) else 20 - n / 10) for n in range(30)}
    assert {n: len(why) for n, why in large_surpluses(funds, EW).items()} == {
        22: 1,
        27: 2,
        28: 2,
        29: 2,
    }
