from typing import Any

from django import forms
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from accounts.access import PARTICIPANTS, Request, allow
from accounts.models import Organisation
from calculators import records
from calculators.forms import CalculatorForm
from calculators.lookup import find_valuation
from calculators.models import UnfundedValuation
from calculators.sheets.unfunded import sheet
from calculators.unfunded_fields import FIELDS, SECTIONS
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
    """The rates that were entered for these are cleared, since they would stand over the run's."""
    if run.kind != Run.Kind.VALUATION or not run.is_done:
        raise Http404
    main = run.results["valuations"][0]
    amounts = {
        name: f"{main['liabilities'][name] / 1e6:.3f}"
        for name in ("active", "deferred", "pensioner")
    }
    cost, basis = main["future_service_cost"], run.inputs["bases"][main["name"]]
    rates = {"discount_rate": basis["discount_rate"], "pay_growth": basis.get("earnings_growth", 0)}
    flat = not any(isinstance(rate, list) for rate in rates.values())
    return (
        amounts
        | (rates if flat else {})
        | dict.fromkeys(("liabilities", "deficit_rate", "stated_rate", "rounding", "accrual"), "")
        | {
            "date": basis["valuation_date"],
            "future_cost": "" if cost is None else f"{cost:.2f}",
            "pay": f"{main['pay'] / 1e6:.3f}" if cost else "",
            "source": f"{run} of the members"
            + ", on illustrative assumptions" * bool(main["illustrative"]),
        }
    )


@allow(*PARTICIPANTS)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    base = find_valuation(request.user, pk) if pk else None
    initial = (
        {**base.typed, "shared_with": base.shared_with_id} if base else {"delay": 4, "spread": 15}
    )
    if base and base.organisation_id is None:
        initial["source"] = f"a changed copy of {base.typed['source']}"
    if "run" in request.GET:
        initial |= _from_run(find_run(request.user, whole_number(request.GET["run"])))
    form = CalculatorForm(FIELDS, request.POST, initial)
    form.fields["shared_with"] = forms.ModelChoiceField(
        Organisation.objects.exclude(kind=Organisation.Kind.FIRM).exclude(
            pk=request.user.organisation_id or 0
        ),
        label="Also let this organisation see it",
        required=False,
        empty_label="None",
    )
    if saved := form.attempt(
        lambda given: records.save_unfunded(request.user, given, given["shared_with"])
    ):
        return redirect(saved)
    sections = {title: [form[field.name] for field in fields] for title, fields in SECTIONS.items()}
    return render(request, "calculators/edit_unfunded.html", {"form": form, "sections": sections})
