"""Starting a projection, and following any run."""

import json
from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from accounts.access import ACTUARY, REVIEWER, Request, allow, done
from core.exhibits.spreadsheets.writers import write_csv, write_xlsx
from core.exhibits.table import stacked
from core.forms import typed_reason
from core.responses import attachment, refreshing
from funds.lookup import find_entry, find_round
from modelling import runs
from modelling.lookup import find_run
from modelling.models import Run
from modelling.parameters import BadParameter
from modelling.presenters import PRESENTERS
from modelling.projection import projections
from modelling.projection.engine.calibrations import calibration_of
from modelling.projection.forms import ProjectionForm
from modelling.projection.scenario_layout import SCENARIOS
from modelling.valuation import valuations


@allow(ACTUARY, REVIEWER)
def projection_list(request: Request, slug: str, fund: str = "") -> HttpResponse:
    round = find_round(request.user, slug)
    entry = find_entry(request.user, slug, fund) if fund or request.user.is_actuary else None
    key = request.POST.get("calibration") or request.GET.get("calibration", "")
    try:
        calibration = calibration_of(round.rules, key)
    except BadParameter as error:
        raise Http404 from error
    form = ProjectionForm(round.rules, calibration, request.POST or None, request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            return redirect(projections.start(request.user, round, entry, form.choices(), file))
        except ValidationError as error:
            form.show_refusal(error)
    earlier_runs = Run.objects.visible_to(request.user).filter(
        round=round, entry=entry, kind=Run.Kind.PROJECTION
    )
    context = {
        "round": round,
        "entry": entry,
        "form": form,
        "layout": SCENARIOS,
        "runs": earlier_runs.defer("results")[:30],
    }
    return render(request, "modelling/projections.html", context)


@allow(ACTUARY, REVIEWER)
def scenario_template(request: Request, format: str) -> HttpResponseBase:
    return SCENARIOS.download(format)


@allow(ACTUARY, REVIEWER)
def run_page(request: Request, pk: int) -> HttpResponse:
    run = find_run(request.user, pk)
    if "cancel" in request.POST:
        runs.cancel(request.user, run)
    elif "sensitivities" in request.POST:
        run = valuations.add_sensitivities(request.user, run)
    elif "adopt" in request.POST:
        valuations.adopt(request.user, run, typed_reason(request))
        done(
            request,
            "The valuation is adopted. The fund's flags are being worked out again from it.",
        )
    elif "report" in request.POST:
        used = request.POST["report"] == "yes"
        projections.use_in_report(request.user, run, used)
        done(request, f"This projection is {'now' if used else 'no longer'} in the round's report.")
    if request.method == "POST":
        return redirect(run)
    context: dict[str, Any] = {"round": run.round, "entry": run.entry, "run": run}
    if run.is_done:
        presenter = PRESENTERS[run.kind]
        data = presenter.results(run)
        context["lines"] = presenter.description(data)
        context["exhibits"] = presenter.exhibits(data)
        context["adopted"] = run.is_adopted
        context["can_change_round"] = (
            request.user.is_reviewer and run.round and not run.round.is_published
        )
        is_funds_valuation = run.kind == Run.Kind.VALUATION and run.entry
        context["can_adopt"] = (
            context["can_change_round"] and is_funds_valuation and not run.is_adopted
        )
        if run.entry and context["can_adopt"]:
            context["adoption"] = valuations.adoption_in_words(run, run.entry)
    return refreshing(render(request, "modelling/run.html", context), run.is_running)


@allow(ACTUARY, REVIEWER)
def run_file(request: Request, pk: int, format: str) -> HttpResponseBase:
    run = find_run(request.user, pk)
    if not run.is_done or format not in ("xlsx", "csv", "json"):
        raise Http404
    presenter = PRESENTERS[run.kind]
    data = presenter.results(run)
    notice = run.round.notice if run.round else ""
    description = presenter.description(data)
    tables = [exhibit.table for exhibit in presenter.exhibits(data) if exhibit.table]
    if format == "json":
        written = json.dumps({"notice": notice, **data}, indent=1).encode()
    elif format == "csv":
        # CSV has room for one note, so it keeps only the warning that results are illustrative.
        warnings = [line for line in description if "illustrat" in line]
        written = write_csv(stacked(tables), " ".join([notice, *warnings]).strip())
    else:
        written = write_xlsx(str(run).capitalize(), tables, [notice, *description])
    return attachment(written, f"{run.kind}-{pk}.{format}")
