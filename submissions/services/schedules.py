"""Storing an employer schedule, and accepting it as the source of a fund's member groups."""

from collections import Counter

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
    was_waiting = upload.end(state, finding_data=findings)
    if not was_waiting or refused or not upload.chosen:
        return
    schedule = upload.chosen.schedules.create(
        upload=upload, totals=reading.totals(), finding_data=findings
    )
    rows = (
        ScheduleRow(schedule=schedule, **dict(zip(reading.columns, values, strict=True)))
        for values in zip(*reading.columns.values(), strict=True)
    )
    ScheduleRow.objects.bulk_create(rows, batch_size=2000)
    subject = f"The employer schedule of {upload.chosen} is waiting to be accepted"
    mail.notify(recipients.reviewers(), subject, schedule.get_absolute_url())


def comparisons(schedule: Schedule) -> list[Comparison]:
    """Against the signed return, or failing that the latest without errors."""
    versions = schedule.entry.submissions
    version = versions.in_force().first() or versions.signable().first()
    fund_return = version.fund_return if version else FundReturn()
    return against_whole_fund(schedule.totals, fund_return)


def _update_employers(schedule: Schedule) -> None:
    """Make the fund's employer records follow the schedule, matching by code and then by name."""
    fund = schedule.entry.fund
    on_record = list(fund.employers.all())
    known = {fold(employer.name): employer for employer in on_record}
    known |= {f"#{employer.code}": employer for employer in on_record if employer.code}
    fields = ["name", "code", "group", "statutory_backing", "members"]
    employers = []
    matched_ids: set[int] = set()
    # A code that a pool of employers shares does not tell them apart.
    uses_of_code = Counter(schedule.rows.values_list("code", flat=True))
    for row in schedule.rows.all():
        by_code = known.get(f"#{row.code}") if uses_of_code[row.code] == 1 else None
        employer = by_code or known.get(fold(row.name))
        if employer is None or employer.pk in matched_ids:
            employer = Employer(fund=fund)
        else:
            matched_ids.add(employer.pk)
        for name in fields:
            setattr(employer, name, getattr(row, name))
        employers.append(employer)
    # Only a schedule gives a count of members, so a record without one is kept.
    fund.employers.filter(members__isnull=False).exclude(pk__in=matched_ids).delete()
    Employer.objects.bulk_create(
        employers,
        batch_size=2000,
        update_conflicts=True,
        update_fields=fields,
        unique_fields=["pk"],
    )


def _reference_values(schedule: Schedule) -> dict[str, int | None]:
    groups = schedule.totals["groups"]
    without_backing = schedule.totals["without_backing"]
    if without_backing == sum(groups[2:]):
        # Groups 3 and 4 are what the measures assume, so no separate figure is kept.
        without_backing = None
    values = dict(zip(MEMBER_GROUPS, groups, strict=True))
    return values | {"members_without_backing": without_backing}


def accept(user: User, schedule: Schedule) -> None:
    require(user, REVIEWER)
    with editing(schedule.entry.round_id) as round:
        entry = Entry.objects.get(pk=schedule.entry_id)
        latest = entry.schedules.first()
        if latest != schedule:
            raise NotNow("A later schedule has been uploaded: look at that one.")
        if latest and latest.accepted_at:
            return
        if any(comparison.verdict == ERROR for comparison in comparisons(schedule)):
            raise NotNow("The schedule is far from the whole-fund figures: ask for a correction.")
        if schedule.has_member_groups:
            values = _reference_values(schedule)
            update_reference(entry, values, f"the employer schedule {schedule.upload.name}", user)
            _update_employers(schedule)
        schedule.accepted_at = timezone.now()
        schedule.accepted_by = user
        schedule.save()
        entry.record(user, "schedule-accepted", f"Accepted the schedule {schedule.upload.name}.")
        reassess(round)
