"""The report as a web page, and the pages on which reviewers write and preview its parts."""

from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import PARTICIPANTS, REVIEWER, Request, allow, done
from core.exhibits.documents.blocks import Block, Document, Heading
from core.exhibits.documents.web import as_html
from funds.lookup import find_round, whole_number
from reports.documents.round_report import round_report
from reports.forms import PARTS, RECOMMENDATIONS, SUMMARY, PartForm, RecommendationsForm
from reports.material import Material
from reviews import shared
from reviews.commentary import ReportText, text_of_report, write_part
from reviews.viewing import Viewing


def _whole_page(viewing: Viewing) -> dict[str, Any]:
    document = round_report(Material.seen_in(viewing))
    headings = [block for block in document.blocks if isinstance(block, Heading)]
    return {
        "document": replace(document, blocks=[]),
        "contents": [heading for heading in headings if heading.level == 1],
        "body": as_html(document.blocks),
    }


@allow(*PARTICIPANTS)
def web_report(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    viewing = Viewing.of_whole_round(request.user, round, request.GET.get("edition", ""))
    if viewing.edition:
        page = viewing.remember("web report", lambda: _whole_page(viewing))
    else:
        page = _whole_page(viewing)
    return render(request, "reports/web_report.html", viewing.context() | page)


def _chapter(document: Document, anchor: str) -> list[Block]:
    chapter = []
    is_inside = False
    for block in document.blocks:
        if isinstance(block, Heading) and block.level == 1:
            is_inside = block.anchor == anchor
        if is_inside:
            chapter.append(block)
    return chapter


def _preview(viewing: Viewing, text: ReportText, key: str) -> dict[str, Any]:
    document = round_report(replace(Material.seen_in(viewing), text=text))
    chapter = _chapter(document, PARTS[key].chapter)
    return {"document": document, "preview": as_html(chapter, viewing.round.url("web-report"))}


def _form(
    viewing: Viewing, key: str, text: ReportText, data: Any
) -> PartForm | RecommendationsForm:
    if key != RECOMMENDATIONS:
        return PartForm(key, text, data)
    earlier = ReportText()
    if viewing.last_round:
        earlier = ReportText.in_details(shared.details_of(viewing.last_round.edition))
    return RecommendationsForm(text, earlier.recommendations, data)


@allow(REVIEWER)
def write(request: Request, slug: str, key: str = SUMMARY) -> HttpResponse:
    round = find_round(request.user, slug)
    if key not in PARTS:
        raise Http404
    viewing = Viewing(request.user, round, None)
    seen = request.POST.get("seen", round.commentaries.count())
    text = text_of_report(round)
    form = _form(viewing, key, text, request.POST or None)
    context = {"round": round, "key": key, "parts": PARTS, "part": PARTS[key], "form": form}
    if form.is_valid() and "preview" in request.POST:
        context |= _preview(viewing, text.with_changes(form.changes()), key)
    elif form.is_valid():
        try:
            write_part(request.user, round, form.changes(), whole_number(request.POST.get("seen")))
        except ValidationError as error:
            form.add_error(None, error)
        else:
            done(request, f"You saved the report's part “{PARTS[key].name}”.")
            return redirect(request.path)
    return render(request, "reports/write.html", context | {"seen": seen, "lacking": text.lacking})
