"""Each template that people download is read back without a finding."""

import pytest

from calculators.avc_files import read_factors, work_cases
from modelling.projection.scenario_file import read_scenarios
from modelling.projection.scenario_layout import SCENARIOS
from modelling.valuation.engine.valuing import value
from modelling.valuation.member_layout import FURTHER_COLUMNS
from modelling.valuation.readers.members import read_members
from submissions.reading.tables.schedule import read_schedule
from tests.figures import as_csv
from tests.members import basis, read
from tests.world import body


@pytest.fixture(params=["xlsx", "csv"])
def download(request, world):
    client = world.client("actuary")
    return lambda address: body(client.get(f"{address}.{request.param}"))


@pytest.mark.parametrize("benefits", ["lgps", "firefighters"])
def test_the_members_template_can_be_valued(download, benefits):
    members = read(download("/memberships/template"))
    assert list(members["status"]) == [0, 1, 2, 3]
    assert list(members["pension"]) == pytest.approx([4200, 1850, 6400, 2750])
    assert value(members, basis(benefits=benefits)).any()


def test_the_further_columns_for_members_are_known():
    headings = ["status", "sex", "dob", "pension", "pay", "npa"]
    headings += [column.heading for column in FURTHER_COLUMNS]
    row = ["active", "F", "1975-03-31", 100, 30000, 67, 6, 4000, 8]
    assert read_members(as_csv([headings, row]), "f").findings == []


def test_the_employers_template_has_every_group_in_the_units_that_it_states(download):
    reading = read_schedule(download("/schedules/template"), "f")
    assert reading.findings == []
    totals = reading.totals()
    assert totals["groups"] == [9200, 640, 410, 150]
    assert totals["payroll"] == pytest.approx(95.4)
    assert totals["secondary"][0] == pytest.approx(1.59 + 0.025 * 5.9 - 0.015 * 1.2)


def test_the_scenarios_template_has_two_whole_scenarios(download):
    reading = read_scenarios(download("/runs/scenario-template"), "f", 2022, 5)
    assert reading.findings == []
    assert len(reading.columns["cpi"]) == 40
    assert reading.start_yield == 1.9


def test_the_cases_template_gives_the_guidances_answers(download):
    cases = work_cases(download("/calculators/avc/template"), "f", [])
    assert [(case["pension"], case["message"]) for case in cases] == [(1088, ""), (518, "")]


def test_the_first_factors_can_be_loaded_as_a_later_edition(world):
    factors = body(world.client("reviewer").get("/calculators/avc/factors-2020.csv"))
    assert read_factors(factors, "f")[1] == []


def test_a_template_comes_in_no_other_format(world):
    assert world.client("actuary").get("/memberships/template.pdf").status_code == 404


def test_a_point_between_thousands_is_not_taken_for_pence():
    headings = "status;sex;dob;pension\n"
    grouped = f"{headings}pensioner;F;1951-02-27;900\npensioner;F;1952-02-27;6.400"
    (finding,) = read_members(grouped.encode(), "f").findings
    assert (finding.place.cell, "mark the thousands" in finding.message) == ("D3", True)
    assert read_members(grouped.replace("900", "9000.125").encode(), "f").findings == []
    (case,) = work_cases(b"born;on;fund\n1956-05-18;2020-06-30;20.000", "f", [])
    assert "pension" not in case
    assert "mark the thousands" in case["message"]


def test_year_nought_may_be_written_with_a_point():
    written = SCENARIOS.written("csv").replace(b",0,", b",0.0,")
    assert read_scenarios(written, "f", 2022, 5).start_yield == 1.9
