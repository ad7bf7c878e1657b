import json

import pytest

from config.cli import run
from funds.register import read_csv
from submissions.spec import ITEMS
from tests.figures import CASES

INTAKE = CASES / "intake"


def _value(text):
    try:
        return pytest.approx(float(text))
    except ValueError:
        return text or None


@pytest.mark.parametrize(
    "case", read_csv(INTAKE / "expected-outcomes.csv"), ids=lambda case: case["file"]
)
def test_each_file_gives_its_expected_outcome(case, capsys):
    status = run(["validate", str(INTAKE / case["file"]), "--rules", case["rules"], "--json"])
    output = json.loads(capsys.readouterr().out)
    findings = output["findings"] + [
        finding for fund in output["funds"] for finding in fund["findings"]
    ]
    cells = [finding["cell"] for finding in findings if finding["severity"] == "error"]
    if case["outcome"] == "error":
        assert status == 1
        assert cells
    else:
        assert status == 0
        assert not cells
    if case["cell"]:
        assert case["cell"] in cells
    if case["outcome"] == "same":
        (fund,) = output["funds"]
        for row in read_csv(INTAKE / "expected-values.csv"):
            read = fund["values"].get(row["item"], {})
            # The Scottish dashboard has fewer rows.
            if read or case["rules"] == "ew-2022":
                assert [read.get("current"), read.get("previous")] == [
                    _value(row["current"]),
                    _value(row["previous"]),
                ], row
        assert len(fund["values"]) > 25


def test_every_fixed_key_is_declared_with_its_unit():
    fixed = {row["key"]: row["unit"] for row in read_csv(CASES / "items.csv")}
    assert {key: ITEMS[key].kind.unit for key in fixed} == fixed
