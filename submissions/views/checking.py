"""The check page, where a version's matches are confirmed and its faults are fixed."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import ACTUARY, REVIEWER, Request, allow, done
from submissions.amendments import Amendment
from submissions.check_forms import FiguresForm, RowForm
from submissions.check_page import CheckPage, Mark, Spread
from submissions.checks.questions import questions_for
from submissions.findings import Refused
from submissions.lookup import find_version
from submissions.models import Submission, Upload
from submissions.parts import NAMES, Part
from submissions.proposals import Placings, as_proposed
from submissions.reading.child_process import run_in_child
from submissions.reading.excerpts import cells_around, picture_of_page
from submissions.reading.limits import LIMITS
from submissions.returns import FundReturn
from submissions.services import amending
from submissions.services.versions import may_file
from submissions.spec import PERIODS, SECTIONS

# The page waits only briefly for a sheet's cells. Without them, it links to the file.
_QUICKLY = replace(LIMITS, seconds=5)
_MOST_FILES_SHOWN = 3


def _sections(fund_return: FundReturn) -> Iterator[tuple[str, list[Any]]]:
    """Each section's title, and its items that have a figure for either valuation."""
    for section in SECTIONS:
        rows = []
        for item in section.items:
            figures = [fund_return.get(item.key, period) for period in PERIODS]
            if any(figures):
                rows.append((item, figures))
        if rows:
            yield section.title, rows


def _carried_over(version: Submission) -> list[tuple[str, Part]]:
    """The parts that an earlier version supplied, each with its name."""
    if version.source == amending.CHECK_PAGE:
        return []
    parts = version.parts.items()
    return [(NAMES[name], part) for name, part in parts if part.version != version.number]


def _uploads_by_file(request: Request, version: Submission) -> dict[str, Upload]:
    """The upload that each of the version's files came in, where the person may see it."""
    visible = Upload.objects.visible_to(request.user).filter(submissions__entry=version.entry)
    uploads: dict[str, Upload] = {}
    for part in version.parts.values():
        if not part.checksum:
            continue
        upload = visible.filter(checksum=part.checksum).first()
        places = [figure.place for figure in part.fund_return.figures.values()]
        places += [row.place for row in part.fund_return.open_rows]
        if upload:
            uploads |= {place.file: upload for place in places if place.is_exact}
    return uploads


def _add_sources(spreads: list[Spread], uploads: dict[str, Upload]) -> None:
    """Give each spread its upload and, if it is a sheet, the cells around its marks."""
    sheets: dict[str, list[Spread]] = {}
    for spread in spreads:
        if spread.file in uploads:
            spread.upload_id = uploads[spread.file].pk
            if not spread.page:
                sheets.setdefault(spread.file, []).append(spread)
    for file, spreads_in_file in list(sheets.items())[:_MOST_FILES_SHOWN]:
        places = [
            place for spread in spreads_in_file for mark in spread.marks for place in mark.places
        ]
        with suppress(Refused, ChildProcessError):
            data = uploads[file].contents()
            excerpts = run_in_child(cells_around, data, file, places, limits=_QUICKLY)
            for spread in spreads_in_file:
                spread.excerpt = excerpts.get(spread.sheet)


def _placings_for(action: str, fund_return: FundReturn) -> Placings:
    if action == "confirm":
        return as_proposed(fund_return)
    if action == "leave-out":
        return {row.id: () for row in fund_return.unplaced_rows}
    return {}


def _after_saving(request: Request, before: Submission, amendment: Amendment) -> HttpResponse:
    after = amending.amend(request.user, before, amendment)
    if request.POST.get("action") == "sign" and not after.has_errors:
        return redirect("sign", after.pk)
    if after != before:
        done(request, f"Version {after.number} was made by {amendment.in_words()}.")
    if request.POST.get("action") == "later":
        return redirect(after.entry.round)
    return redirect(after)


@allow(ACTUARY, REVIEWER)
def version(request: Request, pk: int) -> HttpResponse:
    version = find_version(request.user, pk)
    entry, round = version.entry, version.entry.round
    latest = entry.submissions.defer("part_data").first()
    can_file = request.user.is_actuary and may_file(round, entry)
    can_amend = can_file and latest == version and not version.signed_at
    page = CheckPage(version.fund_return, version.findings)
    questions = questions_for(version.fund_return, entry.reference, round.rules.measures)
    form = FiguresForm(version.fund_return, page.faults, questions, request.POST or None)
    if form.is_valid():
        placings = _placings_for(request.POST.get("action", ""), version.fund_return)
        return _after_saving(request, version, Amendment(placings, typed=form.typed()))

    uploads = _uploads_by_file(request, version)

    context = {
        "round": round,
        "entry": entry,
        "version": version,
        "page": page,
        "form": form,
        "questions": questions,
        "latest": latest,
        "in_force": entry.submissions.in_force().filter(pk=pk).exists(),
        "can_file": can_file,
        "can_sign": can_file and entry.submissions.signable().filter(pk=pk).exists(),
        "uploads": uploads,
        "upload": Upload.objects.visible_to(request.user).filter(submissions=version).first(),
        "carried": _carried_over(version),
        "sections": list(_sections(version.fund_return)),
    }
    if not can_amend:
        return render(request, "submissions/version.html", context)
    _add_sources(page.spreads, uploads)
    context["others"] = amending.sent_with(request.user, version)
    return render(request, "submissions/check.html", context)


@allow(ACTUARY)
def change_row(request: Request, pk: int, row: str) -> HttpResponse:
    version = find_version(request.user, pk)
    entry, rules = version.entry, version.entry.round.rules
    source = next((each for each in version.fund_return.open_rows if each.id == row), None)
    if source is None:
        raise Http404
    form = RowForm(source, rules, request.POST or None)
    if form.is_valid():
        return _after_saving(request, version, form.amendment())
    place = source.values[0].place
    mark = Mark([value.place for value in source.values], row=source, number=1)
    spread = Spread(place.file, place.sheet, place.page, [mark])
    _add_sources([spread], _uploads_by_file(request, version))
    context = {
        "round": entry.round,
        "entry": entry,
        "version": version,
        "row": source,
        "values_seen": [value.seen for value in source.values],
        "spread": spread,
        "form": form,
    }
    return render(request, "submissions/change_row.html", context)


@allow(ACTUARY)
@require_POST
def confirm_others(request: Request, pk: int) -> HttpResponse:
    version = find_version(request.user, pk)
    count = len(amending.confirm_across_upload(request.user, version))
    returns = "1 other return" if count == 1 else f"{count} other returns"
    done(request, f"The same wording was confirmed in {returns}.")
    return redirect(version)


@allow(ACTUARY, REVIEWER)
def page_picture(request: Request, pk: int, page: int) -> HttpResponse:
    upload = get_object_or_404(Upload.objects.visible_to(request.user).exclude(file=""), pk=pk)
    try:
        picture = run_in_child(
            picture_of_page, upload.contents(), request.GET.get("file", ""), page
        )
    except (Refused, ChildProcessError) as error:
        raise Http404 from error
    return HttpResponse(picture, "image/png")
