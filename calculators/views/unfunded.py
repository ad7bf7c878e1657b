from typing import Any

from django import forms
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from accounts.access import PARTICIPANTS, Request, allow
from accounts.models import Organisation
from calculators import examples, records
from calculators.forms import CalculatorForm
from calculators.lookup import find_valuation
from calculators.models import UnfundedValuation
from calculators.sheets.unfunded import sheet
from calculators.unfunded_fields import FIELDS, NOTES, OPTIONAL_SECTIONS, SECTIONS
from core.responses import attachment
from funds.lookup import whole_number
from modelling.lookup import find_run
from modelling.models import Run


@allow(*PARTICIPANTS)
def valuation(request: Request, pk: int) -> HttpResponseBase:
    saved = find_valuation(request.user, pk)
    if "pdf" in request.GET:
        return attachment(sheet(saved.typed).pdf(), f"valuation-{saved.date}.pdf")
    same = {name: getattr(saved, name) for name in ("organisation", "scheme", "date")}
    versions = (
        UnfundedValuation.objects.visible_to(request.user).filter(**same).select_related("by")
    )
    return render(
        request,
        "calculators/saved.html",
        {"sheet": sheet(saved.typed), "saved": saved, "versions": versions},
    )


def _from_run(run: Run) -> dict[str, Any]:
    """The form's figures from a valuation of members."""
    if run.kind != Run.Kind.VALUATION or not run.is_done:
        raise Http404
    main = run.results["valuations"][0]
    basis = run.inputs["bases"][main["name"]]
    # These are cleared, since what was entered before would be preferred to the run's figures.
    cleared = ("liabilities", "deficit_rate", "stated_rate", "rounding", "accrual")
    figures = dict.fromkeys((*cleared, "future_cost", "pay"), "")
    figures["date"] = basis["valuation_date"]
    for status in ("active", "deferred", "pensioner"):
        figures[status] = f"{main['liabilities'][status] / 1e6:.3f}"
    rates = {"discount_rate": basis["discount_rate"], "pay_growth": basis.get("earnings_growth", 0)}
    # The form takes single rates, and not curves.
    if not any(isinstance(rate, list) for rate in rates.values()):
        figures |= rates
    cost = main["future_service_cost"]
    if cost is not None:
        figures["future_cost"] = f"{cost:.2f}"
    if cost:
        figures["pay"] = f"{main['pay'] / 1e6:.3f}"
    figures["source"] = f"{run} of the members"
    if main["illustrative"]:
        figures["source"] += ", on illustrative assumptions"
    return figures


def _starting_figures(base: UnfundedValuation | None) -> dict[str, Any]:
    if base is None:
        return {"delay": 4, "spread": 15}
    figures = {**base.typed, "shared_with": base.shared_with_id}
    if base.organisation_id is None:
        figures["source"] = f"a changed copy of {base.typed['source']}"
    return figures


@allow(*PARTICIPANTS)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    base = find_valuation(request.user, pk) if pk else None
    initial = _starting_figures(base)
    shows_example = base is None and not request.GET
    if shows_example:
        initial |= examples.UNFUNDED.typed
    if "run" in request.GET:
        initial |= _from_run(find_run(request.user, whole_number(request.GET["run"])))
    form = CalculatorForm(FIELDS, request.POST, initial)
    form.fields["shared_with"] = forms.ModelChoiceField(
        Organisation.objects.exclude(kind=Organisation.Kind.FIRM).exclude(
            pk=request.user.organisation_id or 0
        ),
        label="Also let this organisation see it",
        required=False,
        empty_label="No other organisation",
    )
    saved = form.attempt(
        lambda given: records.save_unfunded(request.user, given, given["shared_with"])
    )
    if saved:
        return redirect(saved)
    sections = []
    for title, fields in SECTIONS.items():
        names = [field.name for field in fields]
        is_folded = title in OPTIONAL_SECTIONS and not any(map(initial.get, names))
        sections.append(form.section(title, NOTES.get(title, ""), names, is_folded))
    example = examples.UNFUNDED if shows_example and not form.is_bound else None
    context = {"form": form, "sections": sections, "example": example}
    return render(request, "calculators/edit_unfunded.html", context)
