from datetime import date

import pytest

from submissions.checks import check_return
from submissions.reading.cells import NO_RESULT, Formatted
from submissions.reading.files import read_returns
from submissions.reading.values import read_value
from submissions.spec import ITEMS
from tests.figures import EW, cases, expecting, full_return, long_file

RATE, ASSETS, CASH = "local.discount_rate_past", "local.assets", "contributions.secondary_1"


@pytest.mark.parametrize(
    ("key", "cells", "value", "code"),
    [
        (RATE, [4.4, "4.4", "4.4%", "4.4% pa", Formatted(0.044, percent=True)], 4.4, None),
        (RATE, [0.044, "0.044"], None, "looks-like-fraction"),
        ("mix.cash", [0.1], 0.1, None),
        (ASSETS, ["4,253.8", "£4,253.8m", "£4.2538bn"], 4253.8, None),
        (ASSETS, [4_253_800, "4253800000", "4.4%"], None, "wrong-unit"),
        (ASSETS, ["4253.8²", "about 4000", "4253,8", "nan"], None, "unreadable"),
        (CASH, ["(1.5)", "-£1.5m", "−1.5"], -1.5, None),
        (CASH, ["£2,194,000"], 2.194, "read-as-pounds"),
        (CASH, ["£0.09m"], 0.09, None),
        (CASH, [0, "0"], 0, None),
        (CASH, ["n/a", "N/A", "-", "–"], None, None),
        (CASH, ["#REF!", "#DIV/0!"], None, "error-cell"),
        (CASH, [NO_RESULT], None, "no-result"),
        ("local.funding_level", [19.9, 500.1], None, "impossible"),
        ("plan.deficit_end_year", [2039, "2039", "31 March 2039", date(2039, 3, 31)], 2039, None),
        ("other.climate_included", ["Yes", "Y", "TRUE", True], "yes", None),
        ("local.discount_rate_method", ["None"], "None", None),
        (
            "report.date",
            ["31 March 2023", "31st Mar 2023", "31/03/2023", date(2023, 3, 31)],
            "2023-03-31",
            None,
        ),
        ("report.date", ["03/04/2023"], "2023-04-03", "day-and-month"),
        ("report.date", [45016, "March 2023", "03/31/2023"], None, "unreadable"),
    ],
)
def test_what_a_cell_is_read_as(key, cells, value, code):
    for cell in cells:
        read = read_value(cell, ITEMS[key].kind)
        assert (read.value, read.problem and read.problem.code) == (value, code), cell


def findings(changes):
    data = long_file(
        {"Alder": full_return() | {key: (value, "") for key, value in changes.items()}}
    )
    found = read_returns(data, "a.csv", expecting("Alder")).funds["Alder"]
    return {(f.severity, f.code) for f in check_return(found, EW, cases("ew-2022")[0].reference)}


@pytest.mark.parametrize(
    ("changes", "severity", "code"),
    [
        ({"local.funding_level": 101.0}, "warning", "funding-level"),
        ({"local.funding_level": 110.0}, "error", "funding-level"),
        ({"sab.funding_level": 89.9}, "error", "funding-level"),
        ({"local.surplus": 200}, "error", "surplus"),
        ({"sab.liabilities_active": 10}, "error", "liability-split"),
        ({"mix.commodities": 9}, "error", "asset-mix"),
        ({"contributions.total_2": 100.1}, "error", "total-contributions"),
        ({"contributions.average_employer_rate": 21.4}, "error", "average-rate"),
        ({"members.active.all.number": 5}, "error", "male-plus-female"),
        ({"contributions.employee_amount": 20.1}, "warning", "employee-amount"),
        ({"contributions.employee_rate": "0.5%"}, "error", "impossible"),
        ({"local.assets": ""}, "error", "required"),
        ({"sab.future_service_cost": ""}, "warning", "missing"),
        ({"life.pensioner_male": 12}, "warning", "unusual"),
        ({"local.asets": 5}, "warning", "unknown-label"),
    ],
)
def test_each_check_finds_its_fault(changes, severity, code):
    assert (severity, code) in findings(changes)


def test_figures_that_differ_only_by_rounding_pass():
    assert findings({"local.funding_level": 100, "local.surplus": -1.6}) == set()


def test_scottish_homes_real_figures_have_no_error():
    (case,) = cases("scottish-homes-2020")
    assert {f.severity for f in check_return(case.found, case.rules, case.reference)} <= {"warning"}
