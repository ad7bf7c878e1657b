import pytest

from funds.citations import cited
from measures.outcome import Flag
from measures.register import MEASURES
from metrics.engine.assess import assess_measure
from metrics.engine.headroom import headroom, way_to_green
from metrics.engine.variation import Variation, varied
from metrics.workings.restatement import restatement_steps
from tests.figures import cases

ROUNDS = ["ew-2022", "scotland-2020"]


def flag_after(measure, case, lever, change):
    moved = varied(case.position, Variation(**{lever: change}), case.rules)
    return assess_measure(measure, moved, case.rules).flag


@pytest.mark.parametrize("name", ROUNDS)
def test_each_remedy_is_enough_and_a_tenth_less_is_not(name):
    tried = 0
    for case in cases(name):
        for measure in (MEASURES[key] for key in case.rules.measures):
            flag = assess_measure(measure, case.position, case.rules).flag
            if flag not in (Flag.RED, Flag.AMBER):
                continue
            room = way_to_green(measure, case.position, case.rules)
            if room:
                tried += 1
                less = room.change - 0.1 if room.change > 0 else room.change + 0.1
                assert flag_after(measure, case, room.lever, room.change) is Flag.GREEN
                assert flag_after(measure, case, room.lever, less) is not Flag.GREEN
    assert tried > 10


def test_headroom_for_a_red_goes_to_amber_and_on_to_green():
    case = next(case for case in cases("ew-2022") if case.name.startswith("Marlstowe"))
    rooms = headroom(MEASURES["return_scope"], case.position, case.rules)
    assert [(room.lever, room.flag) for room in rooms] == [
        ("contributions", "amber"),
        ("contributions", "green"),
        ("assets", "amber"),
        ("assets", "green"),
    ]


@pytest.mark.parametrize("name", ROUNDS)
def test_the_restatements_steps_multiply_out_to_the_liabilities_that_are_used(name):
    restated = [case for case in cases(name) if case.position.liabilities.ours]
    assert restated
    for case in restated:
        steps = {step.name: step for step in restatement_steps(MEASURES["asset_shock"], case)}
        sum_as_shown = steps["Factor for the fund"].figures.translate(
            {ord("£"): "", ord("m"): "", ord(","): "", ord("×"): "*", ord("÷"): "/", ord("^"): "**"}
        )
        liabilities = eval(sum_as_shown) * case.position.sab_liabilities.value
        assert liabilities == pytest.approx(case.position.liabilities.value, rel=1e-4)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("EW C.27", "paragraph C.27 of GAD's 2022 review"),
        ("S D.8-11", "paragraphs D.8 to D.11 of GAD's 2020 Scottish review"),
        ("EW Table G1", "Table G1 of GAD's 2022 review"),
        ("Later yields", "Later yields"),
    ],
)
def test_a_source_is_written_out(source, words):
    assert cited(source) == words
