"""Starting a projection or a valuation from labelled boxes, or from TOML."""

import html

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from modelling.models import Run
from modelling.parameter_fields import FigureField, RatesByAgeField
from modelling.parameters import from_toml
from modelling.projection.engine.economy import DEFAULT
from modelling.valuation.engine.assumptions import ILLUSTRATIVE
from tests.members import members_file
from tests.modelling.test_memberships import send
from tests.world import text

PROJECTIONS = "/rounds/trial/projections/"


def as_a_browser_posts(form):
    """Every field as it opened, with a browser's line endings."""
    opened = {field.name: field.initial for field in form if field.name != "files"}
    return {
        name: str("" if value is None else value).replace("\n", "\r\n")
        for name, value in opened.items()
    }


@pytest.fixture
def project(world):
    world.file(world.own)
    client = world.client("reviewer")
    opened = as_a_browser_posts(client.get(PROJECTIONS).context["form"]) | {"scenarios": "50"}
    return lambda changes: client.post(PROJECTIONS, opened | changes)


def valuing(world, entry):
    address = entry.url("members") if entry else "/memberships/"
    sent = send(world, members_file(50), entry, "reviewer")
    client = world.client("reviewer")
    opened = as_a_browser_posts(client.get(address).context["valuation"]) | {"files": sent.pk}
    return lambda changes: client.post(address, opened | changes)


@pytest.fixture
def value(world):
    world.file(world.own)
    return valuing(world, world.own)


def economy():
    return from_toml(Run.objects.get().inputs["plan"]["choices"]["economy"])


def basis(name="Best estimate"):
    run = Run.objects.get()
    assert run.is_done, run.findings
    return run.inputs["bases"][name]


def errors(response):
    assert not Run.objects.exists()
    return {name: " ".join(each) for name, each in response.context["form"].errors.items()}


def test_a_projection_left_as_it_opened_uses_the_shipped_economy(project):
    project({})
    assert economy() == from_toml(DEFAULT)
    assert Run.objects.get().inputs["edited"] is False


def test_a_changed_box_changes_only_its_own_parameter(project):
    project({"return_seeking.median": "5.5%", "correlations.inflation_gilt_yield": "0.2"})
    expected = from_toml(DEFAULT)
    expected["return_seeking"]["median"] = 5.5
    matrix = expected["correlations"]["matrix"]
    matrix[0][2] = matrix[2][0] = 0.2
    assert economy() == expected
    assert Run.objects.get().inputs["edited"] is True


def test_changed_text_is_used_in_place_of_the_boxes(project):
    retyped_box = {"defensive.volatility": "3"}
    project({"economy": DEFAULT.replace("median = 3.6", "median = 3")} | retyped_box)
    assert economy()["defensive"]["median"] == 3


def test_a_post_with_toml_and_no_boxes_still_works(world):
    world.file(world.own)
    posted = {"scenarios": 50, "seed": 1, "buffer": 120.0, "cap": 2, "high_rate": 25}
    edited = DEFAULT.replace("median = 3.6", "median = 3")
    world.client("reviewer").post(PROJECTIONS, posted | {"economy": edited})
    assert economy()["defensive"]["median"] == 3


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"buffer": "1.2"}, "buffer", "“Surplus buffer” is 1.2: give a number from 100 to 300."),
        ({"high_rate": "0.25"}, "high_rate", "“A high employer rate” is 0.25"),
        ({"scenarios": "10.5"}, "scenarios", "give a whole number"),
        ({"cap": ""}, "cap", "“Stability mechanism” is empty"),
        ({"inflation.persistence": "60"}, "inflation.persistence", "“Persistence of inflation”"),
        ({"defensive.median": "3,6"}, "defensive.median", "which is not a number"),
        ({"rpi_less_cpi.first_year": "2040"}, "rpi_less_cpi.first_year", "before the last year"),
        (
            {"correlations.inflation_defensive": "30"},
            "correlations.inflation_defensive",
            "from -1 to 1",
        ),
        (
            {"correlations.inflation_real_earnings": "1", "correlations.inflation_defensive": "1"},
            "correlations.inflation_real_earnings",
            "no variables could have them all",
        ),
        ({"economy": "[inflation"}, "economy", "not valid TOML"),
        ({"economy": DEFAULT.replace("0.6", "60")}, "economy", "“inflation.persistence” is 60"),
        ({"economy": "format = 1", "defensive.median": "3"}, "economy", "changed both"),
        ({"economy": "format = 1", "buffer": "5"}, "buffer", "“Surplus buffer” is 5"),
    ],
)
def test_a_projections_fault_is_shown_at_its_box(project, changes, field, words):
    response = project(changes)
    assert list(errors(response)) == [field]
    assert words in errors(response)[field]
    for name, typed in changes.items():
        assert response.context["form"][name].value() == typed


def test_a_fold_opens_to_show_an_error(project):
    page = text(project({"gilt_yield.start": "99"}))
    assert page.count('form-section" open') == 1


def test_a_file_that_the_browser_will_forget_is_asked_for_again(project):
    response = project({"seed": "x", "file": SimpleUploadedFile("ours.csv", b"scenario")})
    assert errors(response)["file"] == "Choose ours.csv again, since it was not kept."


def test_a_valuation_left_as_it_opened_is_illustrative_and_uses_the_returns_lives(world, value):
    value({})
    assert basis().items() >= ILLUSTRATIVE.items()
    signed = world.own.submissions.get().fund_return
    assert basis()["mortality"]["future_male"] == signed.number("life.future_male")
    assert Run.objects.get().results["valuations"][0]["illustrative"] == list(ILLUSTRATIVE)


def test_changed_boxes_are_used_and_are_no_longer_called_illustrative(world, value):
    value({"withdrawal": "20\t12\r\n60\t2.5", "ill_health": "0", "mortality.future_male": "23"})
    assert basis()["withdrawal"] == {"20": 12, "60": 2.5}
    assert basis()["ill_health"] == 0
    assert basis()["mortality"]["future_male"] == 23
    signed = world.own.submissions.get().fund_return
    assert basis()["mortality"]["future_female"] == signed.number("life.future_female")
    illustrative = Run.objects.get().results["valuations"][0]["illustrative"]
    assert set(ILLUSTRATIVE) - set(illustrative) == {"withdrawal", "ill_health"}


def test_a_mortality_table_is_scaled_for_one_sex(value):
    rows = "".join(f"{age},0.02,0.01\n" for age in range(101))
    table = SimpleUploadedFile("t.csv", f"age,male,female\n{rows}".encode())
    value({"mortality": table, "mortality_scaling.male": "90"})
    assert basis()["mortality_scaling"] == {"male": 90, "female": 100}
    assert basis()["mortality"]["source"] == "t.csv"


def test_women_and_the_further_rules_have_boxes(value):
    value({"withdrawal.female": "20: 25", "ill_health.female": "0", "pension_guarantee": "10"})
    assert basis()["withdrawal"] == {"male": ILLUSTRATIVE["withdrawal"], "female": {"20": 25}}
    assert basis()["ill_health"]["female"] == 0
    assert basis()["pension_guarantee"] == 10
    assert "withdrawal" in Run.objects.get().results["valuations"][0]["illustrative"]


def test_each_basis_has_its_own_improvements(world, value):
    table = SimpleUploadedFile("ours.csv", b"sex,age,2023\nM,60,1.2\nF,60,1.1")
    page = value({"improvements": table, "sab_mortality_improvement": "1.5"}).url
    assert basis()["mortality_improvement"]["female"] == {"2023": {"60": 1.1}}
    assert basis("SAB basis")["mortality_improvement"] == 1.5
    page = text(world.client("reviewer").get(page))
    assert "ours.csv" in page
    assert "the same improvements" not in page


def test_an_improvement_is_not_given_twice(value):
    table = SimpleUploadedFile("ours.csv", b"sex,age,2023\nM,60,1.2\nF,60,1.1")
    found = errors(value({"sab_improvements": table, "sab_mortality_improvement": "1.5"}))
    assert "keep one" in found["sab_mortality_improvement"]
    assert "Choose ours.csv again" in found["sab_improvements"]


def test_an_unfunded_scheme_is_valued_from_its_boxes(world):
    valuing(world, None)({"benefits": "lgps", "valuation_date": "2022-03-31", "discount_rate": "4"})
    assert basis("Your basis")["discount_rate"] == 4
    assert basis("Your basis")["valuation_date"] == "2022-03-31"


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"commutation": "0.65"}, "commutation", "“Pension exchanged for cash” looks like a"),
        ({"withdrawal": "20: 180"}, "withdrawal", "“Leaving before retirement” is 180"),
        ({"withdrawal.female": "180"}, "withdrawal.female", "retirement, for women” is 180"),
        ({"withdrawal": "180", "withdrawal.female": "5"}, "withdrawal", "retirement” is 180"),
        ({"sab_mortality_improvement": "15"}, "sab_mortality_improvement", "SAB basis” is 15"),
        ({"long_service_retirement": "50"}, "long_service_retirement", "with such a rule"),
        ({"partnered": ""}, "partnered", "give its rates, or 0 for none"),
        ({"mortality.future_male": "88"}, "mortality.future_male", "“Men now aged 45” is 88"),
        ({"mortality_scaling.male": "90"}, "mortality_scaling.male", "only to a table"),
        ({"basis": "discount_rate = 3"}, "basis", "comes from the round's rule book"),
        ({"basis": "withdrawl = 3"}, "basis", "“withdrawl” is not known"),
    ],
)
def test_a_valuations_fault_is_shown_at_its_box(value, changes, field, words):
    response = value(changes)
    assert list(errors(response)) == [field]
    assert words in html.unescape(text(response))


@pytest.mark.parametrize("typed", ["nan", "inf", "1,5", "0,500", "4%%", "1e999", "٤", "1_0"])
def test_what_is_not_plainly_a_number_is_refused(typed):
    with pytest.raises(ValidationError, match="is not a number"):
        FigureField("Rate", "%").clean(typed)


@pytest.mark.parametrize(
    ("typed", "words"),
    [("20: 1\n20: 2", "age 20 twice"), ("1,5", "give an age and a rate"), ("20: 1: 2", "the line")],
)
def test_a_doubtful_table_by_age_is_refused(typed, words):
    with pytest.raises(ValidationError, match=words):
        RatesByAgeField("Leaving", "", {}).clean(typed)
