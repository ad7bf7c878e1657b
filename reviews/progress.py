"""Where a flag stands, derived from the decisions on its result."""

from collections.abc import Iterable
from typing import NamedTuple

from funds.rulebook import RuleBook
from measures.outcome import Flag

OPEN, PROPOSED, APPROVED = "open", "proposed", "approved"


class Step(NamedTuple):
    action: str
    flag: str
    reason: str
    by_id: int


class Standing(NamedTuple):
    # The proposal that was approved, or the approval itself for an unchanged green.
    approved: Step | None = None
    proposal: Step | None = None
    steps: int = 0

    @property
    def state(self) -> str:
        return PROPOSED if self.proposal else APPROVED if self.approved else OPEN


def standing(steps: Iterable[Step]) -> Standing:
    """An approved flag holds until a later proposal is approved in its turn."""
    approved = proposal = None
    count = 0
    for step in steps:
        count += 1
        if step.action == "approve":
            approved = proposal or step
        proposal = step if step.action == "propose" else None
    return Standing(approved, proposal, count)


def needs_decision(measure: str, flag: str, rules: RuleBook) -> bool:
    return flag not in (Flag.NONE, Flag.NOT_APPLICABLE) and not rules.is_proposed(measure)
