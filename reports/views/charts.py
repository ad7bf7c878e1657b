"""The findings, the totals with every chart, and each chart with its table."""

from django.http import Http404, HttpResponse
from django.shortcuts import render

from accounts.access import PARTICIPANTS, Request, allow
from funds.lookup import find_round
from reports import overview
from reports.charts.catalogue import charts_of
from reports.charts.on_pages import fund_links, shown
from reports.findings import findings_page
from reports.round_figures import RoundFigures
from reviews.viewing import Viewing


@allow(*PARTICIPANTS)
def findings(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    viewing = Viewing.of_whole_round(request.user, round, request.GET.get("edition", ""))
    return render(request, "reports/findings.html", findings_page(viewing))


@allow(*PARTICIPANTS)
def scheme(request: Request, slug: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    figures = RoundFigures.seen_in(viewing)
    charts = charts_of(figures)
    context = {
        "totals": overview.totals(figures),
        "counts": overview.flag_counts(figures),
        "charts": [shown(chart, viewing) for chart in charts if chart.plot],
        "absent": [chart for chart in charts if not chart.plot],
    }
    return render(request, "reports/scheme.html", viewing.context() | context)


@allow(*PARTICIPANTS)
def chart(request: Request, slug: str, key: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    charts = {chart.key: chart for chart in charts_of(RoundFigures.seen_in(viewing))}
    if key not in charts:
        raise Http404
    context = {"shown": shown(charts[key], viewing), "links": fund_links(viewing)}
    return render(request, "reports/chart.html", viewing.context() | context)
