import pytest
from django.test import Client

from accounts.models import Demonstration
from config.demo.loading import load_demonstration
from funds.models import Entry, Round
from funds.register import read_csv
from funds.seeding import load_register
from metrics.models import Result
from submissions.models import Submission
from tests.figures import CASES, EW, SCOTLAND
from tests.world import body, text


@pytest.mark.parametrize(
    ("setting", "marked", "address", "status"),
    [
        (True, True, "127.0.0.1", 302),
        (False, True, "127.0.0.1", 404),
        (True, False, "127.0.0.1", 404),
        (True, True, "192.0.2.1", 404),
    ],
)
def test_one_click_sign_in_needs_the_setting_the_demonstrations_database_and_loopback(
    world, settings, setting, marked, address, status
):
    settings.DEMO_SIGN_IN = setting
    if marked:
        Demonstration.objects.create()
    assert (
        Client().post("/accounts/demo/", {"username": "reviewer"}, REMOTE_ADDR=address).status_code
        == status
    )


def test_the_demonstration_holds_its_rounds(db, settings, monkeypatch):
    # The expected flags were worked under the released rule books.
    released = {"england-wales": EW, "scotland": SCOTLAND}
    monkeypatch.setattr("config.demo.loading.shipped_rules", released.get)
    settings.DEMO_SIGN_IN = True
    load_register()
    load_demonstration()
    assert (
        not Submission.objects.filter(entry__fund__fictional=False)
        .exclude(entry__fund__name="Scottish Homes Pension Fund")
        .exists()
    )
    earlier = Round.objects.filter(fictional=True, state=Round.State.PUBLISHED)
    assert {round.slug for round in earlier} == {"practice-2019", "practice-scotland-2017"}
    assert not any(version.has_errors for version in Submission.objects.all())
    assert Entry.objects.filter(round__slug="practice-scotland", submissions=None).count() == 3
    results = Result.objects.filter(entry__round__slug="practice").values_list(
        "entry__fund__name", "measure", "flag"
    )
    assert set(results) == {
        (row["fund"], row["measure"], row["flag"])
        for row in read_csv(CASES / "ew-2022" / "expected.csv")
    }
    assert (
        "apart from the real figures of Scottish Homes"
        in Round.objects.get(slug="practice-scotland").notice
    )

    client = Client()
    client.post("/accounts/demo/", {"username": "mhclg"})
    page = client.get("/rounds/ew-2022/cost-efficiency/", {"flag": "white"})
    assert len(page.context["funds"]) == 3
    assert len(page.context["snapshot"].funds) == 87
    assert "are not GAD&#x27;s final flags" in text(page)
    assert client.get("/rounds/practice/").status_code == 404


def test_the_good_sample_is_clean_and_the_faulty_one_has_its_three_faults(world, settings):
    world.round.slug = "practice"
    world.round.save()
    client = world.client("actuary")
    address = "/rounds/practice/samples/{}.xlsx"
    assert client.get(address.format("good")).status_code == 404
    settings.DEMO_SIGN_IN = True
    Demonstration.objects.create()
    good, faulty = (body(client.get(address.format(kind))) for kind in ("good", "faulty"))
    assert world.send(good, "good.xlsx").submissions.get().findings == []
    errors = world.send(faulty, "faulty.xlsx").submissions.get().errors
    assert {error.code for error in errors} == {
        "looks-like-fraction",
        "error-cell",
        "funding-level",
    }
