import html

import pytest

from config.cli import run
from tests.world import text

GOOD = {
    "avc": {"born": "1956-05-18", "on": "2020-06-30", "fund": "20000"},
    "guarantee": {"year": "2008", "assets": "90", "liabilities": "128", "bond_yield": "4.7"},
    "cost-control": {
        "cap": "15.8",
        "future_cost": "32",
        "member_yield": "13.2",
        "core_past": "-0.2",
        "economic_past": "0.1",
        "immunity": "7",
    },
}


def three_ways(world, capsys, name, change):
    """The command's and the API's statuses, and what the command, the API and the page say."""
    given = GOOD[name] | change
    arguments = [name]
    for key, value in given.items():
        arguments += [f"--{key.replace('_', '-')}", value]
    status = run(arguments)
    answer = world.api("sppa").post(
        f"/api/v1/calculators/{name}/", given, content_type="application/json"
    )
    page = html.unescape(text(world.client("sppa").post(f"/calculators/{name}/", given)))
    return (status, answer.status_code), ["".join(capsys.readouterr()), str(answer.json()), page]


@pytest.mark.parametrize(
    ("name", "words"),
    [("avc", "£1,088.00"), ("guarantee", "£286,711.15"), ("cost-control", "no breach")],
)
def test_page_api_and_command_agree_and_each_has_a_pdf(world, capsys, name, words):
    statuses, answers = three_ways(world, capsys, name, {})
    assert statuses == (0, 200)
    for answer in answers:
        assert words in answer
    pdf = world.api("sppa").post(f"/api/v1/calculators/{name}.pdf", GOOD[name])
    assert next(pdf.streaming_content).startswith(b"%PDF")


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        ("avc", {"born": "2021-01-01"}, "The date of birth is after the date of election"),
        ("avc", {"fund": "-1"}, "AVC fund cannot be negative"),
        ("avc", {"fund": "NaN"}, "is not a number"),
        ("avc", {"fund": "20,00"}, "is not a number"),
        ("avc", {"on": "2020-04-15"}, "There are no factors for that date"),
        ("avc", {"born": "1956-02-30"}, "is not a date"),
        ("guarantee", {"year": "2009"}, "2009 has no target"),
        ("guarantee", {"assets": "-90"}, "Assets cannot be negative"),
        ("guarantee", {"liabilities": "0"}, "Liabilities must be from"),
        ("guarantee", {"assets": "90000"}, "give both figures in £m"),
        ("guarantee", {"years": "9"}, "must be from 1 to 8"),
        ("guarantee", {"bond_yield": "0.047"}, "looks like a fraction: give 4.7 for 4.7%"),
        ("cost-control", {"member_yield": "0.132"}, "looks like a fraction"),
        ("cost-control", {"cap": "0.158"}, "Employer cost cap must be from 1 to 100"),
    ],
)
def test_impossible_input_gets_the_same_message_everywhere(world, capsys, name, change, words):
    statuses, answers = three_ways(world, capsys, name, change)
    assert statuses == (1, 400)
    for answer in answers:
        assert words in answer


def test_the_api_refuses_a_misspelt_key(world):
    answer = world.api("sppa").post(
        "/api/v1/calculators/avc/",
        GOOD["avc"] | {"ill-health": True},
        content_type="application/json",
    )
    assert answer.status_code == 400
    assert "ill-health" in str(answer.json())


def test_a_yield_near_nil_is_taken_with_its_percent_sign(world, capsys):
    assert three_ways(world, capsys, "guarantee", {"bond_yield": "0.047%"})[0] == (0, 200)
