from dataclasses import replace

import pytest

from funds.reference import Reference
from measures.basis import Basis
from measures.flagging import initial_flag
from measures.outcome import Reading
from measures.register import MEASURES
from metrics.engine import Figures, assess_fund, assess_round
from tests.figures import EW, SCOTLAND

# Rule book, measure, on pay, threshold, and the flag just below it, on it and just above it.
THRESHOLDS = [
    *((rules, "non_statutory", False, 25, "green amber amber") for rules in (EW, SCOTLAND)),
    *((rules, "non_statutory", False, 50, "amber amber red") for rules in (EW, SCOTLAND)),
    (EW, "asset_shock", False, 3, "green green amber"),
    (EW, "asset_shock", True, 5, "green green amber"),
    (EW, "asset_shock", True, 7.5, "amber amber amber"),
    (SCOTLAND, "asset_shock", True, 5, "green green amber"),
    (SCOTLAND, "asset_shock", True, 7.5, "amber amber red"),
    (EW, "employer_default", False, 3, "green green amber"),
    (EW, "employer_default", True, 2, "green green amber"),
    *((rules, "deficit_period", False, 10, "green amber amber") for rules in (EW, SCOTLAND)),
    (EW, "required_return", False, 4.8, "green green amber"),
    (EW, "required_return", False, 9.6, "amber amber amber"),
    (SCOTLAND, "required_return", False, 4.6, "green green amber"),
    (SCOTLAND, "required_return", False, 9.2, "amber amber red"),
    *((rules, "repayment_shortfall", False, 0, "amber amber green") for rules in (EW, SCOTLAND)),
    *((rules, "repayment_shortfall", False, -3, "red amber amber") for rules in (EW, SCOTLAND)),
    *((rules, "return_scope", False, 0.5, "amber green green") for rules in (EW, SCOTLAND)),
    *((rules, "return_scope", False, 0, "red amber amber") for rules in (EW, SCOTLAND)),
    *((rules, "surplus_retention", False, 10, "amber amber green") for rules in (EW, SCOTLAND)),
]
GADS = Reference(best_estimate_liabilities=1000, best_estimate_employer_cost=20)


@pytest.mark.parametrize(("rules", "measure", "on_pay", "threshold", "flags"), THRESHOLDS)
def test_each_side_of_a_threshold(rules, measure, on_pay, threshold, flags):
    below, on, above = flags.split()
    gaps = {-1e-7: below, -1e-10: on, 0: on, 1e-10: on, 1e-7: above}
    assert {
        gap: initial_flag(MEASURES[measure], Reading(threshold + gap), rules, on_pay)
        for gap in gaps
    } == gaps


def measures(figures, previous=None, reference=GADS, rules=EW):
    plain = {"contributions.payroll_1": 100, "contributions.average_employer_rate": 21}
    return assess_fund(Figures(plain | figures, previous or {}), reference, rules).measures


def test_the_annuity_is_as_the_reports_have_it():
    assert round(Basis.of(EW).annuity(20), 6) == 18.370076
    assert round(Basis.of(SCOTLAND).annuity(20), 6) == 18.453383
    assert Basis(0.04, 0.04, 0.02).annuity(20) == 20
    assert Basis(0.03, 0.04, 0.02).term(Basis(0.03, 0.04, 0.02).annuity(7)) == pytest.approx(7)


@pytest.mark.parametrize(
    ("assets", "status", "flag"), [(1000, "surplus", "green"), (999.99, "deficit", "red")]
)
def test_a_fund_that_pays_only_its_costs_is_red_as_soon_as_it_is_in_deficit(assets, status, flag):
    outcome = measures({"sab.assets": assets, "contributions.average_employer_rate": 20})[
        "deficit_period"
    ]
    assert outcome.status == status
    assert outcome.flag == flag
    assert outcome.value is None


@pytest.mark.parametrize(
    ("assets", "flag"), [(1000 / 0.85, "green"), (1000 / 0.85 - 0.01, "amber")]
)
def test_a_large_shock_is_green_while_it_leaves_a_surplus(assets, flag):
    outcomes = measures(
        {"sab.assets": assets, "mix.equities": 100}, reference=replace(GADS, shock_base="pay")
    )
    assert outcomes["asset_shock"].flag == flag


@pytest.mark.parametrize(
    ("is_open", "guarantee", "flag"),
    [(True, False, "green"), (False, True, "green"), (False, False, "red")],
)
def test_a_closed_fund_is_red_unless_guaranteed(is_open, guarantee, flag):
    assert measures({}, reference=Reference(is_open, guarantee))["open_fund"].flag == flag


@pytest.mark.parametrize(
    ("was", "end", "flag"),
    [
        (21.1, 2040, "amber"),
        (21, 2040, "green"),
        (21.1, 2039, "green"),
        (None, 2039, "green"),
        (None, 2040, "not_assessed"),
    ],
)
def test_reconciliation_fails_only_when_the_rate_fell_and_the_end_moved_later(was, end, flag):
    previous = {"plan.deficit_end_year": 2039}
    if was:
        previous["contributions.average_employer_rate"] = was
    assert measures({"plan.deficit_end_year": end}, previous)["deficit_reconciliation"].flag == flag


def test_a_missing_input_is_named_and_never_green():
    outcome = measures({"sab.assets": 900})["asset_shock"]
    assert outcome.flag == "not_assessed"
    assert {"mix", "spending_power"} <= set(outcome.missing)


@pytest.mark.parametrize(
    ("assets", "reference", "close"),
    [(1020, Reference(), True), (1100, Reference(), False), (1001, GADS, False)],
)
def test_a_flag_is_close_when_our_restated_liabilities_could_move_it(assets, reference, close):
    outcomes = measures({"sab.assets": assets, "sab.liabilities": 1000}, reference=reference)
    assert outcomes["deficit_period"].close is close


def levels(assets, awaited=0, closed=False):
    returns = {n: Figures({"sab.assets": a, "sab.liabilities": 100}) for n, a in enumerate(assets)}
    references = dict.fromkeys(range(len(assets) + awaited), Reference())
    outcomes = [
        fund.measures["sab_funding_level"]
        for fund in assess_round(returns, references, EW, closed).values()
    ]
    return [outcome.flag[0] for outcome in outcomes], [outcome.rank for outcome in outcomes]


def test_all_who_tie_for_fifth_lowest_are_amber():
    assert levels([90, 91, 92, 93, 94, 94, 95]) == (list("aaaaaag"), [7, 6, 5, 4, 2, 2, 1])


def test_the_lowest_wait_for_funds_that_could_still_lift_them_out_until_intake_closes():
    assert levels([90, 91, 92, 93, 94, 95], awaited=2)[0] == list("aaanng")
    assert levels([90, 91, 92, 93, 94, 95], awaited=2, closed=True)[0] == list("aaaaag")
