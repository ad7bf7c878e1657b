"""The fitted factor that restated liabilities are multiplied by."""

from dataclasses import replace

import pytest

from funds.rulebook import RuleBookError, load_rules
from measures.register import MEASURES
from metrics.engine.restating import OTHER_DIFFERENCES
from metrics.workings.restatement import restatement_steps
from tests.figures import EW, cases

SHIPPED = load_rules("ew-2022")


def test_a_rule_book_that_lacks_it_has_100_and_is_stored_as_it_was():
    assert EW.number(OTHER_DIFFERENCES) == 100
    assert "other_differences" not in EW.to_data()["restatement"]
    assert load_rules("scotland-2020").number(OTHER_DIFFERENCES) == 100


def test_a_fraction_is_refused():
    with pytest.raises(RuleBookError, match="from 80 to 120"):
        EW.changed({OTHER_DIFFERENCES: 0.986})


def test_it_scales_restated_liabilities_but_not_gads_own_or_the_cost():
    scaled = set()
    for case in cases("ew-2022"):
        before, after = case.position, replace(case, rules=SHIPPED).position
        assert after.employer_cost.value == before.employer_cost.value
        if before.liabilities.value:
            factor = 0.986 if before.liabilities.ours else 1
            assert after.liabilities.value == pytest.approx(factor * before.liabilities.value)
            scaled.add(factor)
    assert scaled == {0.986, 1}


def test_the_workings_show_it_and_say_that_it_is_fitted():
    released = cases("ew-2022")[0]
    before, after = (
        {step.name: step for step in restatement_steps(MEASURES["asset_shock"], case)}
        for case in (released, replace(released, rules=SHIPPED))
    )
    assert after.keys() - before.keys() == {"Factor for other differences"}
    assert "fitted" in after["Factor for other differences"].formula
    assert after["Factor for the fund"] == before["Factor for the fund"]
    assert after["Best estimate liabilities"].figures.endswith("× 0.986000")
