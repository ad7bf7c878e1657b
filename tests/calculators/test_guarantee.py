from decimal import Decimal

import pytest

from calculators import guarantee, records
from calculators.fields import Impossible
from calculators.sheets.guarantee import sheet
from calculators.shipped import shipped
from config.demo.loading import DATA, add_funds, new_round, read_funds
from tests.reports.files import all_text
from tests.world import body, text

SURPLUS = shipped("guarantee")["terms"]["2020"]["surplus"]


def due(year, assets, liabilities=128, **more):
    return guarantee.calculate(
        {"year": year, "assets": assets, "liabilities": liabilities, "bond_yield": 4.7, **more}
    )[1]


@pytest.mark.parametrize(
    ("year", "assets", "current", "case", "monthly"),
    [
        (2005, 90, 0, "first", "0"),
        (2008, 115, 0, "met", "0"),
        (2008, 112, 5000, "met", "0"),
        (2008, 110, 0, "between", "0"),
        (2008, 110, 5000, "between", "5000"),
        (2008, 110, 50_000, "between", "26064.65"),
        (2008, 108.8, 0, "between", "0"),
        (2008, 108.79, 0, "below", "41833.76"),
        (2008, 90, 0, "below", "286711.15"),
    ],
)
def test_each_branch_and_its_edges(year, assets, current, case, monthly):
    payments = due(year, assets, current_monthly=current)
    assert payments.case == case
    assert payments.monthly == Decimal(monthly)


def test_the_2011_example_is_below_both_targets_and_is_not_rounded_first():
    payments = due(2011, 108, 126)
    assert payments.case == "below"
    assert round(payments.monthly) == 62_164
    assert round(payments.annuity, 2) == Decimal("6.69")


def test_the_last_target_holds_thereafter_and_a_nil_yield_spreads_evenly():
    assert due(2044, 100).previous_target == Decimal("99.5")
    assert due(2050, 100).previous_target == 100
    assert due(2050, 116, bond_yield=0, years=5).monthly == 200_000


def test_gilts_are_called_for_only_over_100():
    assert not due(2020, 128).needs_gilts
    assert due(2020, 128.01).needs_gilts


def test_the_change_in_surplus_must_sum():
    position = {"year": 2020, "assets": 166.1, "liabilities": 141.1}
    bars = sheet(position | {"surplus": SURPLUS}).exhibits[-1].chart["data"]["values"]
    assert [bars[0]["to"], bars[-2]["to"], bars[-1]["to"]] == pytest.approx([7.7, 24.9, 24.9])
    with pytest.raises(Impossible, match=r"take the surplus to £25\.9m"):
        sheet(position | {"surplus": SURPLUS.replace("15.1", "16.1")})


def test_scottish_homes_page_shows_the_guarantee_from_its_return(world):
    records.load_shipped()
    round = new_round("scotland", "north", "North")
    add_funds(round, read_funds(DATA / "scottish-homes", round.rules))
    entry, client = round.entries.get(), world.client("reviewer")
    pdf = all_text("pdf", body(client.get(entry.url("fund-guarantee") + "?pdf")))
    for words in (text(client.get(entry.get_absolute_url())), pdf):
        for said in (
            "117.7% funded in 2020, against a target of 94.5%",
            "no contributions",
            "£90,000.00 a year",
            "index-linked",
            "104.7",
        ):
            assert said in words


def test_another_fund_is_guaranteed_with_no_code(world):
    world.file(world.own, assets=3000)
    address = world.own.url("edit-guarantee")
    targets = {"targets": "2019; 80\n2022; 90", "seen": 0}
    assert world.client("actuary").post(address, targets).status_code == 404
    world.client("reviewer").post(address, targets)
    assert "the bond yield is needed" in text(
        world.client("actuary").get(world.own.get_absolute_url())
    )
    assert world.client("actuary").post(address, {"bond_yield": "0", "seen": 0}).status_code == 409
    world.client("actuary").post(address, {"bond_yield": "0", "targets": "2022; 20", "seen": 1})
    route = f"/api/v1{world.own.url('fund-guarantee')}"
    assert world.api("actuary").get(route).json()["monthly"] == pytest.approx(
        (0.9 * 4255.3 - 3000) * 1e6 / 96, abs=0.01
    )


def test_a_missing_current_payment_is_said_to_be_taken_as_nil():
    given = {"year": 2008, "assets": 110, "liabilities": 128, "bond_yield": 4.7}
    assert "taken as nil" in " ".join(sheet(given).lines)
    assert "taken as nil" not in " ".join(sheet(given | {"current_monthly": 0}).lines)


@pytest.mark.parametrize(
    ("changes", "monthly", "other", "words"),
    [
        ({"assets": 90, "previous_level": 86}, 286_711.15, 0, "86.0%, at or above 85.0%, so"),
        ({"assets": 90, "previous_level": 85, "current_monthly": 50}, 286_711.15, 50, "£50.00"),
        ({"assets": 110, "previous_level": 84}, 0, 26_064.65, "would pay £26,064.65 a month"),
        ({"assets": 110}, 0, 26_064.65, "If that level was below 85.0%"),
        ({"assets": 110, "bond_yield": None}, 0, None, "needs the bond yield"),
    ],
)
def test_a_different_payment_on_the_tables_reading_is_shown(changes, monthly, other, words):
    result = sheet({"year": 2008, "liabilities": 128, "bond_yield": 4.7} | changes)
    assert result.data["monthly"] == monthly
    assert result.data["other_reading"]["monthly"] == other
    assert words in " ".join(result.lines)


@pytest.mark.parametrize(
    "changes",
    [
        {"assets": 90, "previous_level": 84},
        {"assets": 110, "previous_level": 85},
        {"assets": 115, "previous_level": 80},
        {"assets": 90, "current_monthly": 300_000},
        {"assets": 90, "year": 2005},
    ],
)
def test_nothing_is_said_where_the_readings_agree(changes):
    result = sheet({"year": 2008, "liabilities": 128, "bond_yield": 4.7} | changes)
    assert result.data["other_reading"] is None
    assert "reading" not in " ".join(result.lines)


def test_a_returns_previous_level_counts_only_in_the_previous_targets_year():
    given = {"year": 2008, "assets": 90, "liabilities": 128, "bond_yield": 4.7}
    assert sheet(given, {2005: 86.0}).data["other_reading"]["previous_level"] == 86
    assert sheet(given, {2006: 86.0}).data["other_reading"]["previous_level"] is None
