"""Runs and membership files. Their tables keep their names from the first release."""

from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse

from accounts import audit
from accounts.models import Organisation, User
from core.jobs import Job
from funds.models import Entry, Round
from submissions.findings import Finding
from submissions.models import Findings, StoredFile
from submissions.storage import stored_name


class RunQuerySet(models.QuerySet["Run"]):
    def visible_to(self, user: User) -> Self:
        """A firm sees its own runs on the funds that it still has, and not GAD's."""
        runs = self.select_related("round__scheme", "entry__fund", "by")
        own = Q(organisation=user.organisation_id or 0)
        roundless = Q(round=None)
        if user.is_reviewer:
            return runs.filter(own | ~roundless)
        return runs.filter(own, roundless | Q(entry__in=Entry.objects.visible_to(user)))


class Run(StoredFile, Findings):
    """A long calculation, with all its inputs. Its file, if it has one, is among them."""

    class Kind(models.TextChoices):
        PROJECTION = "projection"
        VALUATION = "valuation"

    class State(models.TextChoices):
        RUNNING = "running"
        DONE = "done"
        CANCELLED = "cancelled"
        FAILED = "failed"

    kind = models.CharField(max_length=20, choices=Kind)
    # None for an unfunded scheme.
    round = models.ForeignKey(Round, models.PROTECT, null=True, related_name="runs")
    # None for the whole scheme.
    entry = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="runs")
    organisation = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    inputs = models.JSONField()
    parts_in_all = models.PositiveIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.RUNNING, db_index=True)
    results = models.JSONField(default=dict)
    in_report = models.BooleanField(default=False)

    objects = RunQuerySet.as_manager()

    class Meta:
        db_table = "metrics_run"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @property
    def is_running(self) -> bool:
        return self.state == self.State.RUNNING

    @property
    def is_done(self) -> bool:
        return self.state == self.State.DONE

    @property
    def is_adopted(self) -> bool:
        return self.entry is not None and self.entry.adopted_run_id == self.pk

    @property
    def parts_done(self) -> int:
        if self.is_done:
            return self.parts_in_all
        return self.parts.filter(state=Job.State.DONE).count()

    def note(self, findings: list[Finding]) -> None:
        Run.objects.filter(pk=self.pk).update(
            finding_data=[finding.to_data() for finding in findings]
        )

    def record(self, actor: User | None, summary: str) -> None:
        is_gads_run = not self.by or self.by.is_reviewer
        audit.record(actor, self.kind, summary, self.round_id, self.entry_id, gad_only=is_gads_run)


class RunPart(Job):
    # A part takes a second or two, unless it has a file to read.
    SECONDS_PER_ATTEMPT = (15, 90, 300)

    run = models.ForeignKey(Run, models.CASCADE, related_name="parts")
    number = models.PositiveIntegerField()
    # Held until the run ends.
    data = models.BinaryField(null=True)

    class Meta:
        db_table = "metrics_runpart"

    def __str__(self) -> str:
        return f"Part {self.number} of {self.run}"


class MembershipQuerySet(models.QuerySet["Membership"]):
    def visible_to(self, user: User) -> Self:
        own = Q(entry=None, organisation=user.organisation_id or 0)
        return self.filter(own | Q(entry__in=Entry.objects.visible_to(user)))

    def usable(self) -> Self:
        return self.filter(state=Job.State.DONE, deleted_at=None)


class Membership(Job, StoredFile, Findings):
    SECONDS_PER_ATTEMPT = (90, 330, 330)

    # None for an unfunded scheme.
    entry = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="+")
    organisation = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    # An array for each column, in numpy's format.
    figures = models.FileField(upload_to=stored_name, blank=True)
    summary = models.JSONField(default=dict)
    deleted_at = models.DateTimeField(null=True)

    objects = MembershipQuerySet.as_manager()

    class Meta:
        db_table = "metrics_membership"
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("membership", args=[self.pk])

    @property
    def count(self) -> int:
        return sum(status["number"] for status in self.summary.values())

    def record(self, actor: User, summary: str) -> None:
        round_id = self.entry.round_id if self.entry else None
        audit.record(actor, "members", summary, round_id, self.entry_id)
