"""A version's flags while it is still being checked: an error hides only those that rest on it."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from measures.outcome import Flag, Outcome
from metrics.case import Case, figures_of
from metrics.engine.assess import assess_fund
from metrics.engine.ranks import Outcomes
from metrics.previews import previews, with_ranks, without_ranks
from metrics.what_if import case_of
from submissions.checks.faults import figures_behind
from submissions.findings import ERROR
from submissions.models import Submission
from submissions.proposals import with_proposals_confirmed
from submissions.returns import Figure, FundReturn, Slot
from submissions.spec import ITEMS

AWAITS_A_FIX = "It waits for a figure to be fixed."
AWAITS_CONFIRMING = "It waits for the matches to be confirmed."


class VersionFlags(NamedTuple):
    case: Case
    outcomes: Outcomes
    # False for an old version, last assessed on reference data or rules that have since changed.
    up_to_date: bool = True


def _assessed(case: Case, fund_return: FundReturn) -> Outcomes:
    return assess_fund(figures_of(fund_return), case.reference, case.rules).measures


def _stand_in(key: str) -> Figure:
    """A likely value, used only to find out which measures depend on the item."""
    kind = ITEMS[key].kind
    if kind.unit == "yes/no":
        return Figure("yes")
    low, high = kind.usual or kind.possible or (0, 0)
    return Figure(low + (high - low) / 3)


def _with_stand_ins(fund_return: FundReturn, slots: Collection[Slot]) -> FundReturn:
    return FundReturn(fund_return.figures | {slot: _stand_in(slot[0]) for slot in slots})


def _waiting_where_different(outcomes: Outcomes, others: Outcomes, reason: str) -> Outcomes:
    waiting = Outcome(Flag.NOT_ASSESSED, reason=reason)
    differing = [measure for measure in outcomes if outcomes[measure] != others[measure]]
    return outcomes | dict.fromkeys(differing, waiting)


def _worked_out_now(version: Submission) -> VersionFlags:
    errors = [finding for finding in version.findings if finding.severity == ERROR]
    doubted = {slot for error in errors for slot in figures_behind(error, version.fund_return)}
    doubted = {slot for slot in doubted if not version.fund_return.is_proposed(*slot)}
    case = replace(case_of(version), fund_return=version.fund_return.without(doubted))
    outcomes = _assessed(case, case.fund_return)
    if doubted:
        supposed = _assessed(case, _with_stand_ins(case.fund_return, doubted))
        outcomes = _waiting_where_different(outcomes, supposed, AWAITS_A_FIX)
    ranked = with_ranks(version.entry.round, {version.entry_id: outcomes})[version.entry_id]
    return VersionFlags(case, without_ranks(ranked))


def flags_of(version: Submission) -> VersionFlags:
    """Its stored assessment, if it has one, and otherwise worked out on the spot."""
    preview = previews(version.entry.round, [version]).get(version.pk)
    if preview:
        return VersionFlags(preview.case(version), preview.outcomes, preview.up_to_date)
    return _worked_out_now(version)


def awaiting_confirmation(flags: VersionFlags) -> Outcomes:
    """The outcomes, less any that the proposals would change once they were confirmed."""
    held = flags.case.fund_return
    if not held.proposed_rows:
        return flags.outcomes
    now = _assessed(flags.case, held)
    then = _assessed(flags.case, with_proposals_confirmed(held))
    waiting = Outcome(Flag.NOT_ASSESSED, reason=AWAITS_CONFIRMING)
    return flags.outcomes | {measure: waiting for measure in now if now[measure] != then[measure]}


def unlocked_by(version: Submission, answers: Collection[Slot]) -> list[str]:
    """The measures that would be assessed, and now are not, if these figures were given."""
    case = case_of(version)
    whole = with_proposals_confirmed(version.fund_return)
    unreadable = [slot for slot, figure in whole.figures.items() if figure.unreadable]
    whole = _with_stand_ins(whole, unreadable)
    now = _assessed(case, whole)
    then = _assessed(case, _with_stand_ins(whole, answers))
    return [
        measure
        for measure in now
        if now[measure].missing
        and not then[measure].missing
        and not case.rules.is_proposed(measure)
    ]
