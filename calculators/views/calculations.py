"""The calculations that keep nothing. They are posted, so no address holds a member's details."""

from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from accounts.access import PARTICIPANTS, REVIEWER, Request, allow, done
from calculators import avc, records
from calculators.catalogue import CALCULATORS
from calculators.forms import CalculatorForm, CasesForm, FactorsForm
from calculators.models import UnfundedValuation
from calculators.sheets import avc as avc_sheet
from calculators.shipped import shipped
from core.exhibits.spreadsheets.writers import write_csv, write_xlsx
from core.responses import attachment
from submissions.findings import Finding


@allow(*PARTICIPANTS)
def index(request: Request) -> HttpResponse:
    valuations = UnfundedValuation.objects.visible_to(request.user).latest_versions()
    context = {
        "valuations": valuations.select_related("organisation"),
        "editions": [*records.later_editions(), avc.first_edition()],
    }
    return render(request, "calculators/index.html", context)


@allow(*PARTICIPANTS)
def calculator(request: Request, name: str) -> HttpResponseBase:
    title, fields, work = CALCULATORS[name]
    form = CalculatorForm(fields, request.POST, {"targets": shipped("guarantee")["targets"]})
    sheet = form.attempt(work)
    if sheet and "pdf" in request.POST:
        return attachment(sheet.pdf(), f"{name}.pdf")
    lead = ""
    if name == "guarantee" and not sheet:
        lead = "The targets below are those of the Scottish Homes Pension Fund."
    return render(
        request,
        "calculators/calculator.html",
        {"title": title, "lead": lead, "form": form, "sheet": sheet},
    )


@allow(*PARTICIPANTS)
def avc_cases(request: Request) -> HttpResponseBase:
    form = CasesForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        try:
            table = avc_sheet.results_table(records.avc_cases(form.cleaned_data["file"]))
        except ValidationError as error:
            form.add_error(None, error)
        else:
            if "csv" in request.POST:
                return attachment(write_csv(table, avc.CONFIRM), "avc-results.csv")
            notes = [avc.CONFIRM, avc.AGE_RULE, avc.GUIDANCE]
            return attachment(
                write_xlsx("Additional pension from AVCs", [table], notes), "avc-results.xlsx"
            )
    return render(request, "calculators/cases.html", {"form": form})


@allow(REVIEWER)
def factors(request: Request) -> HttpResponse:
    form = FactorsForm(request.POST or None, request.FILES or None)
    findings: list[Finding] = []
    if form.is_valid():
        try:
            findings = records.load_factors(request.user, **form.cleaned_data)
            if not findings:
                done(request, "The factors are loaded.")
                return redirect("calculators")
            form.add_error("file", "The factors have errors, so they were not loaded.")
        except ValidationError as error:
            form.add_error(None, error)
    return render(request, "calculators/factors.html", {"form": form, "findings": findings})
