"""The page that compares the funds' assumptions and lists large surpluses."""

from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import DEPARTMENT, REVIEWER, Request, allow
from reviews.consistency import compare_assumptions, surplus_screen
from reviews.viewing import Viewing


@allow(REVIEWER, DEPARTMENT)
def consistency(request: Request, slug: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    snapshot = viewing.snapshot()
    details = viewing.details(snapshot.funds)
    comparisons = compare_assumptions(snapshot, details)
    chosen = snapshot.fund_with_slug(request.GET.get("fund"))
    outliers = []
    chosen_assumptions = []
    for comparison in comparisons:
        outliers += [(comparison, outlier) for outlier in comparison.outliers]
        if chosen and chosen.entry_id in comparison.funds:
            chosen_assumptions.append((comparison, comparison.funds[chosen.entry_id]))
    context = {
        "snapshot": snapshot,
        "comparisons": comparisons,
        "chosen": chosen,
        "names": {fund.slug: fund.name for fund in snapshot.funds if fund.entry_id in details},
        "outliers": outliers,
        "chosen_assumptions": chosen_assumptions,
        "screen": surplus_screen(snapshot, details),
    }
    return render(request, "reviews/consistency.html", viewing.context() | context)
