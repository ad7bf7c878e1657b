"""The pages where a reviewer uploads, previews and applies reference data."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import REVIEWER, Request, allow, done
from core.forms import typed_reason
from core.words import counted
from funds.lookup import find_round
from submissions.findings import READER_FAILED, Refused
from submissions.forms import ImportForm
from submissions.layout_forms import ColumnsForm, SheetForm
from submissions.models import Import
from submissions.reading.cells import column_name
from submissions.reading.child_process import run_in_child
from submissions.reading.tables.statistics import survey
from submissions.services import imports, undoing
from submissions.statistics_years import check_year, wanted_year


@allow(REVIEWER)
def new_import(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    form = ImportForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        try:
            return redirect(imports.start(request.user, round, **form.cleaned_data))
        except ValidationError as error:
            form.add_error("file", error)
    context = {"round": round, "form": form, "imports": round.imports.select_related("by")}
    return render(request, "submissions/new_import.html", context)


def _add_plan(request: Request, kept: Import, context: dict[str, Any]) -> None:
    """Add the forms, and the plan once they are valid.

    The reviewer's choices are in the address, so the preview and its button use the same ones.
    """
    if kept.kind in (Import.Kind.REFERENCE, Import.Kind.AUTHORITIES):
        context["plan"] = imports.plan_import(kept)
        return
    year = wanted_year(kept.kind, kept.round.rules.year)
    sheet = SheetForm(run_in_child(survey, kept.contents(), kept.name), request.GET, year)
    choices = request.GET if "unit" in request.GET else None
    form = ColumnsForm(kept.kind, sheet, choices)
    shown = [row for number, row in sheet.survey.rows.items() if number >= sheet.row][:4]
    columns = sorted({column for row in shown for column in row})
    context |= {
        "sheet_form": sheet,
        "form": form,
        "letters": map(column_name, columns),
        "sample": [[row.get(column, "") for column in columns] for row in shown],
    }
    if form.is_valid():
        context["plan"] = imports.plan_import(kept, form.layout())
        context["plan"].findings[:0] = check_year(kept, sheet.survey, form.layout())


@allow(REVIEWER)
def preview(request: Request, pk: int) -> HttpResponse:
    kept = get_object_or_404(Import, pk=pk)
    if "undo" in request.POST:
        undoing.undo(request.user, kept)
        done(request, f"We undid the import of {kept.name}.")
        return redirect("new-import", kept.round.slug)
    context: dict[str, Any] = {"round": kept.round, "import": kept}
    try:
        _add_plan(request, kept, context)
    except Refused as refusal:
        context["refusal"] = refusal.message
    except ChildProcessError:
        context["refusal"] = READER_FAILED.message
    if request.method == "POST" and "plan" in context:
        stamp = request.POST.get("stamp", "")
        add_funds = "add" in request.POST
        reason = typed_reason(request)
        changed = imports.apply(request.user, kept, context["plan"], stamp, add_funds, reason)
        done(request, f"We applied {kept.name}, which changed {counted(changed, 'fund')}.")
        return redirect("reference", kept.round.slug)
    return render(request, "submissions/import.html", context)
