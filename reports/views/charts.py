from django.http import Http404, HttpResponse
from django.shortcuts import render

from accounts.access import PARTICIPANTS, Request, allow
from core.exhibits.charts.drawing import for_page
from reports import overview
from reports.charts.catalogue import charts_of
from reports.material import Material
from reviews.viewing import Viewing

_ON_A_SCREEN = 120


@allow(*PARTICIPANTS)
def scheme(request: Request, slug: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    material = Material.seen_in(viewing).with_previous(viewing.round, viewing.edition)
    context = {
        "totals": overview.totals(material),
        "counts": overview.flag_counts(material),
        "charts": charts_of(material),
    }
    return render(request, "reports/scheme.html", viewing.context() | context)


@allow(*PARTICIPANTS)
def chart(request: Request, slug: str, key: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    material = Material.seen_in(viewing)
    charts = charts_of(material)
    keys = [chart.key for chart in charts]
    if key not in keys:
        raise Http404
    chart, *later_charts = charts[keys.index(key) :]
    address = viewing.round.get_absolute_url()
    links = {
        fund.name: f"{address}funds/{fund.slug}/{viewing.query}" for fund in material.snapshot.funds
    }
    context = {
        "chart": chart,
        "links": links,
        "pictures": [for_page(spec, links) for spec in chart.specs(_ON_A_SCREEN)],
        "following": next((later for later in later_charts if later.points), None),
    }
    return render(request, "reports/chart.html", viewing.context() | context)
