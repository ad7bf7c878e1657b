from django.core.paginator import Paginator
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


def _trail(
    request: Request, round: Round, entry: Entry | None, as_file: bool = False
) -> HttpResponseBase:
    events = AuditEvent.objects.filter(
        round_id=round.pk, **({"entry_id": entry.pk} if entry else {})
    )
    if not request.user.is_reviewer:
        events = events.filter(gad_only=False)
    names: dict[int | None, str] = dict(round.entries.values_list("pk", "fund__name"))
    if as_file or request.GET.get("format") == "csv":
        columns = [Column(heading) for heading in ("When", "Who", "Fund", "Action", "What")]
        table = Table(
            "Audit trail",
            columns,
            [
                [
                    timezone.localtime(e.at).isoformat(timespec="seconds"),
                    e.actor_name,
                    names.get(e.entry_id),
                    e.action,
                    e.summary,
                ]
                for e in events.order_by("pk")
            ],
        )
        return attachment(
            write_csv(table, round.notice),
            f"{round.slug}-{entry.fund.slug if entry else 'all'}-audit-trail.csv",
        )
    page = Paginator(events, 100).get_page(request.GET.get("page"))
    return render(
        request,
        "reports/audit.html",
        {"round": round, "entry": entry, "page": page, "names": names},
    )


@allow(REVIEWER)
def round_trail(request: Request, slug: str) -> HttpResponseBase:
    return _trail(request, find_round(request.user, slug), None)


@allow(ACTUARY, REVIEWER)
def fund_trail(request: Request, slug: str, fund: str) -> HttpResponseBase:
    entry = find_entry(request.user, slug, fund)
    return _trail(request, entry.round, entry)


@allow(REVIEWER)
def round_trail_file(request: Request, slug: str) -> HttpResponseBase:
    return _trail(request, find_round(request.user, slug), None, as_file=True)
