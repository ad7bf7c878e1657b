"""Government tables in the layouts that they are described as having. The figures are fictional."""

import pytest
from django.core.files.base import ContentFile

from submissions.services import imports
from tests.figures import as_csv
from tests.submissions.files import xlsx
from tests.world import OWN, SECOND

LABELS = ["Pension benefits paid", "Lump sums on retirement"]
LABELS += [f"Members in group {number}" for number in (1, 2, 3, 4)]
ROWS = [["ZZZ", "Placeholder", *[0] * 6], ["E9901", "Aldermarsh", 90_000, 10_000, 500, 200, 40, 60]]
UNTIL_2023 = [["", "", *LABELS], ["", "", "£000", "£000"], ["E-code", "Local authority"], *ROWS]
CODES = ["ecode", "la_name", "exp_pen", "exp_ls", "m_g1", "m_g2", "m_g3", "m_g4"]
SINCE_2023 = [["£ thousands"], ["E-code", "Local authority", *LABELS], CODES, *ROWS]
AUTHORITIES = [
    ["ONS code", "Authority", "Fund", "Start", "End"],
    ["E06990001", "Aldermarsh Borough Council", "Aldermarsh", "", ""],
    ["E06990002", "Reed District Council", OWN, "1974-04-01", ""],
    ["E06990003", "Sedge District Council", OWN, "", "2019-03-31"],
    ["", "Ash Fire Authority", SECOND, "", ""],
    ["E06990005", "Elsewhere Council", "Nowhere Pension Fund", "", ""],
]


def previewed(world, kind, data, name="table.xlsx", **choices):
    """The plan for the choices that the page suggests, and the address that applies it."""
    kept = imports.start(world.reviewer, world.round, kind, ContentFile(data, name))
    client = world.client("reviewer")
    context = client.get(kept.get_absolute_url()).context
    if "plan" in context:
        return context["plan"], kept.get_absolute_url()
    suggested = context["sheet_form"].initial | context["form"].initial | choices
    response = client.get(
        kept.get_absolute_url(), {k: v for k, v in suggested.items() if v is not None}
    )
    assert not response.context["form"].errors
    return response.context["plan"], response.wsgi_request.get_full_path()


def apply(world, plan, address):
    assert world.client("reviewer").post(address, {"stamp": plan.stamp}).status_code == 302
    world.own.refresh_from_db()
    world.second.refresh_from_db()


@pytest.mark.parametrize("rows", [UNTIL_2023, SINCE_2023])
def test_sf3_gives_benefits_and_members_by_group_in_either_layout(world, rows):
    world.own.fund.code = "E9901"
    world.own.fund.save()
    plan, address = previewed(world, "sf3", xlsx({"Data 2021-22": rows}), unit="£000")
    assert plan.findings == []
    assert "This row is a placeholder, so it is skipped." in [why for *_, why in plan.unmatched]
    apply(world, plan, address)
    groups = [getattr(world.own, f"members_group_{number}") for number in (1, 2, 3, 4)]
    assert (world.own.benefits_paid, groups) == (100, [500, 200, 40, 60])


def spending_power(amount):
    return [
        ["Core Spending Power, £ millions"],
        ["ONS code", "Local authority", "Core Spending Power"],
        ["E92000001", "England", 54_000],
        ["E06990001", "Aldermarsh", amount],
        ["E06990002", "Reed", 20],
        ["", "Ash Fire Authority", 45],
    ]


def test_spending_power_is_summed_over_imported_authorities_from_the_rounds_own_sheet(world):
    plan, address = previewed(world, "councils", as_csv(AUTHORITIES), "councils.csv")
    assert [why for *_, why in plan.unmatched] == [
        "It did not exist at the valuation date.",
        "“Nowhere Pension Fund” is not a fund in this round.",
    ]
    apply(world, plan, address)
    book = xlsx({"2021-22": spending_power(280), "2022-23": spending_power(300)})
    plan, spending_address = previewed(world, "spending", book, unit="£m")
    assert plan.findings == []
    assert [why for *_, why in plan.unmatched] == ["This row is a total, so it is skipped."]
    apply(world, plan, spending_address)
    assert (world.own.spending_power, world.second.spending_power) == (320, 45)
    world.client("reviewer").post(address, {"undo": ""})
    assert not world.own.fund.employers.exists()


@pytest.mark.parametrize(
    ("sheet", "says"), [("2019-20", "seem to be for 2019-20"), ("Data", "do not say their year")]
)
def test_figures_for_another_year_or_for_none_get_a_warning(world, sheet, says):
    plan, _ = previewed(world, "spending", xlsx({sheet: spending_power(300)}), unit="£m")
    assert plan.findings[0].message.startswith(
        f"These figures {says}, and this round needs 2022-23"
    )


@pytest.mark.parametrize("mark", ["..", "[x]"])
def test_a_figure_that_is_not_available_leaves_its_fund_as_it_is(world, mark):
    apply(world, *previewed(world, "councils", as_csv(AUTHORITIES), "councils.csv"))
    plan, _ = previewed(world, "spending", xlsx({"2022-23": spending_power(mark)}), unit="£m")
    assert not plan.blocked
    assert [update.entry for update in plan.updates] == [world.second]
