"""How far the decision on a flag has got, worked out from the decisions on its result."""

from collections.abc import Iterable
from typing import NamedTuple

from funds.rulebook import RuleBook
from measures.outcome import Flag
from measures.register import MEASURES

# Nothing is approved, and no proposal is waiting.
OPEN = "open"
# A proposal is waiting for a second reviewer.
PROPOSED = "proposed"
# A flag is approved, and no later proposal is waiting.
APPROVED = "approved"


class DecisionStep(NamedTuple):
    """One reviewer's action on a flag: the fields of a `Decision`, without the model's cost."""

    action: str
    flag: str
    reason: str
    by_id: int


class DecisionProgress(NamedTuple):
    """How far the decision on one flag has got."""

    # The proposal that was approved, or the approval itself for an unchanged green.
    approved: DecisionStep | None = None
    # The proposal that is waiting for a second reviewer.
    proposal: DecisionStep | None = None
    steps_taken: int = 0

    @property
    def state(self) -> str:
        if self.proposal:
            return PROPOSED
        if self.approved:
            return APPROVED
        return OPEN


def progress_after(steps: Iterable[DecisionStep]) -> DecisionProgress:
    """Replay the steps in order. An approved flag holds until a later proposal is approved."""
    approved = None
    proposal = None
    steps_taken = 0
    for step in steps:
        steps_taken += 1
        if step.action == "propose":
            proposal = step
            continue
        if step.action == "approve":
            approved = proposal or step
        proposal = None
    return DecisionProgress(approved, proposal, steps_taken)


def needs_decision(measure: str, flag: str, rules: RuleBook) -> bool:
    """Whether a result must be reviewed. A measure that GAD has only proposed is not."""
    if flag == Flag.NOT_APPLICABLE or rules.is_proposed(measure):
        return False
    # A screen gives no flag to the funds that it lists, so that a reviewer decides.
    return flag != Flag.NONE or MEASURES[measure].is_a_screen
