import csv
import io
import json
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.models import AuditEvent
from calculators import avc, records
from calculators.avc_files import read_factors, work_cases
from calculators.fields import Impossible
from config.cli import run
from tests.figures import as_csv
from tests.submissions.files import WRITERS
from tests.world import text

FACTORS = (Path(avc.__file__).parent / "data/avc-factors-2020-04-16.csv").read_bytes()
ON = date(2021, 6, 15)


def aged(months, **options):
    year, month = divmod(12 * ON.year + ON.month - 1 - months, 12)
    return avc.purchase(date(year, month + 1, ON.day), ON, Decimal(100), **options)


def test_the_guidances_examples(capsys):
    run(["avc", "--born", "1956-05-18", "--on", "2020-06-30", "--fund", "20000", "--json"])
    first = json.loads(capsys.readouterr().out)
    assert first["age"] == {"years": 64, "months": 1}
    assert first["factor"] == 5.44
    assert first["pension"] == 1088
    assert first["partner_pension"] == 333.2
    assert first["death_lump_sum"] == 10_880
    assert first["one_child"] == 166.6
    assert first["children"] == 333.2
    assert first["one_child_no_partner"] == 222.13
    assert first["children_no_partner"] == 444.27
    run(
        [
            "avc",
            "--born",
            "17 May 1965",
            "--on",
            "31/12/2020",
            "--fund",
            "£10,000",
            "--ill-health",
            "--member-only",
        ]
    )
    second = capsys.readouterr().out
    for words in ("£518.00", "55 years 7 months", "16 April 2020", "Confirm with the Scottish"):
        assert words in second
    assert "Partner" not in second


def test_both_edges_of_every_band_give_its_factors():
    for row in csv.DictReader(io.StringIO(FACTORS.decode())):
        for edge in ("from_month", "to_month"):
            months = 12 * int(row["age_years"]) + int(row[edge])
            ill = row["health"] == "ill"
            assert aged(months, ill_health=ill).pension == Decimal(row["with_dependants"])
            assert aged(months, ill_health=ill, member_only=True).pension == Decimal(
                row["member_only"]
            )


@pytest.mark.parametrize(
    ("months", "ill", "words"),
    [
        (599, False, "refer the case to the Scottish"),
        (359, True, "refer the case to the Scottish"),
        (900, False, "no factor"),
        (900, True, "no factor"),
    ],
)
def test_nothing_is_extrapolated(months, ill, words):
    with pytest.raises(Impossible, match=words):
        aged(months, ill_health=ill)


@pytest.mark.parametrize(
    ("born", "on", "months"),
    [
        ("1960-02-29", "2021-02-28", 731),
        ("1960-02-29", "2021-03-01", 732),
        ("1960-02-29", "2024-02-29", 768),
        ("1960-10-31", "2021-04-30", 725),
        ("1960-10-31", "2021-05-01", 726),
    ],
)
def test_a_month_with_no_such_day_is_complete_on_the_first_of_the_next(born, on, months):
    assert avc.complete_months(date.fromisoformat(born), date.fromisoformat(on)) == months


def test_half_a_penny_rounds_up():
    assert avc.purchase(date(1961, 12, 1), ON, Decimal("10.00")).pension == Decimal("0.49")


@pytest.mark.parametrize("writer", WRITERS)
def test_each_case_in_a_file_stands_alone(writer):
    rows = [
        ["Reference", "Date of birth", "Date of election", "AVC fund", "Ill health", "Member only"],
        ["a", "18 May 1956", "30/06/2020", 20000, "no", ""],
        ["b", "1990-01-01", "2020-06-30", 5000, "", ""],
        ["c", "1965-05-17", "2020-12-31", "£10,000.00", "Yes", "Y"],
        ["d", "1965-05-17", "2020-12-31", -5, "", ""],
        ["e", "", "2020-12-31", 5, "perhaps", ""],
    ]
    cases = work_cases(WRITERS[writer]({"Cases": rows}), "f", [])
    assert [case.get("pension") for case in cases] == [1088, None, 518, None, None]
    assert "SPPA" in cases[1]["message"]
    assert cases[3]["message"] == "D5: “-5” is impossible: give a figure from £0 to £10,000,000."
    assert "E6" in cases[4]["message"]
    assert cases[0]["message"] == cases[2]["message"] == ""


def test_cases_may_have_remarks_and_continental_numbers():
    data = "born;on;fund;Remarks\n1956-05-18;2020-06-30;20\u00a0000,50;Chased\n;;;Checked\n"
    assert [case["pension"] for case in work_cases(data.encode(), "f", [])] == [1088.03]


def test_a_file_of_cases_leaves_nothing_behind(world, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    client = world.client("sppa")
    events = AuditEvent.objects.count()
    data = as_csv([["born", "on", "fund"], ["1956-05-18", "2020-06-30", 20000]])
    assert "1088.0" in text(
        client.post("/calculators/avc/cases/", {"file": SimpleUploadedFile("f", data), "csv": "y"})
    )
    assert AuditEvent.objects.count() == events
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b"normal,51,0,5,4.09,4.19", b"", "from 51 years 0 months should come here"),
        (b"ill,63,0", b"ill,33,0", "from 63 years 0 months should come here"),
        (b"4.09,4.19", b"4.01,4.19", "lower than the one for the age before"),
        (b"normal,74,6,11,8.36,8.72", b"", "must run from 50"),
    ],
)
def test_factors_are_checked_for_gaps_and_order(old, new, words):
    assert read_factors(FACTORS, "f")[1] == []
    assert words in read_factors(FACTORS.replace(old, new), "f")[1][0].message


def test_a_later_edition_applies_from_its_date(world):
    file = SimpleUploadedFile("f", FACTORS.replace(b"5.44,5.63", b"5.45,5.63"))
    world.client("reviewer").post(
        "/calculators/avc/factors/", {"title": "Later", "effective": "2020-06-30", "file": file}
    )
    before, after = (
        avc.purchase(
            date(1956, 5, 18),
            date(2020, 6, day),
            Decimal(100),
            later_editions=records.later_editions(),
        )
        for day in (29, 30)
    )
    assert before.factor == Decimal("5.44")
    assert after.factor == Decimal("5.45")
    assert after.factors.title == "Later"


def test_a_cell_under_no_heading_stops_only_its_own_case():
    data = b"born,on,fund\n1956-05-18,2020-06-30,20000,yes\n1956-05-18,2020-06-30,20000\n"
    split, whole = work_cases(data, "f", [])
    assert "pension" not in split
    assert split["message"][:3] == "D2:"
    assert whole["pension"] == 1088
