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
    held, year = records.guarantee_of(entry.pk), entry.round.rules.year
    if request.user.is_actuary and not held:
        raise Http404
    fields = [*guarantee.TERMS, *([guarantee.TARGETS] if request.user.is_reviewer else [])]
    form = CalculatorForm(
        fields,
        request.POST,
        {"targets": held.targets, **held.terms.get(str(year), {})} if held else {},
    )
    seen = whole_number(request.POST.get("seen")) if form.is_bound else held.revision if held else 0
    form.attempt(lambda typed: records.save_guarantee(request.user, entry, typed, seen))
    if form.is_valid():
        done(request, "The guarantee is saved.")
        return redirect(entry)
    context = {
        "round": entry.round,
        "entry": entry,
        "title": f"The guarantee in {year}",
        "form": form,
        "seen": seen,
        "button": "Save",
    }
    return render(request, "form_page.html", context)
