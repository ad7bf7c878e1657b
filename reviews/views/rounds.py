"""A round's overview, and running it from opening to publication."""

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import PARTICIPANTS, REVIEWER, Request, allow, done
from funds import rounds
from funds.lookup import find_round, whole_number
from reviews import publication
from reviews.cautions import carried_over, cautions
from reviews.forms.review import CommentaryForm, ReasonForm
from reviews.forms.rounds import OpeningForm, SettingsForm
from reviews.models import Edition
from reviews.tracker import SENT_BACK, STAGES, by_firm, track
from submissions.services.uploads import fileable


@allow(*PARTICIPANTS)
def overview(request: Request, slug: str) -> HttpResponse:
    user = request.user
    round = find_round(user, slug)
    funds = [] if round.from_report else track(user, round)
    context = {
        "round": round,
        "editions": Edition.objects.visible_to(user).filter(round=round),
        "funds": funds,
        "caution": carried_over(round) if user.is_reviewer and not round.is_published else "",
        "stages": STAGES,
        "firms": by_firm(funds),
        "can_file": fileable(user, round).exists(),
        "to_sign": sum(bool(p.unsigned and not p.unsigned.has_errors) for p in funds),
        "undecided": sum(progress.undecided for progress in funds),
        "transitions": {
            a: t
            for a, t in publication.TRANSITIONS.items()
            if round.state in t.sources and not round.from_report
        },
    }
    return render(request, "reviews/overview.html", context)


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


@allow(REVIEWER)
def transition(request: Request, slug: str, action: str) -> HttpResponse:
    round = find_round(request.user, slug)
    if (transition := publication.TRANSITIONS.get(action)) is None:
        raise Http404
    form = (
        ReasonForm(request.POST if request.method == "POST" else None)
        if transition.needs_reason
        else None
    )
    if request.method == "POST" and (form is None or form.is_valid()):
        reason = form.cleaned_data["reason"] if form else ""
        publication.move(request.user, round, action, reason, request.POST.get("seen"))
        done(request, f"Done: {transition.label.lower()}.")
        return redirect(round)
    funds = track(request.user, round)
    context = {
        "round": round,
        "transition": transition,
        "form": form,
        "obstacle": transition.obstacle(round)
        if round.state in transition.sources
        else "The round's state does not allow this.",
        "seen": publication.stamp(round) if action in publication.ISSUING else "",
        "cautions": [*cautions(round, action == "publish")]
        if action in publication.ISSUING
        else [],
        "unfiled": [p.fund.name for p in funds if not p.signed and action != "reopen"],
        "sent_back": [p.fund.name for p in funds if p.stage == SENT_BACK],
    }
    return render(request, "reviews/transition.html", context)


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
