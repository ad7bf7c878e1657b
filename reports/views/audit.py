from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from accounts.access import ACTUARY, REVIEWER, Request, allow
from accounts.models import AuditEvent
from core.exhibits.spreadsheets.writers import write_csv
from core.exhibits.table import Column, Table
from core.responses import attachment
from funds.lookup import find_entry, find_round
from funds.models import Entry, Round


def _events(request: Request, round: Round, entry: Entry | None) -> QuerySet[AuditEvent]:
    events = AuditEvent.objects.filter(round_id=round.pk)
    if entry:
        events = events.filter(entry_id=entry.pk)
    if not request.user.is_reviewer:
        events = events.filter(gad_only=False)
    return events


def _fund_names(round: Round) -> dict[int | None, str]:
    return dict(round.entries.values_list("pk", "fund__name"))


def _trail_file(request: Request, round: Round, entry: Entry | None) -> HttpResponseBase:
    names = _fund_names(round)
    columns = [Column(heading) for heading in ("When", "Who", "Fund", "Action", "What")]
    table = Table("Audit trail", columns, [])
    for event in _events(request, round, entry).order_by("pk"):
        when = timezone.localtime(event.at).isoformat(timespec="seconds")
        fund = names.get(event.entry_id)
        table.rows.append([when, event.actor_name, fund, event.action, event.summary])
    scope = entry.fund.slug if entry else "all"
    return attachment(write_csv(table, round.notice), f"{round.slug}-{scope}-audit-trail.csv")


def _trail(request: Request, round: Round, entry: Entry | None) -> HttpResponseBase:
    if request.GET.get("format") == "csv":
        return _trail_file(request, round, entry)
    page = Paginator(_events(request, round, entry), 100).get_page(request.GET.get("page"))
    context = {"round": round, "entry": entry, "page": page, "names": _fund_names(round)}
    return render(request, "reports/audit.html", context)


@allow(REVIEWER)
def round_trail(request: Request, slug: str) -> HttpResponseBase:
    return _trail(request, find_round(request.user, slug), None)


@allow(ACTUARY, REVIEWER)
def fund_trail(request: Request, slug: str, fund: str) -> HttpResponseBase:
    entry = find_entry(request.user, slug, fund)
    return _trail(request, entry.round, entry)


@allow(REVIEWER)
def round_trail_file(request: Request, slug: str) -> HttpResponseBase:
    return _trail_file(request, find_round(request.user, slug), None)
