from urllib.parse import urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from funds.models import Entry, Fund
from submissions.reading.tables.statistics import WELSH_COMPONENTS
from tests.figures import as_csv
from tests.submissions.files import xlsx
from tests.world import OWN, RIVAL, SECOND, text


class Importing:
    def __init__(self, world, kind, data):
        self.client = world.client("reviewer")
        self.page = self.client.post(
            "/rounds/trial/imports/",
            {"kind": kind, "file": SimpleUploadedFile("f", data)},
            follow=True,
        )
        self.address = self.page.redirect_chain[0][0]

    def confirm(self, **choices):
        context = self.page.context
        query = {**context["sheet_form"].initial, **context["form"].initial, **choices}
        given = {name: value for name, value in query.items() if value is not None}
        self.address = f"{self.address.split('?')[0]}?{urlencode(given, doseq=True)}"
        self.page = self.client.get(self.address)
        return self

    @property
    def unmatched(self):
        return {name: why for name, _, why in self.page.context["plan"].unmatched}

    def apply(self, **more):
        return self.client.post(self.address, {"stamp": self.page.context["plan"].stamp, **more})


def by_fund(field):
    return dict(Entry.objects.values_list("fund__name", field))


def test_a_reference_file_changes_only_its_own_columns_and_only_once_applied(world):
    world.file(world.own)
    before = by_fund("benefits_paid")
    rows = [
        ["fund", "firm", "open"],
        [OWN, "", "no"],
        ["New Pension Fund", "birchwood consulting", "yes"],
    ]
    importing = Importing(world, "reference", as_csv(rows))
    assert "New Pension Fund" in text(importing.page)
    assert by_fund("open")[OWN]
    importing.apply(add="on")
    assert world.result(world.own, "open_fund").flag == "red"
    assert by_fund("benefits_paid") == before | {"New Pension Fund": None}
    assert by_fund("firm__name")[OWN] == "Ashgrove Actuaries"
    assert by_fund("firm__name")["New Pension Fund"] == "Birchwood Consulting"


def test_a_faulty_file_or_a_stale_preview_changes_nothing(world):
    faulty = Importing(world, "reference", as_csv([["fund", "tax_raising_share"], [OWN, 0.66]]))
    assert faulty.apply().status_code == 409
    importing = Importing(world, "reference", as_csv([["fund", "spending_power"], [OWN, 500]]))
    Entry.objects.update(spending_power=900)
    assert importing.apply().status_code == 409
    assert by_fund("spending_power")[OWN] == 900
    assert "This is a PDF" in text(Importing(world, "sf3", b"%PDF-1.4").page)


SF3 = [
    [
        "ecode",
        "local_authority",
        "pension_benefits_paid",
        "lump_sums_retirement",
        "transfer_values_out",
        "total_expenditure",
    ],
    ["E9001", "Alder", 159_686, 30_068, 9_112, 198_866],
    ["E9002", "Elsewhere", 1, 1, 1, 3],
    ["E9999", "England", 159_687, 30_069, 9_113, 198_869],
]


def test_sf3_is_matched_by_code_converted_from_thousands_and_its_totals_skipped(world):
    Fund.objects.filter(name=OWN).update(code="E9001")
    importing = Importing(world, "sf3", as_csv(SF3))
    assert "Choose the unit" in text(importing.confirm(unit="").page)
    assert "check the columns and the unit" in text(importing.confirm(unit="£m").page)
    importing.confirm(unit="£000")
    assert importing.unmatched == {
        "E9002 Elsewhere": "No fund has this code.",
        "E9999 England": "This row is a total, so it is skipped.",
    }
    importing.apply()
    assert by_fund("benefits_paid")[OWN] == pytest.approx(189.754)


@pytest.fixture
def authorities(world):
    for entry, name, code, group in [
        (world.own, "Alder County Council", "E10000001", 1),
        (world.own, "Alderton Borough Council", "", 1),
        (world.own, "Alder Police and Crime Commissioner", "", 1),
        (world.own, "Alder University", "", 3),
        (world.second, "Twin District Council", "", 1),
        (world.rival, "Twin Borough Council", "", 1),
    ]:
        entry.fund.employers.create(name=name, code=code, group=group, statutory_backing=True)


def test_core_spending_power_is_summed_through_the_employer_records(world, authorities):
    rows = [
        ["Core Spending Power, £ millions"],
        [],
        ["ONS code", "Authority", "Council tax", "Core Spending Power"],
    ]
    rows += [
        ["E10000001", "Aldershire", 1, 600.5],
        ["E07000002", "Alderton", 1, 20.25],
        ["E07000003", "Twin", 1, 9],
        ["", "Alder University", 1, 5],
    ]
    importing = Importing(
        world, "spending", xlsx({"Notes": [["About"]], "2022-23": rows})
    ).confirm()
    assert list(importing.unmatched) == ["E07000003 Twin", "Alder University"]
    importing.apply()
    assert by_fund("spending_power") == {OWN: 620.75, SECOND: 725.8, RIVAL: 725.8}


@pytest.mark.parametrize("turned", [False, True])
def test_welsh_financing_sums_only_gads_components_and_no_police(world, authorities, turned):
    rows = [
        [
            "Authority (£ thousand)",
            "Specific grants",
            *WELSH_COMPONENTS,
            "Appropriations from reserves",
        ]
    ]
    rows += [
        [name, 99_000, -100, 10_000, 100, 200_000, 50_000, 90_000, 77_000]
        for name in ("Alder", "Alder Police and Crime Commissioner")
    ]
    importing = Importing(world, "welsh", as_csv(zip(*rows, strict=True) if turned else rows))
    importing.page = importing.client.get(importing.address, {"sheet": int(turned)})
    assert "not a component that GAD counts" in text(importing.confirm(**{"amount-3": 1}).page)
    importing.confirm().apply()
    assert by_fund("spending_power")[OWN] == 350
    assert "Police funding is left out" in text(importing.page)


def test_an_authority_with_no_row_is_pointed_out(world):
    for name in ("Alpha Council", "Beta Council"):
        world.own.fund.employers.create(name=name, group=1, statutory_backing=True)
    data = as_csv([["Authority", "Core Spending Power (£m)"], ["Alpha", 300]])
    importing = Importing(world, "spending", data).confirm()
    assert "Beta Council has no row" in text(importing.page)


def test_more_members_without_backing_than_members_is_an_error(world):
    data = as_csv([["fund", "members_without_backing"], [OWN, 500_000]])
    assert Importing(world, "reference", data).page.context["plan"].blocked
