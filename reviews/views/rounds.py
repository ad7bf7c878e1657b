"""Running a round, from opening it to publishing it."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import REVIEWER, Request, allow, done
from accounts.models import User
from funds import rounds
from funds.lookup import find_round, whole_number
from funds.models import Round
from reviews import publication
from reviews.checklists import publishing_checklist, since_the_draft
from reviews.forms.review import CommentaryForm, ReasonForm
from reviews.forms.rounds import OpeningForm, SettingsForm
from reviews.fund_verdict import concern_counts
from reviews.tracker import SENT_BACK, by_firm, track


@allow(REVIEWER)
def progress(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    firms = [
        (firm, [(each, concern_counts(each.fund)) for each in firm.funds])
        for firm in by_firm(track(request.user, round))
    ]
    return render(request, "reviews/progress.html", {"round": round, "firms": firms})


@allow(REVIEWER)
def open_round(request: Request) -> HttpResponse:
    form = OpeningForm(request.POST or None)
    if form.is_valid():
        data = form.cleaned_data
        round = rounds.open_round(
            request.user,
            form.starts[data["start"]],
            data["name"],
            data["valuation_date"],
            data["deadline"],
        )
        done(request, f"{round} is open. Check its rule book and reference data, which are copies.")
        return redirect(round)
    return render(
        request,
        "form_page.html",
        {"title": "Open a round", "form": form, "button": "Open the round"},
    )


@allow(REVIEWER)
def settings(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    form = SettingsForm(round, request.POST or None)
    seen = request.POST.get("seen", rounds.settings_stamp(round))
    if form.is_valid():
        rounds.change_settings(request.user, round, seen=seen, **form.cleaned_data)
        done(request, "The round's settings are saved.")
        return redirect(round)
    return render(
        request,
        "form_page.html",
        {
            "round": round,
            "title": "Name, deadline and funds",
            "form": form,
            "button": "Save",
            "seen": seen,
        },
    )


def _before_moving(user: User, round: Round, action: str) -> dict[str, Any]:
    """What the reviewer is told before confirming a move, and the stamp of what they saw."""
    transition = publication.TRANSITIONS[action]
    funds = track(user, round)
    context: dict[str, Any] = {
        "obstacle": "The round's state does not allow this.",
        "seen": "",
        "checklist": [],
        "unfiled": [],
        "sent_back": [progress.fund.name for progress in funds if progress.stage == SENT_BACK],
    }
    if round.state in transition.sources:
        context["obstacle"] = transition.obstacle(round)
    if action in publication.ISSUING:
        context["seen"] = publication.stamp(round)
        context["checklist"] = [*publishing_checklist(round), *since_the_draft(round)]
    if action != "reopen":
        context["unfiled"] = [progress.fund.name for progress in funds if not progress.signed]
    return context


def _what_was_done(round: Round, action: str) -> str:
    latest = round.editions.defer("results", "details").first()
    return {
        "close": "Intake is closed.",
        "reopen": "Intake is open again.",
        "release": f"{latest} is released to the department.",
        "publish": f"{latest} is published.",
        "correct": "The round is open for correction. The published edition stays as it is.",
    }[action]


@allow(REVIEWER)
def transition(request: Request, slug: str, action: str) -> HttpResponse:
    round = find_round(request.user, slug)
    transition = publication.TRANSITIONS.get(action)
    if transition is None:
        raise Http404
    posted = request.method == "POST"
    form = None
    if transition.needs_reason:
        form = ReasonForm(request.POST if posted else None)
    if posted and (form is None or form.is_valid()):
        reason = form.cleaned_data["reason"] if form else ""
        publication.move(request.user, round, action, reason, request.POST.get("seen"))
        done(request, _what_was_done(round, action))
        return redirect(round)
    context = {"round": round, "transition": transition, "form": form}
    return render(
        request, "reviews/transition.html", context | _before_moving(request.user, round, action)
    )


@allow(REVIEWER)
def commentary(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    form = CommentaryForm(request.POST or None, initial=publication.commentary_of(round))
    if form.is_valid():
        publication.write_commentary(
            request.user, round, seen=whole_number(request.POST.get("seen")), **form.cleaned_data
        )
        done(request, "The commentary is saved.")
        return redirect(round)
    context = {
        "round": round,
        "title": "The report's commentary",
        "form": form,
        "button": "Save",
        "seen": request.POST.get("seen", round.commentaries.count()),
    }
    return render(request, "form_page.html", context)
