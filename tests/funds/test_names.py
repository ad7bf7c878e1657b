import csv

import pytest

from funds import register
from funds.names import Directory
from tests.figures import CASES, full_return, long_file
from tests.world import OWN, RIVAL, text

with (CASES / "fund-names.csv").open(encoding="utf-8") as file:
    EVERYDAY = [(row["typed"], row["fund"]) for row in csv.DictReader(file)]
REAL = register.directory([])


@pytest.mark.parametrize(
    ("typed", "fund"),
    [
        *EVERYDAY,
        ("LB Barking & Dagenham", "London Borough of Barking and Dagenham Pension Fund"),
        ("L.B. of Camden", "London Borough of Camden Pension Fund"),
        ("RB Greenwich Pension Fund", "Royal Borough of Greenwich Pension Fund"),
        ("Kent County Council Superannuation Fund", "Kent Pension Fund"),
        ("Cumbria LGPS", "Cumbria Local Government Pension Scheme"),
        ("Tyne & Wear PF", "Tyne and Wear Pension Fund"),
        ("Highland Pension Fund", "The Highland Council Pension Fund"),
    ],
)
def test_an_everyday_name_is_found(typed, fund):
    assert REAL.find(typed) == fund


def test_an_everyday_name_is_found_in_a_title():
    title = "Hampshire Pension Fund actuarial valuation as at 31 March 2025"
    assert REAL.find_in_title(title) == "Hampshire County Council Pension Fund"


@pytest.mark.parametrize(
    "typed", ["Environment Agency", "Yorkshire Pension Fund", "Sussex", "London"]
)
def test_an_ambiguous_name_is_never_guessed(typed):
    assert REAL.find(typed) is None
    assert len(REAL.could_be(typed)) > 1


def test_two_funds_of_one_place_are_found_only_by_their_own_names():
    directory = Directory({"Ash City Council Pension Fund": [], "Ash County Pension Fund": []})
    assert directory.find("Ash Pension Fund") is None
    assert directory.find("Ash County Pension Fund") == "Ash County Pension Fund"


def test_a_name_with_no_letter_matches_no_title():
    assert Directory({"—": [], OWN: []}).find_in_title("Valuation report") is None


@pytest.mark.parametrize("is_chosen", [True, False])
def test_a_name_that_is_no_funds_is_a_question_that_can_be_answered(world, is_chosen):
    data = long_file({"Marsh Authorities Fund": full_return()})
    upload = world.send(data, chosen=world.own if is_chosen else None)
    client = world.client("actuary")
    assert "Which fund is “Marsh Authorities Fund”?" in text(client.get(upload.get_absolute_url()))
    assert not world.own.submissions.exists()
    assert client.post(upload.get_absolute_url(), {"fund": world.rival.pk}).status_code == 409
    assert (
        world.client("reviewer").post(upload.get_absolute_url(), {"fund": world.own.pk}).status_code
        == 409
    )
    client.post(upload.get_absolute_url(), {"fund": world.own.pk})
    assert not world.own.submissions.get().has_errors


def test_another_funds_file_cannot_be_confirmed_as_the_chosen_one(world):
    upload = world.send(long_file({RIVAL: full_return()}), chosen=world.own)
    client = world.client("actuary")
    assert "Which fund is" not in text(client.get(upload.get_absolute_url()))
    assert client.post(upload.get_absolute_url(), {"fund": world.own.pk}).status_code == 409
