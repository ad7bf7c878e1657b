"""A fund's flags, how each was reached, and what would change it."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import ACTUARY, PARTICIPANTS, REVIEWER, NotNow, Request, allow, done
from core.responses import attachment
from funds.lookup import find_entry, whole_number
from measures.outcome import Flag, Outcome
from measures.register import MEASURES
from metrics.case import Case
from metrics.engine.variation import Variation
from metrics.models import Result
from metrics.provisional import AWAITS_A_FIX, flags_of
from metrics.what_if import case_of, vary_fund
from metrics.workings.inputs import input_lines
from metrics.workings.limits import moves, parameters, reason_for, thresholds
from metrics.workings.remedies import effect_of_earlier_rate
from metrics.workings.restatement import restatement_steps
from metrics.workings.steps import steps
from metrics.workings.workbook import write_workings
from metrics.yardstick import Yardstick, yardstick_for
from reviews import decisions
from reviews.adjustments.listing import bearing_on
from reviews.forms.review import DecisionForm
from reviews.forms.what_if import VariationForm
from reviews.fund_verdict import reasons_by_measure, summary_of
from reviews.key_figures import key_figures
from reviews.lapses import lapse_of, lapsed_proposal
from reviews.measure_rows import MeasureRows
from reviews.models import Assignment
from reviews.queue import can_act
from reviews.remedial import recommended_in
from reviews.viewing import Viewing
from submissions.lookup import find_version


def _fund_context(viewing: Viewing, slug: str) -> dict[str, Any]:
    snapshot, fund = viewing.fund(slug)
    detail = viewing.details([fund]).get(fund.entry_id)
    return viewing.context() | {
        "snapshot": snapshot,
        "fund": fund,
        "entry": viewing.entries.filter(pk=fund.entry_id).first(),
        "detail": detail,
        "case": detail.case(fund.name, snapshot.rules) if detail else None,
        "earlier": viewing.last_round.funds.get(slug) if viewing.last_round else None,
        "reviewing": viewing.user.is_reviewer and viewing.edition is None,
    }


def _rows_of(viewing: Viewing, context: dict[str, Any]) -> MeasureRows:
    return MeasureRows(
        context["fund"],
        viewing.whole_round.snapshot,
        viewing.sees_every_fund,
        context["case"],
        context["earlier"],
    )


def _explained(viewing: Viewing, context: dict[str, Any]) -> dict[str, Any]:
    """The parts of the page that take time to work out, and change only with the results."""
    rows = _rows_of(viewing, context)

    def work_out() -> dict[str, Any]:
        insight = effect_of_earlier_rate(rows.case) if rows.case else None
        return {"aims": rows.by_aim(), "insight": insight}

    key = ("fund page", rows.fund.entry_id, rows.shows_others, rows.case is None)
    return viewing.remember(key, work_out)


@allow(*PARTICIPANTS)
def fund_page(request: Request, slug: str, fund: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug, fund)
    context = _fund_context(viewing, fund)
    record, entry, detail = context["fund"], context["entry"], context["detail"]
    recommended = recommended_in(viewing.round, viewing.edition, request.user)
    context |= _explained(viewing, context) | {
        "summary": summary_of(record),
        "undecided": [verdict for verdict in record.verdicts.values() if verdict.undecided],
        "reasons": reasons_by_measure(record),
        "adjustments": bearing_on(viewing.adjustments(), record.entry_id),
        "recommended": [step for step in recommended if step.entry_id == record.entry_id],
    }
    if detail:
        previous_year = context["snapshot"].rules.previous_year
        context["key_figures"] = key_figures(detail.fund_return, previous_year)
    if entry and not viewing.edition:
        context |= {
            "latest": entry.submissions.defer("part_data").first(),
            "signed": entry.submissions.in_force().defer("part_data").first(),
            "query": entry.queries.filter(
                closed=False, awaiting_gad=request.user.is_reviewer
            ).first(),
            "assignment": Assignment.objects.filter(entry=entry).first(),
        }
    return render(request, "reviews/fund.html", context)


def _workings(measure: str, case: Case, outcome: Outcome) -> dict[str, Any]:
    workings: dict[str, Any] = {
        "steps": [],
        "restatement": [],
        "inputs": [],
        "parameters": [],
        "moves": moves(measure, case),
        "thresholds": thresholds(measure, case.rules, case.position.on_pay),
    }
    workings["moves_reach_green"] = any(move.flag is Flag.GREEN for move in workings["moves"])
    if outcome.flag != Flag.NOT_APPLICABLE:
        workings["steps"] = steps(measure, case, outcome)
        workings["restatement"] = restatement_steps(MEASURES[measure], case)
        workings["inputs"] = input_lines(measure, case)
        workings["parameters"] = parameters(measure, case)
    return workings


def _described(yardstick: Yardstick, outcome: Outcome, printed: bool = False) -> dict[str, Any]:
    key = yardstick.measure.key
    return {
        "measure": key,
        "yardstick": yardstick,
        "outcome": outcome,
        "rules": yardstick.rules,
        "shown": yardstick.show(outcome, printed),
        "why": reason_for(yardstick, outcome, printed),
        "method": yardstick.rules.sources[yardstick.measure.parameter_key("use")],
        "is_proposed": yardstick.rules.is_proposed(key),
    }


def _measure_page(
    request: Request, viewing: Viewing, fund: str, measure: str, form: DecisionForm | None = None
) -> HttpResponse:
    context = _fund_context(viewing, fund)
    rules = context["snapshot"].rules
    verdict = context["fund"].verdicts.get(measure)
    if verdict is None:
        raise Http404
    context |= _described(verdict.yardstick, verdict.outcome, verdict.printed)
    context |= {"verdict": verdict, "row": _rows_of(viewing, context).row(verdict)}
    if context["case"]:
        context |= _workings(measure, context["case"], verdict.outcome)
    else:
        context["thresholds"] = thresholds(measure, rules, context["fund"].on_pay)
    if context["reviewing"]:
        result = Result.objects.get(pk=verdict.id)
        context |= {
            "form": form or DecisionForm(verdict.outcome.flag),
            "decisions": list(result.decisions.select_related("by")),
            "lapse": lapse_of(result) if verdict.lapsed else None,
            "lapsed_proposal": lapsed_proposal(result),
            "can_act": can_act(request.user, verdict),
        }
    return render(request, "reviews/measure.html", context)


@allow(*PARTICIPANTS)
def measure_page(request: Request, slug: str, fund: str, measure: str) -> HttpResponse:
    return _measure_page(request, Viewing.asked_for(request, slug, fund), fund, measure)


@allow(REVIEWER)
@require_POST
def decide(request: Request, pk: int) -> HttpResponse:
    result = get_object_or_404(Result, pk=pk)
    entry = result.entry
    form = DecisionForm(result.flag, request.POST)
    if form.is_valid():
        action = request.POST.get("action", "")
        seen = whole_number(request.POST.get("seen"))
        try:
            decision = decisions.decide(request.user, result, action, seen, **form.cleaned_data)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            done(
                request,
                f"{decision.get_action_display()} {decision.flag.replace('_', ' ')} for "
                f"{MEASURES[result.measure].name}.",
            )
            return redirect(entry)
    return _measure_page(
        request, Viewing.of(request.user, entry.round), entry.fund.slug, result.measure, form
    )


@allow(ACTUARY, REVIEWER)
def version_measure(request: Request, pk: int, measure: str) -> HttpResponse:
    """The workings before a version is signed."""
    version = find_version(request.user, pk)
    entry = version.entry
    case, outcomes, _ = flags_of(version)
    if measure not in outcomes or outcomes[measure].reason == AWAITS_A_FIX:
        raise Http404
    outcome = outcomes[measure]
    context = {"round": entry.round, "entry": entry, "version": version, "case": case}
    context |= _described(yardstick_for(case.rules, measure, case.position.on_pay), outcome)
    return render(request, "reviews/measure.html", context | _workings(measure, case, outcome))


@allow(ACTUARY, REVIEWER)
def what_if(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    version = entry.submissions.filter(has_errors=False).first()
    context: dict[str, Any] = {"round": entry.round, "entry": entry, "version": version}
    if version:
        case = case_of(version)
        form = VariationForm(case.position, request.POST)
        context["form"] = form
        shifts = vary_fund(case, form.variation() if form.is_valid() else Variation())
        context["shifts"] = shifts
        context["moved"] = sum(shift.flag_moves for shift in shifts)
    return render(request, "reviews/what_if.html", context)


@allow(*PARTICIPANTS)
def workings_workbook(request: Request, slug: str, fund: str | None = None) -> HttpResponseBase:
    viewing = Viewing.asked_for(request, slug, fund)
    if fund:
        snapshot, _ = viewing.fund(fund)
    else:
        snapshot = viewing.snapshot()
    details = viewing.details(snapshot.funds)
    cases = [
        details[record.entry_id].case(record.name, snapshot.rules)
        for record in snapshot.funds
        if record.entry_id in details
    ]
    if not cases:
        raise NotNow("There is no signed return here for you to see the workings of.")
    return attachment(
        write_workings(cases, snapshot.rules, snapshot.notice),
        f"{slug}-{fund or 'all'}-workings.xlsx",
    )
