"""The pages for a fund's queries and private notes, and for sending its return back."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import ACTUARY, REVIEWER, Request, allow, done
from funds.lookup import find_entry, whole_number
from reviews import queries
from reviews.forms.review import MessageForm, ReasonForm
from submissions.lookup import find_version


@allow(ACTUARY, REVIEWER)
def fund_queries(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    query = None
    if "query" in request.POST:
        query = get_object_or_404(entry.queries, pk=whole_number(request.POST["query"]))
    if query and "close" in request.POST and not request.POST.get("text", "").strip():
        queries.close(request.user, query)
        return redirect(query)
    form = MessageForm(request.POST or None, initial={"measure": request.GET.get("measure")})
    if form.is_valid():
        if query:
            queries.reply(request.user, query, form.cleaned_data["text"])
        else:
            query = queries.ask(request.user, entry, **form.cleaned_data)
        if "close" in request.POST:
            queries.close(request.user, query)
        done(request, "Your message is sent.")
        return redirect(request.path)
    threads = entry.queries.select_related("by").prefetch_related("messages__by__organisation")
    context = {
        "round": entry.round,
        "entry": entry,
        "form": form,
        "threads": threads,
        "replying": query,
    }
    return render(request, "reviews/queries.html", context)


@allow(REVIEWER)
def notes(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    form = MessageForm(request.POST or None, initial={"measure": request.GET.get("measure")})
    if form.is_valid():
        queries.add_note(request.user, entry, **form.cleaned_data)
        done(request, "The note is saved.")
        return redirect(request.path)
    context = {
        "round": entry.round,
        "entry": entry,
        "form": form,
        "notes": entry.notes.select_related("by"),
    }
    return render(request, "reviews/notes.html", context)


@allow(REVIEWER)
def send_back(request: Request, pk: int) -> HttpResponse:
    version = find_version(request.user, pk)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        queries.send_back(request.user, version, form.cleaned_data["reason"])
        done(request, "The return is sent back.")
        return redirect(version)
    context = {
        "round": version.entry.round,
        "entry": version.entry,
        "title": f"Send version {version.number} back",
        "lead": (
            "The firm sees your reason and may file again, even if intake has closed. This "
            "version's results stand until it signs another."
        ),
        "form": form,
        "button": "Send it back",
    }
    return render(request, "form_page.html", context)
