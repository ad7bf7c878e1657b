"""The calculations that keep nothing. They are posted, so no address holds a member's details."""

from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from accounts.access import PARTICIPANTS, REVIEWER, Request, allow, done
from calculators import avc, records
from calculators.avc_layouts import CASES, FACTOR_COLUMNS
from calculators.catalogue import CALCULATORS, Calculator
from calculators.forms import CalculatorForm, CasesForm, FactorsForm
from calculators.models import UnfundedValuation
from calculators.sheets import avc as avc_sheet
from calculators.shipped import shipped
from core.exhibits.spreadsheets.writers import write_csv, write_xlsx
from core.forms import Section
from core.responses import attachment
from submissions.findings import Finding


@allow(*PARTICIPANTS)
def index(request: Request) -> HttpResponse:
    valuations = UnfundedValuation.objects.visible_to(request.user).latest_versions()
    context = {
        "calculators": CALCULATORS,
        "valuations": valuations.select_related("organisation"),
        "editions": [*records.later_editions(), avc.first_edition()],
    }
    return render(request, "calculators/index.html", context)


def _sections(chosen: Calculator, form: CalculatorForm) -> list[Section]:
    main = [field.name for field in chosen.fields if field.name not in chosen.further]
    sections = [form.section("The figures", "", main, is_folded=False)]
    if chosen.further:
        further = form.section("Further terms", chosen.further_note, chosen.further, is_folded=True)
        sections.append(further)
    return sections


@allow(*PARTICIPANTS)
def calculator(request: Request, name: str) -> HttpResponseBase:
    chosen = CALCULATORS[name]
    initial = {"targets": shipped("guarantee")["targets"]}
    shows_example = not request.POST and "empty" not in request.GET
    if shows_example:
        initial |= chosen.example.typed
    form = CalculatorForm(chosen.fields, request.POST, initial)
    sheet = chosen.sheet(initial) if shows_example else form.attempt(chosen.sheet)
    if sheet and "pdf" in request.POST:
        return attachment(sheet.pdf(), f"{name}.pdf")
    context = {
        "title": chosen.title,
        "purpose": chosen.purpose,
        "example": chosen.example if shows_example else None,
        "form": form,
        "sections": _sections(chosen, form),
        "sheet": sheet,
    }
    return render(request, "calculators/calculator.html", context)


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
    return render(request, "calculators/cases.html", {"form": form, "columns": CASES.columns})


@allow(*PARTICIPANTS)
def cases_template(request: Request, format: str) -> HttpResponseBase:
    return CASES.download(format)


@allow(REVIEWER)
def first_factors(request: Request) -> HttpResponseBase:
    return attachment(avc.FIRST_EDITION_FILE.read_bytes(), avc.FIRST_EDITION_FILE.name)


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
    context = {"form": form, "findings": findings, "columns": FACTOR_COLUMNS}
    return render(request, "calculators/factors.html", context)
