from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from measures.measure import Aim
from measures.position import INPUTS
from measures.register import keys_for
from metrics.case import figures_of
from metrics.engine import Figures, assess_fund
from metrics.engine.position import position
from submissions.spec import ITEMS
from tests.figures import cases

FUNDS = st.sampled_from([*cases("ew-2022"), *cases("scotland-2020")])
BADNESS = {"green": 0, "amber": 1, "red": 2}
MONEY = ("spending_power", "benefits_paid", "best_estimate_liabilities")


def flags(case, figures=None, reference=None):
    assessed = assess_fund(
        figures or figures_of(case.fund_return), reference or case.reference, case.rules
    )
    return {measure: outcome.flag for measure, outcome in assessed.measures.items()}


@settings(max_examples=300)
@given(FUNDS, st.floats(0.01, 100))
def test_scaling_all_money_changes_no_flag(case, factor):
    def scaled(values):
        return {
            key: value * factor if ITEMS[key].kind.is_money else value
            for key, value in values.items()
        }

    figures = Figures(
        scaled(case.fund_return.values()), scaled(case.fund_return.values("previous"))
    )
    amounts = {name: getattr(case.reference, name) for name in MONEY}
    money = {name: amount * factor for name, amount in amounts.items() if amount}
    assert flags(case, figures, replace(case.reference, **money)) == flags(case)


@settings(max_examples=400)
@given(FUNDS, st.floats(0, 30), st.floats(0, 1))
def test_paying_more_never_worsens_a_cost_efficiency_flag(case, points, share):
    current = case.fund_return.values()
    for key, rise in (("average_employer_rate", points), ("employer_paid_first_year", share * 100)):
        if f"contributions.{key}" in current:
            current[f"contributions.{key}"] += rise
    before, after = flags(case), flags(case, Figures(current, case.fund_return.values("previous")))
    for measure in set(keys_for(Aim.COST_EFFICIENCY)) & set(case.rules.measures):
        assert (
            after[measure] == before[measure] or BADNESS[after[measure]] < BADNESS[before[measure]]
        )


@settings(max_examples=600)
@given(FUNDS, st.data())
def test_removing_an_input_turns_a_flag_green_only_where_a_stated_fallback_takes_over(case, data):
    used = {
        (figure.key, figure.previous)
        for name in INPUTS
        for figure in getattr(case.position, name).given
    }
    key, previous = data.draw(st.sampled_from(sorted(used | {("sab.assets", False)})))
    figures, reference = figures_of(case.fund_return), case.reference
    if key in ITEMS:
        (figures.previous if previous else figures.current).pop(key, None)
    else:
        reference = replace(reference, **{key: None})
    after = position(figures, reference, case.rules)
    # The input is still there, from its next source; or the end point's test has its fallback.
    fed = [
        name
        for name in INPUTS
        if (key, previous)
        in {(figure.key, figure.previous) for figure in getattr(case.position, name).given}
    ]
    fell_back = (
        any(getattr(after, name).value is not None for name in fed)
        or key == "plan.deficit_end_year"
    )
    before = flags(case)
    turned = [
        measure
        for measure, flag in flags(case, figures, reference).items()
        if flag == "green" and before[measure] != "green"
    ]
    assert fell_back or not turned


@settings(max_examples=400)
@given(FUNDS, st.data())
def test_no_possible_figure_breaks_the_engine(case, data):
    current = case.fund_return.values()
    numeric = sorted(key for key in current if ITEMS[key].kind.possible)
    for key in data.draw(st.lists(st.sampled_from(numeric), max_size=25)):
        low, high = ITEMS[key].kind.possible
        current[key] = data.draw(st.sampled_from([low, high, max(low, 0), max(low, 1e-6)]))
    assessed = assess_fund(
        Figures(current, case.fund_return.values("previous")), case.reference, case.rules
    )
    assert all(
        outcome.value is None or abs(outcome.value) < float("inf")
        for outcome in assessed.measures.values()
    )
