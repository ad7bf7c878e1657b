"""The round's compliance table, and each fund's checklist."""

from collections.abc import Collection

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import PARTICIPANTS, REVIEWER, Request, allow, done
from funds.lookup import find_entry, whole_number
from reviews.compliance import checklist, choose_sample, record_findings
from reviews.compliance_tables import ComplianceTables
from reviews.forms.compliance import ComplianceForm
from reviews.live import live_details
from reviews.snapshot import FundRecord, Snapshot
from reviews.viewing import Viewing


def _funds_by_firm(snapshot: Snapshot, signed: Collection[int]) -> dict[str, list[FundRecord]]:
    by_firm: dict[str, list[FundRecord]] = {}
    for fund in sorted(snapshot.funds, key=lambda each: each.firm):
        if fund.entry_id in signed:
            by_firm.setdefault(fund.firm or "No firm", []).append(fund)
    return by_firm


@allow(*PARTICIPANTS)
def compliance(request: Request, slug: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    if request.method == "POST":
        entry = get_object_or_404(viewing.entries, pk=whole_number(request.POST.get("sample")))
        choose_sample(request.user, entry)
        done(request, f"{entry} is its firm's sample. Record what its report shows.")
        return redirect(entry.url("fund-compliance"))
    snapshot = viewing.snapshot()
    details = viewing.details(snapshot.funds)
    context = {
        "snapshot": snapshot,
        "tables": ComplianceTables(snapshot, details),
        "can_choose": request.user.is_reviewer and viewing.edition is None,
        "firms": _funds_by_firm(snapshot, details),
    }
    return render(request, "reviews/compliance.html", viewing.context() | context)


@allow(REVIEWER)
def fund_compliance(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    detail = live_details(entry.round, [entry.pk]).get(entry.pk)
    records = list(entry.compliance.all())
    lines = []
    if detail:
        rules = entry.round.rules
        lines = checklist(detail.fund_return, detail.signed_on, rules, records, is_whole=True)
    form = ComplianceForm(
        lines,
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
