import io
from collections import Counter
from dataclasses import replace

import openpyxl
import pytest

from funds.rulebook import load_rules
from measures.register import MEASURES
from metrics.engine import Figures, assess_fund
from metrics.engine.headroom import headroom
from metrics.engine.variation import Variation
from metrics.what_if import vary_fund
from metrics.workings.inputs import input_lines
from metrics.workings.limits import reason_for, rounded_away_from_nil
from metrics.workings.steps import steps
from metrics.workings.workbook import write_workings
from metrics.yardstick import yardstick_for
from tests.figures import ROUNDS, cases
from tests.office import converted


def assessed(case, contributions=0, assets=0):
    """The change is made to the return's own figures, as an actuary would make it."""
    current = case.fund_return.values()
    changes = {
        "contributions.average_employer_rate": contributions,
        "contributions.employer_paid_first_year": contributions
        / 100
        * (case.position.pay.value or 0),
        "sab.assets": assets,
        "local.assets": assets,
    }
    current |= {key: current[key] + change for key, change in changes.items() if key in current}
    return assess_fund(
        Figures(current, case.fund_return.values("previous")), case.reference, case.rules
    ).measures


def assert_flag_changes_just_at(room, case, measure, flag_now, start):
    def flag_after(change):
        return assessed(case, **{room.lever: change})[measure].flag

    shown = rounded_away_from_nil(room.change)
    just_beyond = room.change + (shown - room.change) / 1e3
    assert room.flag != flag_now
    assert flag_after(just_beyond) == room.flag
    assert flag_after(shown) != flag_now
    if abs(room.change - start) > 1e-4:
        for part in (0.25, 0.5, 0.75, 0.999):
            assert flag_after(start + (room.change - start) * part) == flag_now


@pytest.mark.parametrize("name", ["ew-2022", "scotland-2020"])
def test_applying_the_headroom_changes_the_flag_and_a_little_less_does_not(name):
    tried = Counter()
    for case in cases(name):
        for measure, now in assessed(case).items():
            if measure in case.reference.exempt:
                continue
            first_changes = {}
            for room in headroom(MEASURES[measure], case.position, case.rules):
                # A red that first becomes amber has a second change the same way, to green.
                first = first_changes.setdefault((room.lever, room.change > 0), room)
                start, flag = (0, now.flag) if first is room else (first.change, first.flag)
                assert_flag_changes_just_at(room, case, measure, flag, start)
                tried[measure] += 1
    assert tried.keys() >= {
        "asset_shock",
        "deficit_period",
        "required_return",
        "return_scope",
        "repayment_shortfall",
        "deficit_reconciliation",
        "surplus_retention",
    }


def test_headroom_in_contributions_is_given_in_pounds_too():
    case = cases("ew-2022")[0]
    room = headroom(MEASURES["repayment_shortfall"], case.position, case.rules)[0]
    assert room.change == pytest.approx(-assessed(case)["repayment_shortfall"].value, abs=1e-6)
    assert room.yearly == pytest.approx(room.change / 100 * case.position.pay.value)


def test_a_what_if_agrees_with_changing_the_return():
    case = cases("ew-2022")[0]
    after = {
        shift.measure: (shift.after.flag, shift.after.value)
        for shift in vary_fund(case, Variation(-6, -300))
    }
    assert after == {
        measure: (outcome.flag, pytest.approx(outcome.value))
        for measure, outcome in assessed(case, -6, -300).items()
    }


def test_more_return_seeking_assets_raise_both_the_shock_and_the_return_scope():
    shifts = {
        shift.measure: shift
        for shift in vary_fund(cases("ew-2022")[0], Variation(return_seeking_share=10))
    }
    assert shifts["asset_shock"].after.value > shifts["asset_shock"].before.value
    scope = shifts["return_scope"]
    assert scope.after.value - scope.before.value == pytest.approx(0.32)


@pytest.mark.parametrize("name", ROUNDS)
def test_the_workings_end_in_the_engines_value_for_every_fund(name):
    for case in cases(name):
        for measure, outcome in assessed(case).items():
            yardstick = yardstick_for(case.rules, measure, case.position.on_pay)
            assert reason_for(yardstick, outcome).endswith(".")
            assert input_lines(measure, case)
            if outcome.value is not None:
                assert f"{outcome.value:z,.4f}" in steps(measure, case, outcome)[-1].result


@pytest.mark.parametrize("name", ["ew-2022", "scotland-2020"])
def test_the_reconciliations_answers_account_for_its_flag(name):
    flags = set()
    for case in cases(name):
        outcome = assessed(case)["deficit_reconciliation"]
        if outcome.flag in ("red", "amber", "green"):
            shown = steps("deficit_reconciliation", case, outcome)
            answers = {step.name: step.result for step in shown}
            both = answers["Did contributions fall?"], answers["Did the end point move later?"]
            assert (both == ("Yes", "Yes")) == (outcome.flag != "green"), (case.name, answers)
            flags.add(outcome.flag)
    assert len(flags) > 1


def test_an_input_is_traced_to_its_cell_and_our_restatement_is_marked():
    lines = {line.name: line for line in input_lines("deficit_period", cases("ew-2022")[0])}
    assert lines["Assets"].origins[0].where == "C15 of returns.csv"
    assert lines["Assets"].ours is False
    assert lines["Best estimate liabilities"].ours is True


def recalculated(data, folder, soffice):
    saved = io.BytesIO(converted(data, "xlsx", folder, soffice))
    sheet = openpyxl.load_workbook(saved, data_only=True)["Results"]
    return {label: values for label, *values in sheet.iter_rows(values_only=True)}


@pytest.mark.parametrize("name", ROUNDS)
def test_the_workbook_recalculated_by_libreoffice_agrees_with_the_engine(name, tmp_path, program):
    shipped = load_rules(ROUNDS[name][1].name)
    funds = [replace(case, rules=shipped) for case in cases(name)]
    rows = recalculated(write_workings(funds, funds[0].rules), tmp_path, program("soffice"))
    for column, case in enumerate(funds):
        for measure, outcome in assessed(case).items():
            value = rows[f"{MEASURES[measure].name}: value"][column]
            if outcome.value is None:
                assert isinstance(value, str), (case.name, measure)
            else:
                assert value == pytest.approx(outcome.value, abs=1e-8), (case.name, measure)
            if measure != "sab_funding_level":
                assert rows[f"{MEASURES[measure].name}: flag"][column] == outcome.flag, (
                    case.name,
                    measure,
                )


def test_changing_an_input_in_the_workbook_changes_its_results(tmp_path, program):
    case = cases("ew-2022")[0]
    book = openpyxl.load_workbook(io.BytesIO(write_workings([case], case.rules)))
    cell = next(row[1] for row in book["Inputs"].rows if row[0].value.startswith("Market value"))
    cell.value -= 500
    changed = io.BytesIO()
    book.save(changed)
    rows = recalculated(changed.getvalue(), tmp_path, program("soffice"))
    assert rows["Deficit period: value"][0] == pytest.approx(
        assessed(case, assets=-500)["deficit_period"].value
    )
    assert rows["Deficit period: flag"][0] == "amber"
