"""Compliance and consistency, the two aims that have no measures."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import DEPARTMENT, PARTICIPANTS, REVIEWER, Request, allow, done
from funds.lookup import find_entry, whole_number
from reviews.compliance import REQUIREMENTS, record_findings
from reviews.consistency import compare_assumptions, surplus_screen
from reviews.forms.review import ComplianceForm
from reviews.live import NO_MEASURES, live_details
from reviews.viewing import Viewing


@allow(*PARTICIPANTS)
def compliance(request: Request, slug: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    snapshot = viewing.snapshot(NO_MEASURES)
    details = viewing.details(snapshot.funds)
    rows = [
        (fund, details[fund.entry_id].compliance)
        for fund in snapshot.funds
        if fund.entry_id in details
    ]
    context = {"rows": rows, "requirements": REQUIREMENTS.values(), "snapshot": snapshot}
    return render(request, "reviews/compliance.html", viewing.context() | context)


@allow(REVIEWER)
def fund_compliance(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    detail = live_details(entry.round, [entry.pk]).get(entry.pk)
    records = list(entry.compliance.all())
    form = ComplianceForm(
        detail.compliance if detail else [],
        {r.requirement: r for r in records},
        request.POST or None,
    )
    if form.is_valid():
        record_findings(
            request.user, entry, form.findings(), whole_number(request.POST.get("seen"))
        )
        done(request, "The checklist is saved.")
        return redirect(request.path)
    context = {
        "round": entry.round,
        "entry": entry,
        "form": form,
        "seen": request.POST.get("seen", len(records)),
    }
    return render(request, "reviews/fund_compliance.html", context)


@allow(REVIEWER, DEPARTMENT)
def consistency(request: Request, slug: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    snapshot = viewing.snapshot(NO_MEASURES)
    details = viewing.details(snapshot.funds)
    comparisons = compare_assumptions(snapshot, details)
    chosen = next((fund for fund in snapshot.funds if fund.slug == request.GET.get("fund")), None)
    context = {
        "snapshot": snapshot,
        "comparisons": comparisons,
        "chosen": chosen,
        "names": {fund.slug: fund.name for fund in snapshot.funds if fund.entry_id in details},
        "outliers": [(c, point) for c in comparisons for point in c.outliers],
        "standpoints": [
            (c, c.funds[chosen.entry_id])
            for c in comparisons
            if chosen and chosen.entry_id in c.funds
        ],
        "screen": surplus_screen(snapshot, details),
    }
    return render(request, "reviews/consistency.html", viewing.context() | context)
