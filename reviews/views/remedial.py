"""The pages for a round's remedial steps."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import PARTICIPANTS, Request, allow, done
from funds.lookup import find_round
from funds.models import Entry
from reviews import remedial
from reviews.forms.remedial import RecommendationForm, UpdateForm
from reviews.models import RemedialStep


@allow(*PARTICIPANTS)
def steps(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    form = RecommendationForm(
        Entry.objects.visible_to(request.user).filter(round=round),
        request.POST or None,
        request.GET.get("fund", ""),
    )
    if form.is_valid():
        remedial.recommend(request.user, **form.cleaned_data)
        done(request, "The step is drafted. It will be published in the round's next edition.")
        return redirect(request.path)
    listed = (
        RemedialStep.objects.visible_to(request.user)
        .filter(entry__round=round)
        .prefetch_related("updates")
    )
    return render(
        request, "reviews/remedial_steps.html", {"round": round, "form": form, "steps": listed}
    )


@allow(*PARTICIPANTS)
def step(request: Request, pk: int) -> HttpResponse:
    step = get_object_or_404(RemedialStep.objects.visible_to(request.user), pk=pk)
    if "discard" in request.POST:
        remedial.discard(request.user, step)
        done(request, "The draft is discarded.")
        return redirect("remedial-steps", step.entry.round.slug)
    form = UpdateForm(remedial.KINDS[request.user.role], request.POST or None)
    if form.is_valid():
        remedial.update(request.user, step, **form.cleaned_data)
        done(request, "It is recorded.")
        return redirect(step)
    context = {
        "round": step.entry.round,
        "step": step,
        "form": form,
        "updates": step.updates.select_related("by__organisation"),
    }
    return render(request, "reviews/remedial_step.html", context)
