"""A guaranteed fund's own page."""

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from accounts.access import ACTUARY, PARTICIPANTS, REVIEWER, Request, allow, done
from calculators import guarantee, records
from calculators.forms import CalculatorForm
from calculators.lookup import find_guarantee_sheet
from core.responses import attachment
from funds.lookup import find_entry, whole_number
from reviews.viewing import Viewing


@allow(*PARTICIPANTS)
def fund_guarantee(request: Request, slug: str, fund: str) -> HttpResponseBase:
    viewing = Viewing.asked_for(request, slug, fund)
    sheet = find_guarantee_sheet(viewing, fund)
    _, record = viewing.fund(fund)
    entry = viewing.entries.filter(pk=record.entry_id).first()
    context = viewing.context() | {"entry": entry, "fund": record}
    if "pdf" in request.GET:
        return attachment(sheet.pdf(viewing.round.notice), f"{slug}-{fund}-guarantee.pdf")
    return render(request, "calculators/saved.html", context | {"sheet": sheet})


@allow(ACTUARY, REVIEWER)
def edit_guarantee(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    stored = records.guarantee_of(entry.pk)
    if request.user.is_actuary and not stored:
        raise Http404
    year = entry.round.rules.year
    fields = list(guarantee.TERMS)
    if request.user.is_reviewer:
        fields.append(guarantee.TARGETS)
    initial = {}
    # The revision that the person was shown, so that a later change is not overwritten.
    seen = 0
    if stored:
        initial = {"targets": stored.targets, **stored.terms.get(str(year), {})}
        seen = stored.revision
    form = CalculatorForm(fields, request.POST, initial)
    if form.is_bound:
        seen = whole_number(request.POST.get("seen"))
    form.attempt(lambda typed: records.save_guarantee(request.user, entry, typed, seen))
    if form.is_valid():
        done(request, "The guarantee is saved.")
        return redirect(entry)
    context = {
        "round": entry.round,
        "entry": entry,
        "title": f"The guarantee in {year}",
        "lead": "The fund's assets and liabilities come from its signed return. Add the rest here.",
        "form": form,
        "seen": seen,
        "button": "Save the guarantee",
    }
    return render(request, "form_page.html", context)
