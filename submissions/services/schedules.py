"""Storing an employer schedule, and accepting it as the source of a fund's member groups."""

from django.db import transaction
from django.utils import timezone

from accounts import recipients
from accounts.access import REVIEWER, NotNow, require
from accounts.models import User
from core import mail
from funds.changes import editing, reassess
from funds.models import Employer, Entry
from funds.names import fold
from funds.reference import MEMBER_GROUPS
from funds.reference_data import update_reference
from submissions.checks.schedule import Comparison, against_whole_fund
from submissions.findings import ERROR, has_errors
from submissions.models import Schedule, ScheduleRow, Upload
from submissions.reading.tables.schedule import ScheduleReading
from submissions.returns import FundReturn


@transaction.atomic
def store_schedule(upload: Upload, reading: ScheduleReading) -> None:
    findings = [finding.to_data() for finding in reading.findings]
    refused = has_errors(reading.findings)
    state = Upload.State.REFUSED if refused else Upload.State.CHECKED
    if not upload.end(state, finding_data=findings) or refused or not upload.chosen:
        return
    schedule = upload.chosen.schedules.create(
        upload=upload, totals=reading.totals(), finding_data=findings
    )
    rows = (
        ScheduleRow(schedule=schedule, **dict(zip(reading.columns, values, strict=True)))
        for values in zip(*reading.columns.values(), strict=True)
    )
    ScheduleRow.objects.bulk_create(rows, batch_size=2000)
    subject = f"An employer schedule is waiting to be accepted: {upload.chosen}"
    mail.notify(recipients.reviewers(), subject, schedule.get_absolute_url())


def comparisons(schedule: Schedule) -> list[Comparison]:
    """Against the signed return, or failing that the latest without errors."""
    versions = schedule.entry.submissions
    version = versions.in_force().first() or versions.signable().first()
    return against_whole_fund(schedule.totals, version.fund_return if version else FundReturn())


def _update_employers(schedule: Schedule) -> None:
    held = list(schedule.entry.fund.employers.all())
    known = {fold(e.name): e for e in held} | {f"#{e.code}": e for e in held if e.code}
    fields = ["name", "code", "group", "statutory_backing", "members"]
    employers, used = [], set()
    for row in schedule.rows.all():
        match = known.get(f"#{row.code}") or known.get(fold(row.name))
        match = None if match is None or match.pk in used else match
        employer = match or Employer(fund=schedule.entry.fund)
        used.add(employer.pk)
        for name in fields:
            setattr(employer, name, getattr(row, name))
        employers.append(employer)
    schedule.entry.fund.employers.filter(members__isnull=False).exclude(
        pk__in=used - {None}
    ).delete()
    Employer.objects.bulk_create(
        employers, 2000, update_conflicts=True, update_fields=fields, unique_fields=["pk"]
    )


def accept(user: User, schedule: Schedule) -> None:
    require(user, REVIEWER)
    with editing(schedule.entry.round_id) as round:
        entry = Entry.objects.get(pk=schedule.entry_id)
        if (latest := entry.schedules.first()) != schedule:
            raise NotNow("A later schedule has been uploaded: look at that one.")
        if latest and latest.accepted_at:
            return
        if any(comparison.verdict == ERROR for comparison in comparisons(schedule)):
            raise NotNow("The schedule is far from the whole-fund figures: ask for a correction.")
        groups, unbacked = schedule.totals["groups"], schedule.totals["without_backing"]
        values = dict(zip(MEMBER_GROUPS, groups, strict=True)) | {
            "members_without_backing": None if unbacked == sum(groups[2:]) else unbacked
        }
        update_reference(entry, values, f"the employer schedule {schedule.upload.name}", user)
        _update_employers(schedule)
        schedule.accepted_at, schedule.accepted_by = timezone.now(), user
        schedule.save()
        entry.record(user, "schedule-accepted", f"Accepted the schedule {schedule.upload.name}.")
        reassess(round)
