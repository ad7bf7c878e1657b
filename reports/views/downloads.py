from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from accounts.access import PARTICIPANTS, Request, allow
from core import jobs
from core.responses import attachment, refreshing
from funds.lookup import find_round
from funds.models import Round
from reports import building, tasks
from reports.format_names import DATA_FORMATS, DOCUMENT_FORMATS, FORMATS
from reports.models import ReportFile
from reviews.models import Edition
from reviews.viewing import Viewing


@allow(*PARTICIPANTS)
def downloads(request: Request, slug: str | None = None) -> HttpResponse:
    user = request.user
    round = find_round(user, slug) if slug else None
    editions = list(Edition.objects.visible_to(user))
    shown = [round] if round else Round.objects.visible_to(user)
    rounds = []
    for each in shown:
        rows: list[Edition | None] = [
            edition for edition in editions if edition.round_id == each.pk
        ]
        if user.is_reviewer and not each.is_published:
            # The working figures, which are not an edition.
            rows.insert(0, None)
        rounds.append((each, rows))
    context = {
        "round": round,
        "rounds": rounds,
        "document_formats": DOCUMENT_FORMATS,
        "data_formats": DATA_FORMATS,
    }
    return render(request, "reports/downloads.html", context)


@allow(*PARTICIPANTS)
def report(request: Request, slug: str, format: str, fund: str = "") -> HttpResponseBase:
    if format not in FORMATS:
        raise Http404
    file = building.ask_for(Viewing.asked_for(request, slug, fund or None), format, fund)
    if file.is_done:
        return attachment(file.file.open("rb"), file.name)
    jobs.send(tasks.build_file, file.pk)
    return redirect(file)


def _find(request: Request, pk: int) -> ReportFile:
    file = get_object_or_404(ReportFile.objects.defer("frozen"), pk=pk)
    if not building.may_have(request.user, file.round, file.edition, file.fund):
        raise Http404
    return file


@allow(*PARTICIPANTS)
def progress(request: Request, pk: int) -> HttpResponse:
    file = _find(request, pk)
    response = render(request, "reports/progress.html", {"round": file.round, "file": file})
    if file.is_done:
        response["Refresh"] = f"0; url={reverse('report-contents', args=[pk])}"
    return refreshing(response, file.is_waiting)


@allow(*PARTICIPANTS)
def contents(request: Request, pk: int) -> HttpResponseBase:
    file = _find(request, pk)
    if not file.is_done:
        return redirect(file)
    return attachment(file.file.open("rb"), file.name)
