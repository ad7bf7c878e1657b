"""A measure's formula, with one fund's figures in it."""

from contextlib import suppress

from measures.outcome import NotAssessed, Outcome
from measures.register import MEASURES
from measures.working import Step, Working
from metrics.case import Case
from metrics.wording import show_outcome


def steps(measure: str, case: Case, outcome: Outcome) -> list[Step]:
    """As far as the first input that is missing."""
    result = show_outcome(measure, outcome, decimals=4) or "Not assessed"
    written = []
    with suppress(NotAssessed):
        for step in MEASURES[measure].steps(Working(case.position, case.rules, result)):
            written.append(step)
    return written
