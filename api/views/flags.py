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
from metrics.case import Case
from metrics.engine.variation import Variation
from metrics.models import Result
from metrics.what_if import case_of, vary_fund
from metrics.workings.inputs import input_lines
from metrics.workings.limits import moves, thresholds
from metrics.workings.steps import steps
from reviews import decisions
from reviews.progress import APPROVED, OPEN
from reviews.snapshot import FundRecord, Verdict
from reviews.viewing import Viewing
from submissions.lookup import find_version

_FILTERS = ("fund", "measure", "flag", "initial_flag", "state")


def _last_round(viewing: Viewing, fund: FundRecord, measure: str) -> dict[str, Any] | None:
    last = viewing.last_round
    was = last.verdict(fund.slug, measure) if last else None
    if last is None or was is None:
        return None
    return {"year": last.year, "value": was.outcome.value, "flag": was.flag}


def flag_row(viewing: Viewing, fund: FundRecord, verdict: Verdict) -> dict[str, Any]:
    published = viewing.edition and viewing.edition.published
    default_state = APPROVED if published else OPEN
    proposal = None
    if verdict.proposal:
        proposal = {"flag": verdict.proposal.flag, "reason": verdict.proposal.reason}
    return verdict.outcome.to_data() | {
        "last_round": _last_round(viewing, fund, verdict.measure),
        "id": verdict.id,
        "fund": fund.name,
        "measure": verdict.measure,
        "unit": verdict.yardstick.unit,
        "rank": fund.rank(verdict.measure),
        "initial_flag": verdict.outcome.flag,
        "flag": verdict.flag,
        "state": verdict.state or default_state,
        "needs_decision": bool(verdict.state),
        "reason": verdict.reason,
        "proposal": proposal,
    }


@operation("GET", PARTICIPANTS, shapes.FlagRow(many=True), query=["edition", *_FILTERS])
def list_flags(request: Any, slug: str) -> Any:
    """Lists signed returns' results, as the round's tables show them to you."""
    viewing = Viewing.asked_for(request, slug)
    wanted = {name: request.GET[name] for name in _FILTERS if request.GET.get(name)}
    wanted_fund = wanted.pop("fund", None)
    rows = []
    for fund in viewing.snapshot().funds:
        if wanted_fund not in (None, fund.name, fund.slug):
            continue
        for verdict in fund.verdicts.values():
            row = flag_row(viewing, fund, verdict)
            if all(row[name] == value for name, value in wanted.items()):
                rows.append(row)
    return page_of(request, rows)


def _find_result(request: Any, pk: int) -> tuple[Result, Viewing]:
    rounds = Round.objects.visible_to(request.user)
    result = get_object_or_404(Result, pk=pk, entry__round__in=rounds)
    viewing = Viewing.asked_for(request, result.entry.round.slug, result.entry.fund.slug)
    return result, viewing


@operation("GET", PARTICIPANTS, shapes.Workings, query=["edition"])
def get_flag(request: Any, pk: int) -> Any:
    """Gives one flag with its workings and headroom."""
    result, viewing = _find_result(request, pk)
    snapshot, fund = viewing.fund(result.entry.fund.slug)
    measure = result.measure
    verdict = fund.verdicts.get(measure)
    if verdict is None or verdict.id != pk:
        raise Http404
    rules = snapshot.rules
    answer = flag_row(viewing, fund, verdict) | {
        "why": verdict.why,
        "steps": [],
        "inputs": [],
        "thresholds": [limit._asdict() for limit in thresholds(measure, rules, fund.on_pay)],
        "headroom": [],
        "decisions": result.decisions.count() if request.user.is_reviewer else None,
    }
    detail = viewing.details([fund]).get(fund.entry_id)
    if detail and verdict.outcome.flag != Flag.NOT_APPLICABLE:
        answer |= _workings(verdict, detail.case(fund.name, rules))
    return answer


def _workings(verdict: Verdict, case: Case) -> dict[str, Any]:
    """The parts of a flag's workings that need the fund's return."""
    measure = verdict.measure
    return {
        "steps": [step._asdict() for step in steps(measure, case, verdict.outcome)],
        "inputs": [
            line._asdict() | {"origins": [origin._asdict() for origin in line.origins]}
            for line in input_lines(measure, case)
        ],
        "headroom": [move._asdict() for move in moves(measure, case)],
    }


def deciding(action: str, words: str) -> View:
    shape = shapes.NewProposal if action == "propose" else shapes.Decision

    def decide(request: Any, pk: int) -> Any:
        result, _ = _find_result(request, pk)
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
    ids = valid(shapes.Greens, request)["ids"]
    return {"count": decisions.approve_greens(request.user, round, ids)}


@operation("POST", PARTIES, shapes.Shifts, shapes.Change)
def what_if(request: Any, pk: int) -> Any:
    """Gives a version's flags before and after these changes, unranked. Nothing is saved."""
    version = find_version(request.user, pk)
    if version.has_errors:
        raise NotNow("The version has errors, so it has no flags.")
    case = case_of(version)
    change = valid(shapes.Change, request)
    fund = case.position
    share = 100 * (fund.return_seeking_share.value or 0) + change["return_seeking_share"]
    if not all(map(math.isfinite, change.values())) or not -1e-9 <= share <= 100 + 1e-9:
        raise ValidationError("The return-seeking share must stay between 0 and 100%.")
    if fund.assets.value is not None and fund.assets.value + change["assets"] < 1:
        raise ValidationError({"assets": "Assets must stay at £1m or more."})
    shifts = vary_fund(case, Variation(**change))
    return {
        "before": outcomes({shift.measure: shift.before for shift in shifts if shift.before}),
        "after": outcomes({shift.measure: shift.after for shift in shifts if shift.after}),
    }
