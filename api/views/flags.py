"""Flags, their workings, and reviewers' decisions."""

import math
from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404
from django.shortcuts import get_object_or_404

from accounts.access import PARTICIPANTS, REVIEWER, NotNow
from api import shapes
from api.access import View, operation, page_of, valid
from api.views.returns import PARTIES, outcomes
from funds.lookup import find_round
from funds.models import Round
from measures.outcome import Flag
from metrics.engine.variation import Variation
from metrics.models import Result
from metrics.what_if import case_of, vary_fund
from metrics.workings.inputs import input_lines
from metrics.workings.limits import moves, reason_for, thresholds
from metrics.workings.steps import steps
from reviews import decisions
from reviews.progress import APPROVED, OPEN
from reviews.snapshot import FundRecord, Verdict
from reviews.viewing import Viewing
from submissions.lookup import find_version

_FILTERS = ("fund", "measure", "flag", "initial_flag", "state")


def _row(viewing: Viewing, fund: FundRecord, verdict: Verdict) -> dict[str, Any]:
    proposal, published = verdict.proposal, viewing.edition and viewing.edition.published
    return verdict.outcome.to_data() | {
        "id": verdict.id,
        "fund": fund.name,
        "measure": verdict.measure,
        "rank": fund.rank(verdict.measure),
        "initial_flag": verdict.outcome.flag,
        "flag": verdict.flag,
        "state": verdict.state or (APPROVED if published else OPEN),
        "needs_decision": bool(verdict.state),
        "reason": verdict.reason,
        "proposal": {"flag": proposal.flag, "reason": proposal.reason} if proposal else None,
    }


@operation("GET", PARTICIPANTS, shapes.FlagRow(many=True), query=["edition", *_FILTERS])
def list_flags(request: Any, slug: str) -> Any:
    """Signed returns' results, as the round's tables show them to you."""
    viewing = Viewing.asked_for(request, slug)
    wanted = {name: request.GET[name] for name in _FILTERS if request.GET.get(name)}
    fund = wanted.pop("fund", None)
    funds = (f for f in viewing.snapshot().funds if fund in (None, f.name, f.slug))
    rows = (_row(viewing, f, v) for f in funds for v in f.verdicts.values())
    return page_of(request, [row for row in rows if all(row[k] == v for k, v in wanted.items())])


def _seen(request: Any, pk: int) -> tuple[Result, Viewing]:
    rounds = Round.objects.visible_to(request.user)
    result = get_object_or_404(Result, pk=pk, entry__round__in=rounds)
    viewing = Viewing.asked_for(request, result.entry.round.slug, result.entry.fund.slug)
    return result, viewing


@operation("GET", PARTICIPANTS, shapes.Workings, query=["edition"])
def get_flag(request: Any, pk: int) -> Any:
    """One flag with its workings and headroom."""
    result, viewing = _seen(request, pk)
    (snapshot, fund), measure = viewing.fund(result.entry.fund.slug), result.measure
    if (verdict := fund.verdicts.get(measure)) is None or verdict.id != pk:
        raise Http404
    rules, detail = snapshot.rules, viewing.details([fund]).get(fund.entry_id)
    applies = detail and verdict.outcome.flag != Flag.NOT_APPLICABLE
    case = detail.case(fund.name, rules) if detail and applies else None
    lines = input_lines(measure, case) if case else []
    return _row(viewing, fund, verdict) | {
        "why": reason_for(measure, verdict.outcome, rules, fund.on_pay),
        "steps": [
            step._asdict() for step in (steps(measure, case, verdict.outcome) if case else [])
        ],
        "inputs": [
            line._asdict() | {"origins": [o._asdict() for o in line.origins]} for line in lines
        ],
        "thresholds": [limit._asdict() for limit in thresholds(measure, rules, fund.on_pay)],
        "headroom": [move._asdict() for move in (moves(measure, case) if case else [])],
        "decisions": result.decisions.count() if request.user.is_reviewer else None,
    }


def deciding(action: str, words: str) -> View:
    shape = shapes.NewProposal if action == "propose" else shapes.Decision

    def decide(request: Any, pk: int) -> Any:
        result, _ = _seen(request, pk)
        decisions.decide(request.user, result, action, **valid(shape, request))
        return get_flag(request, pk)

    decide.__name__, decide.__doc__ = f"{action}_flag", words
    return operation("POST", [REVIEWER], shapes.Workings, shape)(decide)


DECISIONS = {
    action: deciding(action, words)
    for action, words in {
        "propose": "Proposes a flag, with a reason, for a second reviewer.",
        "approve": "Approves another reviewer's proposal, or an unchanged green.",
        "reject": "Rejects another reviewer's proposal, with a reason.",
        "withdraw": "Withdraws your own proposal.",
    }.items()
}


@operation("POST", [REVIEWER], shapes.Count, shapes.Greens)
def approve_greens(request: Any, slug: str) -> Any:
    """Approves these unchanged greens. If any result has changed, none is approved."""
    round = find_round(request.user, slug)
    return {
        "count": decisions.approve_greens(request.user, round, valid(shapes.Greens, request)["ids"])
    }


@operation("POST", PARTIES, shapes.Shifts, shapes.Change)
def what_if(request: Any, pk: int) -> Any:
    """A version's flags before and after these changes, without ranks. Nothing is saved."""
    if (version := find_version(request.user, pk)).has_errors:
        raise NotNow("The version has errors, so it has no flags.")
    case, change = case_of(version), valid(shapes.Change, request)
    fund = case.position
    share = 100 * (fund.return_seeking_share.value or 0) + change["return_seeking_share"]
    if not all(map(math.isfinite, change.values())) or not -1e-9 <= share <= 100 + 1e-9:
        raise ValidationError("The return-seeking share must stay between 0 and 100%.")
    if fund.assets.value is not None and fund.assets.value + change["assets"] < 1:
        raise ValidationError({"assets": "Assets must stay at £1m or more."})
    shifts = vary_fund(case, Variation(**change))
    return {
        "before": outcomes({s.measure: s.before for s in shifts if s.before}),
        "after": outcomes({s.measure: s.after for s in shifts if s.after}),
    }
