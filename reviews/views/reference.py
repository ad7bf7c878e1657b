"""The pages for the funds' reference data and firms."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import REVIEWER, NotNow, Request, allow, done
from funds import rounds
from funds.lookup import find_entry, find_round, whole_number
from funds.models import Entry
from reviews.forms.reference import ReferenceForm, firms
from reviews.presenters import reference_status


@allow(REVIEWER)
def reference(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    entries = Entry.objects.visible_to(request.user).filter(round=round)
    if request.method == "POST":
        firm = firms().filter(pk=whole_number(request.POST.get("firm"))).first()
        if request.POST.get("which") == "ticked":
            chosen = [whole_number(text) for text in request.POST.getlist("entry")]
        else:
            chosen = [entry.pk for entry in entries.filter(firm=None)]
        if not firm or not chosen:
            raise NotNow("Choose a firm, and at least one fund for it.")
        count = rounds.assign_firm(request.user, round, chosen, firm)
        done(request, f"Funds given to {firm}: {count}.")
        return redirect(request.path)
    context = {
        "round": round,
        "rows": [(entry, reference_status(entry)) for entry in entries],
        "firms": firms(),
        "firmless": entries.filter(firm=None).count(),
    }
    return render(request, "reviews/reference.html", context)


@allow(REVIEWER)
def fund_reference(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    form = ReferenceForm(entry, request.POST or None)
    seen = request.POST.get("seen", entry.stamp)
    if form.is_valid():
        changes = rounds.change_reference(
            request.user, entry, form.values(), form.cleaned_data["source"], seen
        )
        if changes:
            done(request, f"Saved. {'; '.join(map(str, changes))}.")
        else:
            done(request, "Nothing was changed.")
        return redirect(entry)
    context = {
        "round": entry.round,
        "entry": entry,
        "title": "Reference data",
        "form": form,
        "button": "Save",
        "seen": seen,
    }
    return render(request, "form_page.html", context)
