"""The round's compliance table, and each fund's checklist."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import PARTICIPANTS, REVIEWER, Request, allow, done
from funds.lookup import find_entry, whole_number
from reviews.compliance import REQUIREMENTS, record_findings
from reviews.forms.compliance import ComplianceForm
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
        {record.requirement: record for record in records},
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
