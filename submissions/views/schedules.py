"""A fund's employers, and each schedule of them that was uploaded."""

from typing import Any

from django.core.files.base import ContentFile
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import ACTUARY, REVIEWER, Request, allow, done
from funds.lookup import find_entry, whole_number
from funds.models import Entry, Group
from submissions.employer_layout import EMPLOYERS, GROUPS
from submissions.findings import ERROR
from submissions.forms import ScheduleForm
from submissions.models import Schedule, Upload
from submissions.services import schedules
from submissions.services.documents import VALUATION_REPORT
from submissions.services.uploads import receive

ROWS_PER_PAGE = 100


def _employers_on_record(request: Request, entry: Entry) -> QuerySet[Any]:
    if request.user.is_reviewer:
        return entry.fund.employers.all()
    # The fund's records may come from another round's schedule, sent by another firm.
    accepted = entry.schedules.exclude(accepted_at=None).first()
    if accepted:
        return accepted.rows.all()
    return entry.fund.employers.filter(members=None)


@allow(ACTUARY, REVIEWER)
def employers(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    reports = entry.documents.filter(kind=VALUATION_REPORT, name__iendswith=".pdf")
    report = reports.first()
    if report and "from-report" in request.POST:
        copy = ContentFile(report.contents(), report.name)
        return redirect(receive(request.user, entry.round, copy, entry, kind=Upload.Kind.SCHEDULE))
    form = ScheduleForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        return redirect(receive(request.user, entry.round, file, entry, kind=Upload.Kind.SCHEDULE))
    on_record = _employers_on_record(request, entry)
    context = {
        "round": entry.round,
        "entry": entry,
        "form": form,
        "report": report,
        "layout": EMPLOYERS,
        "groups": GROUPS,
        "schedules": entry.schedules.select_related("upload"),
        "page": Paginator(on_record, ROWS_PER_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "submissions/employers.html", context)


@allow(ACTUARY, REVIEWER)
def employer_template(request: Request, format: str) -> HttpResponseBase:
    return EMPLOYERS.download(format)


@allow(ACTUARY, REVIEWER)
def schedule(request: Request, pk: int) -> HttpResponse:
    schedule = get_object_or_404(Schedule, pk=pk, entry__in=Entry.objects.visible_to(request.user))
    if request.method == "POST":
        schedules.accept(request.user, schedule)
        used = " The flags now use its numbers of members." if schedule.has_member_groups else ""
        done(request, f"The schedule is accepted.{used}")
        return redirect(schedule)
    search = request.GET.get("q", "").replace("\0", "").strip()
    group = whole_number(request.GET.get("group"))
    rows = schedule.rows.filter(Q(name__icontains=search) | Q(code__icontains=search))
    if group in Group.values:
        rows = rows.filter(group=group)
    comparisons = schedules.comparisons(schedule)
    context = {
        "round": schedule.entry.round,
        "entry": schedule.entry,
        "schedule": schedule,
        "is_latest": schedule.entry.schedules.first() == schedule,
        "comparisons": comparisons,
        "far_off": any(comparison.verdict == ERROR for comparison in comparisons),
        "groups": list(zip(Group, schedule.totals["groups"] or (), strict=False)),
        "search": search,
        "group": group,
        "page": Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "submissions/schedule.html", context)
