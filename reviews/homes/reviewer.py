"""A reviewer's home: what is waiting, progress by firm, and the funds of most concern."""

from typing import Any, NamedTuple

from funds.models import Round
from measures.outcome import Flag
from reviews import publication
from reviews.checklists import Line, opening_checklist, publishing_checklist
from reviews.fund_verdict import why_flagged
from reviews.homes.flag_strips import reviewed_measures, strip, strip_heading
from reviews.homes.tasks import reviewer_tasks
from reviews.key_figures import KeyFigure
from reviews.snapshot import OF_CONCERN, FundRecord, worst_first
from reviews.table_rows import fund_link
from reviews.tracker import STAGES, Progress, by_firm, track
from reviews.viewing import Viewing

_MOST_CONCERNS = 8


class Concern(NamedTuple):
    fund: FundRecord
    link: str
    strip: str
    why: str


def _transitions_from(round: Round) -> dict[str, publication.Transition]:
    """The moves to offer in the round's present state, by action."""
    return {
        action: transition
        for action, transition in publication.TRANSITIONS.items()
        if round.state in transition.sources
    }


def _checklist_for(round: Round) -> list[Line]:
    if round.is_published:
        return []
    return opening_checklist(round) if round.is_open else publishing_checklist(round)


def _next_step(round: Round, checklist: list[Line]) -> Line | None:
    """What should come before the round's next move. It is the page's main button."""
    undone = [line for line in checklist if not line.is_done]
    if round.is_open:
        undone = [line for line in undone if not line.is_for_firms]
    else:
        undone = [line for line in undone if line.holds_up]
    return next(iter(undone), None)


def _key_figures(funds: list[Progress]) -> list[KeyFigure]:
    assessed = [progress.fund for progress in funds if progress.fund.verdicts]
    worst = [fund.worst_flag for fund in assessed]
    signed = len([progress for progress in funds if progress.signed])
    decided = len([fund for fund in assessed if fund.is_decided])
    undecided = sum(progress.undecided for progress in funds)
    return [
        KeyFigure("Returns signed", str(signed), f"of {len(funds)}", ""),
        KeyFigure("Funds fully decided", str(decided), f"of {len(assessed)}", ""),
        KeyFigure("Flags to decide", f"{undecided:,}", "", ""),
        KeyFigure("Funds with a red flag", str(worst.count(Flag.RED)), "", ""),
        KeyFigure("Funds with amber at worst", str(worst.count(Flag.AMBER)), "", ""),
    ]


def _concern(fund: FundRecord, viewing: Viewing) -> Concern:
    flags = {key: verdict.flag for key, verdict in fund.verdicts.items()}
    address = viewing.fund_address(fund, "" if fund.is_decided else "decide/")
    flag_strip = strip(flags, reviewed_measures(viewing.round.rules))
    return Concern(fund, fund_link(fund, address), flag_strip, why_flagged(fund, most=1))


def reviewer_home(viewing: Viewing) -> dict[str, Any]:
    user, round = viewing.user, viewing.round
    funds = track(user, round)
    flagged = [progress.fund for progress in funds if progress.fund.worst_flag in OF_CONCERN]
    checklist = _checklist_for(round)
    next_step = _next_step(round, checklist)
    transitions = _transitions_from(round)
    return viewing.context() | {
        "tasks": reviewer_tasks(user, round, funds),
        "key_figures": _key_figures(funds),
        "unsigned_count": len([progress for progress in funds if not progress.signed]),
        "undecided_funds": len([progress for progress in funds if progress.undecided]),
        "checklist": checklist,
        "next_step": next_step,
        "transitions": transitions,
        "main_action": None if next_step or round.is_published else next(iter(transitions), None),
        "stages": STAGES,
        "firms": by_firm(funds),
        "flagged_count": len(flagged),
        "concerns": [
            _concern(fund, viewing) for fund in sorted(flagged, key=worst_first)[:_MOST_CONCERNS]
        ],
        "strip_heading": strip_heading(reviewed_measures(round.rules)),
    }
