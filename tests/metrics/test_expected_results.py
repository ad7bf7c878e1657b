"""The engine against a separate implementation's results, and against GAD's published ones."""

import json
from collections import defaultdict

import pytest

from config.cli import run
from funds.register import read_csv
from metrics.engine.published import assess_published
from tests.figures import CASES, DEMO, EW, RELEASED, ROUNDS


@pytest.mark.parametrize("name", ROUNDS)
def test_assess_gives_every_expected_value_status_flag_and_rank(name, capsys):
    folder, rules = ROUNDS[name]
    files = [
        str(DEMO / folder / "returns.csv"),
        "--reference",
        str(DEMO / folder / "reference.csv"),
    ]
    released = str(RELEASED / f"{rules.name}.toml")
    assert run(["assess", *files, "--rules", released, "--json"]) == 0
    funds = {fund["fund"]: fund for fund in json.loads(capsys.readouterr().out)["funds"]}

    def number(text):
        return pytest.approx(float(text), abs=1e-5) if text else None

    expected = read_csv(CASES / name / "expected.csv")
    assert len(expected) == sum(len(fund["measures"]) for fund in funds.values())
    for row in expected:
        got = funds[row["fund"]]["measures"][row["measure"]]
        assert got["value"] == number(row["value"]), row
        assert got["status"] == (row["status"] or None), row
        assert got["flag"] == row["flag"], row
        assert got["rank"] == number(row["rank"]), row
    for row in read_csv(CASES / name / "expected-best-estimate.csv"):
        assert funds[row["fund"]]["best_estimate"] == {
            key: number(row[key]) for key in ("liabilities", "employer_cost")
        }


def _published(test):
    """By measure, the funds whose published outcome passes the test."""
    rows = read_csv(DEMO / "england-wales-2022-measures.csv")
    funds = defaultdict(list)
    for fund, outcomes in assess_published(rows, EW).items():
        for measure, outcome in outcomes.items():
            if test(outcome):
                funds[measure].append(fund)
    return funds


def _assert_names(funds, expected):
    assert funds.keys() == expected.keys()
    for measure, names in expected.items():
        assert len(funds[measure]) == len(names), funds[measure]
        for name in names:
            assert any(name in fund for fund in funds[measure]), funds[measure]


def test_gads_published_measures_give_these_ambers_and_no_red():
    assert not _published(lambda outcome: outcome.flag == "red")
    _assert_names(
        _published(lambda outcome: outcome.flag == "amber"),
        {
            "sab_funding_level": [
                "Berkshire",
                "Waltham Forest",
                "Brent",
                "Bedfordshire",
                "Hillingdon",
            ],
            "non_statutory": ["Barnet"],
            "asset_shock": ["Islington", "Leicestershire", "Nottinghamshire", "City of London"],
            "deficit_period": ["Berkshire", "Waltham Forest"],
            "deficit_reconciliation": ["Redbridge", "Durham", "Brent", "Croydon"],
        },
    )


def test_published_values_on_a_threshold_are_close():
    _assert_names(
        _published(lambda outcome: outcome.close),
        {
            "asset_shock": ["Durham", "Barking", "Hackney"],
            "deficit_period": ["Waltham Forest"],
            "return_scope": ["Dorset", "Harrow"],
        },
    )
