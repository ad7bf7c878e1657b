"""Outliers among the funds' assumptions, and the screen for large surpluses."""

from metrics.engine.consistency import spread
from metrics.engine.screen import Funding, large_surpluses
from tests.figures import EW, full_return, long_file


def test_an_outlier_lies_beyond_the_fences_and_among_five_funds_or_more():
    values = spread([4, 4.2, 4.4, 4.6, 4.8])
    assert values.is_outlier(3.59, 1.5, 0.1)
    assert not values.is_outlier(3.6, 1.5, 0.1)
    assert not values.is_outlier(5.2, 1.5, 0.1)
    assert values.is_outlier(5.21, 1.5, 0.1)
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
    assert [(outlier.fund.name, outlier.where_outlier) for _, outlier in outliers] == [
        ("Ashgrove Actuaries 4 Pension Fund", "Within its firm")
    ]


def test_the_screen_lists_the_top_tenth_and_the_well_funded_who_pay_most():
    funds = {}
    for number in range(30):
        employer_rate = 30 if number in (5, 22) else 20 - number / 10
        funds[number] = Funding(100 + number, 100 + number, employer_rate)
    listed = large_surpluses(funds, EW)
    reason_counts = {number: len(reasons) for number, reasons in listed.items()}
    assert reason_counts == {22: 1, 27: 2, 28: 2, 29: 2}
