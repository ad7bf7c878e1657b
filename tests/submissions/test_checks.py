import pytest

from submissions.checks import check_return
from submissions.reading.returns.files import read_returns
from tests.figures import EW, cases, expecting, full_return, long_file


def findings(changes):
    """A change is this valuation's figure, or a pair of it and the previous one."""
    pairs = {key: new if isinstance(new, tuple) else (new, "") for key, new in changes.items()}
    data = long_file({"Alder": full_return() | pairs})
    fund_return = read_returns(data, "a.csv", expecting("Alder")).funds["Alder"]
    return {
        (finding.severity, finding.code)
        for finding in check_return(fund_return, EW, cases("ew-2022")[0].reference)
    }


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


@pytest.mark.parametrize(
    ("key", "passes", "queried", "code"),
    [
        ("local.discount_rate_past", (4.5, 2.0), (4.5, 1.9), "large-move"),
        ("local.assets", (4253.8, 2660), (4253.8, 2650), "large-move"),
        ("local.funding_level", ("100.0", 84.4), ("100.0", 84.5), "level-change"),
        ("sab.funding_level", (99.9, 98), (99.9, 97), "level-change"),
        ("sab.assets", 4890, 4895, "assets-differ"),
        ("contributions.payroll_1", 710, 711, "pay-differs"),
        ("contributions.employer_paid_first_year", 545, 546, "out-of-scale"),
        ("contributions.employer_paid_first_year", 34.2, 34, "out-of-scale"),
        ("members.pensioner.all.amount", 4.3, 4.2, "out-of-scale"),
        ("plan.deficit_end_year", 2062, 2063, "unusual"),
        ("plan.deficit_end_year", 2022, 2021, "unusual"),
        ("other.non_statutory_share", "0.3%", 0.3, "may-be-fraction"),
        ("other.non_statutory_share", 0.24, 0.25, "may-be-fraction"),
        ("other.non_statutory_share", 1, 0.99, "may-be-fraction"),
    ],
)
def test_a_warning_starts_at_its_edge(key, passes, queried, code):
    assert ("warning", code) not in findings({key: passes})
    assert ("warning", code) in findings({key: queried})


def test_a_change_in_level_typed_as_a_fraction_is_queried():
    levels = {"local.funding_level": (100.0, 84.3)}
    assert findings(levels) == set()
    assert findings(levels | {"local.funding_level_change": 0.157}) == {("warning", "level-change")}


def test_a_stray_nil_does_not_make_a_fund_one_without_active_members():
    assert ("error", "active-members") in findings({"members.active.all.number": 0})


def test_an_open_fund_without_active_members_is_queried():
    keys = ("members.active.all.number", "members.active.all.amount", "contributions.payroll_1")
    assert ("warning", "active-members") in findings(dict.fromkeys(keys, 0))


def test_units_that_differ_are_caught_with_no_funding_level_to_show_it():
    changes = {"sab.funding_level": "", "sab.liabilities": 4.2579}
    assert ("error", "impossible") in findings(changes)


def test_figures_that_differ_only_by_rounding_pass():
    assert findings({"local.funding_level": 100, "local.surplus": -1.6}) == set()


def test_scottish_homes_real_figures_have_no_error():
    (case,) = cases("scottish-homes-2020")
    assert {
        finding.severity for finding in check_return(case.fund_return, case.rules, case.reference)
    } <= {"warning"}
