"""The answers that would give a return more flags, as questions to put to its actuary."""

from typing import NamedTuple

from funds.reference import Reference
from submissions.checks.completeness import gaps_that_matter
from submissions.proposals import with_proposals_confirmed
from submissions.returns import FundReturn, Slot
from submissions.spec import ITEMS, PERIODS, name_of

_WORDS = {
    "sab.future_service_cost": (
        "SAB future service cost",
        "This is the cost of a year's new benefits on the Scheme Advisory Board (SAB) basis, "
        "without expenses.",
    ),
    "sab.future_service_cost_includes_members": (
        "Does that cost include members' contributions?",
        "If you answer yes, we take members' contributions off to find the employers' cost.",
    ),
    "assets.return_seeking_share": (
        "Share of return-seeking assets",
        "Count equities, property, infrastructure equity and the like. Leave out bonds and cash.",
    ),
    "members.pensioner.all.amount": (
        "Pensions in payment",
        "This is the yearly total for former members, at the valuation date.",
    ),
    "other.non_statutory_share": (
        "Share of members with no statutory backing",
        "Count those whose employer has no tax-raising powers and no guarantee in law.",
    ),
}


class Question(NamedTuple):
    slot: Slot
    label: str
    hint: str


def _question(slot: Slot) -> Question:
    key, period = slot
    if key in _WORDS:
        return Question(slot, *_WORDS[key])
    return Question(slot, name_of(key, period), ITEMS[key].guidance)


def questions_for(
    fund_return: FundReturn, reference: Reference, measures: tuple[str, ...]
) -> list[Question]:
    """Nothing is asked that the file gives, even as a proposal or as "not applicable"."""
    whole = with_proposals_confirmed(fund_return)
    slots: list[Slot] = []
    for gap in gaps_that_matter(whole, reference, measures):
        # A plan's end date is compared between valuations, so both are needed.
        periods = PERIODS if gap.key.startswith("plan.") else (gap.period,)
        slots += [(gap.key, period) for period in periods if not whole.get(gap.key, period)]
    return [_question(slot) for slot in slots]
