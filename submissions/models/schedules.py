"""Employer schedules and their rows."""

from django.db import models
from django.urls import reverse

from accounts.models import User
from funds.models import Entry, Group
from submissions.models.abstract import Findings
from submissions.models.files import Upload


class Schedule(Findings):
    """A fund's employers, as one upload gave them."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="schedules")
    upload = models.OneToOneField(Upload, models.PROTECT, related_name="schedule")
    totals = models.JSONField()
    accepted_at = models.DateTimeField(null=True)
    accepted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-upload_id"]

    def __str__(self) -> str:
        return f"Employer schedule for {self.entry}"

    def get_absolute_url(self) -> str:
        return reverse("schedule", args=[self.pk])

    @property
    def has_member_groups(self) -> bool:
        return self.totals["groups"] is not None


class ScheduleRow(models.Model):
    """Money is in £m. Secondary contributions are for the certificate's three years."""

    schedule = models.ForeignKey(Schedule, models.PROTECT, related_name="rows")
    row = models.PositiveIntegerField()
    name = models.CharField(max_length=300)
    code = models.CharField(max_length=50, blank=True)
    # A rates and adjustments certificate gives none of these three.
    group = models.PositiveSmallIntegerField(choices=Group, null=True)
    statutory_backing = models.BooleanField(null=True)
    members = models.PositiveIntegerField(null=True)
    payroll = models.FloatField(null=True)
    primary_rate = models.FloatField(null=True)
    secondary_cash_1 = models.FloatField(null=True)
    secondary_cash_2 = models.FloatField(null=True)
    secondary_cash_3 = models.FloatField(null=True)
    secondary_rate_1 = models.FloatField(null=True)
    secondary_rate_2 = models.FloatField(null=True)
    secondary_rate_3 = models.FloatField(null=True)

    class Meta:
        ordering = ["row"]

    def __str__(self) -> str:
        return self.name

    @property
    def secondary(self) -> list[tuple[float | None, float | None]]:
        return [
            (getattr(self, f"secondary_rate_{year}"), getattr(self, f"secondary_cash_{year}"))
            for year in (1, 2, 3)
        ]
