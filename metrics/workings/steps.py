"""A measure's formula, with one fund's figures in it."""

from contextlib import suppress

from measures.outcome import NotAssessed, Outcome
from measures.register import MEASURES
from measures.working import Step, Working
from metrics.case import Case
from metrics.yardstick import yardstick_for


def steps(measure: str, case: Case, outcome: Outcome) -> list[Step]:
    """As far as the first input that is missing."""
    yardstick = yardstick_for(case.rules, measure, case.position.on_pay)
    shown = yardstick.show(outcome)
    if outcome.value is not None:
        shown = shown._replace(figure=f"{outcome.value:z,.4f}{yardstick.sign}")
    result = str(shown) or "Not assessed"
    written = []
    with suppress(NotAssessed):
        for step in MEASURES[measure].steps(Working(case.position, case.rules, result)):
            written.append(step)
    return written
