import subprocess
import sys

from metrics.case import figures_of
from metrics.engine import assess_round, to_frame
from tests.figures import EW, cases


def test_a_rounds_results_become_a_row_for_each_fund_and_measure():
    funds = cases("ew-2022")
    returns = {case.name: figures_of(case.fund_return) for case in funds}
    assessed = assess_round(returns, {case.name: case.reference for case in funds}, EW)
    frame = to_frame(assessed).set_index(["fund", "measure"])

    assert len(frame) == 87 * 11
    outcome = assessed[funds[0].name].measures["required_return"]
    row = frame.loc[funds[0].name, "required_return"]
    assert [*row[["value", "unit", "flag", "rank"]]] == [outcome.value, "%", "green", outcome.rank]


def test_an_empty_round_still_has_the_columns():
    assert "flag" in to_frame({}).columns


def test_the_command_starts_without_loading_pandas_or_scipy():
    code = "import sys, config.cli; print({'pandas', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
