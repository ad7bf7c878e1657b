"""The page on which a reviewer decides all of one fund's flags."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import REVIEWER, NotNow, Request, allow, done
from accounts.models import User
from funds.lookup import find_entry
from funds.models import Entry
from reviews import fund_decisions
from reviews.adjustments.listing import bearing_on, in_force
from reviews.flag_tables import SEVERITY
from reviews.forms.fund_decision import FundDecisionForm, SendBackForm
from reviews.fund_verdict import flag_counts, summary_of
from reviews.history import last_round
from reviews.key_figures import key_figures, rates_then_and_now
from reviews.lapses import lapse_of
from reviews.live import live, live_details
from reviews.models import Decision, RemedialStep
from reviews.progress import OPEN
from reviews.queue import QueueItem, place_in_queue
from reviews.snapshot import FundRecord, Verdict
from reviews.viewing import Viewing
from reviews.views.queue import queue_as_filtered

Action = Decision.Action
_ANSWERED = {
    Action.APPROVE: "You approved the flags of {}.",
    Action.REJECT: "You sent the flags of {} back to the first reviewer.",
    Action.WITHDRAW: "You withdrew your proposal for {}.",
}


class _Sorted:
    """A fund's flags, by what this reviewer can do with each."""

    def __init__(self, user: User, fund: FundRecord) -> None:
        verdicts = sorted(fund.verdicts.values(), key=lambda each: SEVERITY[each.outcome.flag])
        unopened = QueueItem(fund, [each for each in verdicts if each.state == OPEN], None)
        self.to_decide = unopened.attention
        self.clear_greens = unopened.greens
        self.own_proposals: list[Verdict] = []
        self.to_answer: list[Verdict] = []
        for verdict in verdicts:
            if verdict.proposal and verdict.proposal.by_id == user.pk:
                self.own_proposals.append(verdict)
            elif verdict.proposal:
                self.to_answer.append(verdict)
        self.approved = [each for each in verdicts if each.is_approved]

    @property
    def reasons_to_answer(self) -> dict[str, list[str]]:
        """The measures that each reason was given for."""
        reasons: dict[str, list[str]] = {}
        for verdict in self.to_answer:
            assert verdict.proposal
            reasons.setdefault(verdict.proposal.reason, []).append(verdict.measure)
        return reasons


def _act(
    request: Request, entry: Entry, flags: _Sorted, form: FundDecisionForm, send_back: SendBackForm
) -> bool:
    """Whether the reviewer's press was recorded. If not, a form has the errors."""
    action, seen = request.POST.get("action", ""), request.POST.get("seen", "")
    if seen != fund_decisions.stamp(entry):
        raise NotNow(fund_decisions.STALE)
    if action == Action.PROPOSE:
        if not form.is_valid():
            return False
        fund_decisions.propose(
            request.user, entry, form.proposals(), form.greens_to_approve(), seen
        )
        done(request, f"Your decisions on {entry} are recorded.")
        return True
    if action not in _ANSWERED or (action == Action.REJECT and not send_back.is_valid()):
        return False
    verdicts = flags.own_proposals if action == Action.WITHDRAW else flags.to_answer
    reason = send_back.cleaned_data["reason"] if action == Action.REJECT else ""
    measures = [verdict.measure for verdict in verdicts]
    fund_decisions.answer(request.user, entry, action, measures, reason, seen)
    done(request, _ANSWERED[Action(action)].format(entry))
    return True


def _rejections(flags: _Sorted) -> list[Decision]:
    """The second reviewer's last word on each flag that has come back, without repeats."""
    decisions = Decision.objects.filter(result__in=[verdict.id for verdict in flags.to_decide])
    last = {decision.result_id: decision for decision in decisions.select_related("by")}
    rejections = [each for each in last.values() if each.action == Action.REJECT]
    return list({each.reason: each for each in rejections}.values())


def _background(request: Request, entry: Entry, fund: FundRecord) -> dict[str, Any]:
    """What a reviewer weighs beside the flags themselves."""
    round = entry.round
    detail = live_details(round, [entry.pk]).get(entry.pk)
    last = last_round(round)
    earlier = last.funds.get(fund.slug) if last else None
    steps = RemedialStep.objects.visible_to(request.user).filter(entry__fund=entry.fund_id)
    is_listed = any(verdict.is_listed for verdict in fund.verdicts.values())
    lapsed = [each.id for each in fund.verdicts.values() if each.lapsed]
    return {
        "detail": detail,
        "key_figures": key_figures(detail.fund_return, round.rules.previous_year) if detail else [],
        "rates": rates_then_and_now(detail.fund_return) if detail and is_listed else [],
        "queries": entry.queries.filter(closed=False).prefetch_related("messages__by"),
        "notes": entry.notes.select_related("by"),
        "adjustments": bearing_on(in_force(round), entry.pk),
        "lapses": [lapse_of(result) for result in entry.results.filter(pk__in=lapsed)],
        "last": last,
        "earlier": earlier,
        "earlier_counts": flag_counts(earlier) if earlier else [],
        "earlier_steps": steps.exclude(entry=entry).filter(is_draft=False),
        "own_steps": steps.filter(entry=entry),
    }


@allow(REVIEWER)
def decide_fund(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    round = entry.round
    if round.is_published and request.method != "POST":
        return redirect(entry)
    snapshot = live(round, round.entries.all(), for_gad=True)
    record = snapshot.fund_with_slug(fund)
    if record is None:
        raise Http404
    flags = _Sorted(request.user, record)
    action = request.POST.get("action")
    proposed = request.POST if action == Action.PROPOSE else None
    form = FundDecisionForm(flags.to_decide, flags.clear_greens, proposed)
    send_back = SendBackForm(request.POST if action == Action.REJECT else None, auto_id="back_%s")
    if request.method == "POST" and _act(request, entry, flags, form, send_back):
        stays = action == Action.WITHDRAW or (action != Action.PROPOSE and flags.to_decide)
        return redirect(request.path if stays else f"{round.url('next-fund')}?after={fund}")

    items = queue_as_filtered(request, round, snapshot)
    context = Viewing(request.user, round, None).context() | {
        "entry": entry,
        "fund": record,
        "snapshot": snapshot,
        "flags": flags,
        "summary": summary_of(record),
        "form": send_back if action == Action.REJECT else form,
        "decision_form": form,
        "send_back": send_back,
        "rejections": _rejections(flags),
        "seen": fund_decisions.stamp(entry),
        "to_review": len(snapshot.with_results()),
        "reviewed": len([each for each in snapshot.with_results() if each.is_decided]),
        "place": place_in_queue(request.user, items, record),
    }
    return render(
        request, "reviews/decide_fund.html", context | _background(request, entry, record)
    )
