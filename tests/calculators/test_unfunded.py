from decimal import Decimal

import pytest

from calculators import cost_control, records
from calculators.fields import Impossible
from calculators.models import UnfundedValuation
from calculators.sheets.unfunded import sheet
from calculators.shipped import shipped
from calculators.unfunded import Valuation
from tests.reports.files import all_text
from tests.world import body, text

FIRE = shipped("firefighters")


def test_the_firefighters_valuation():
    valuation = Valuation(FIRE)
    data = valuation.to_data()
    assert [part["rate"] for part in data["parts"]] == [31.5, 12.5, 5.0, -1.7, -13.2]
    assert data["rate"] == 34.1
    assert data["rate_after_charges"] == 33.3
    assert data["deficit"] == 230
    assert data["cost_control"]["core"] == 11.6
    assert data["cost_control"]["economic"] == 18.9
    assert data["cost_control"]["breach"] is None
    assert [check.agrees for check in valuation.checks] == [True] * 3
    assert [round(float(year.returns), -1) for year in valuation.years] == [90, 140, 130, 100]


def test_with_pay_growing_at_the_discount_rate_the_spreading_matches_the_report():
    valuation = Valuation(FIRE)
    assert round(valuation.parts[3].computed, 1) == Decimal("-1.7")
    assert float(valuation.five_more_years) == pytest.approx(-4.0, abs=0.06)
    assert [round(float(part.computed), 1) for part in valuation.past_costs] == [-0.2, 0.1]


def test_each_part_can_be_worked_out_from_amounts():
    rates = dict.fromkeys(("future_cost", "deficit_rate", "interim_rate", "member_yield"), "")
    amounts = {
        "accrual": 42,
        "others": "Matthews; 90",
        "pay_list": "27,818\n27,819\n51,516; 20,000\n142,501",
    }
    with pytest.raises(Impossible, match="give a rate, or else assets and liabilities, with pay"):
        Valuation(FIRE | rates | amounts)
    parts = Valuation(FIRE | rates | amounts | {"discount_rate": 5, "pay_growth": 3}).parts
    steps = [(1.03 / 1.05) ** ((day + 0.5) / 1000) / 1000 for day in range(19_000)]
    interim, spread = sum(steps[:4000]), sum(steps[4000:])
    paid = (11 * 27_818 + 12.9 * 27_819 + 13.5 * 20_000 + 14.5 * 142_501) / 218_138
    assert [float(part.rate) for part in parts] == pytest.approx(
        [30, 23_000 / 140 / spread, 9000 / 140 / spread, -6.5 * interim / spread, -paid]
    )


@pytest.mark.parametrize(
    ("change", "agrees"),
    [
        ({"stated_rate": "34.4"}, True),
        ({"stated_rate": "34.5"}, False),
        ({"liabilities": "2820"}, True),
        ({"liabilities": "2830"}, False),
        ({"assets": "2700"}, False),
    ],
)
def test_totals_are_checked_to_the_reports_rounding(change, agrees):
    assert all(check.agrees for check in Valuation(FIRE | change).checks) == agrees


@pytest.mark.parametrize(
    ("core", "economic", "breach"),
    [
        ("12.8", "12.7", None),
        ("12.7", "12.8", None),
        ("12.79", "12.79", "floor"),
        ("18.8", "18.9", None),
        ("18.9", "18.8", None),
        ("18.81", "18.81", "ceiling"),
        ("11.6", "18.9", None),
        ("18.9", "11.6", None),
        ("15.8", "15.8", None),
    ],
)
def test_a_breach_needs_both_costs_strictly_outside_on_one_side(core, economic, breach):
    past = Decimal(core) - Decimal("11.8"), Decimal(economic) - Decimal("18.8")
    data = cost_control.Test(*map(Decimal, ("15.8", "32.0", "13.2")), *past, Decimal(7)).to_data()
    assert data["breach"] == breach
    if breach:
        assert data["change_to_cap"]["core"] == pytest.approx(15.8 - float(core))
    else:
        assert data["change_to_cap"] is None


def test_each_sensitivity_is_set_against_the_corridor():
    rows = {name: rest for name, *rest in sheet(FIRE).exhibits[-1].table.rows}
    assert len(rows) == 20
    assert rows["Discount rate 0.25% lower"] == [44.9, 11.6, "Below the floor", 21.3, "No"]
    assert rows["Mortality improvements from ONS 2016"] == [
        42.4,
        12.8,
        "Inside the corridor",
        None,
        "No",
    ]
    assert rows["CARE revaluation 0.25% higher"][1:] == [12.7, "Below the floor", None, "Not known"]


def test_a_valuation_is_saved_in_versions_for_its_organisation_alone(world):
    records.load_shipped()
    first = UnfundedValuation.objects.get()
    assert "34.1% of pay" in all_text(
        "pdf", body(world.client("sppa").get(f"{first.get_absolute_url()}?pdf"))
    )
    for rate in ("30.5", "30.5", "29.5"):
        saved = (
            world.client("actuary")
            .post(f"{first.get_absolute_url()}edit/", FIRE | {"future_cost": rate})
            .url
        )
    assert UnfundedValuation.objects.count() == 3
    assert "The employer rate is 32.1%" in text(world.client("actuary").get(saved))
    assert {
        world.client(user).get(saved).status_code for user in ("actuary2", "reviewer", "sppa")
    } == {404}
    assert world.api("actuary").get("/api/v1/calculators/unfunded/").json()["count"] == 2
    shared = records.save_unfunded(world.reviewer, FIRE, world.sppa.organisation).get_absolute_url()
    assert world.client("sppa").get(shared).status_code == 200
    assert world.client("mhclg").get(shared).status_code == 404


def test_a_rate_far_from_its_amounts_is_queried():
    assert not any("check" in line for line in sheet(FIRE).lines)
    lines = sheet(FIRE | {"active": "1740", "liabilities": "3500"}).lines
    assert any("entered as 12.5%, but the amounts give 44.3%" in line for line in lines)


def test_a_copy_of_the_shipped_valuation_is_not_credited_to_gad(world):
    records.load_shipped()
    edit = world.client("sppa").get(f"{UnfundedValuation.objects.get().get_absolute_url()}edit/")
    assert edit.context["form"].initial["source"].startswith("a changed copy")
