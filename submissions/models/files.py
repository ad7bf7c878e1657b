"""The files that people send: returns and schedules, documents, and reference data."""

from typing import Self

from django.db import models
from django.urls import reverse

from accounts.models import Organisation, User
from core.jobs import Claimable
from funds.models import Entry, Round
from submissions.findings import READER_FAILED, Refused
from submissions.models.abstract import Findings, StoredFile
from submissions.reading.limits import LIMITS
from submissions.spec.fuller import DOCUMENTS


class UploadQuerySet(models.QuerySet["Upload"]):
    def visible_to(self, user: User) -> Self:
        """A file may hold many funds, so only its sender sees it, even if a fund changes firm."""
        uploads = self.select_related("round__scheme", "by").defer("reading")
        if user.is_reviewer:
            return uploads
        if user.is_actuary:
            return uploads.filter(firm=user.organisation_id)
        return uploads.none()


class Upload(Claimable, StoredFile, Findings):
    class Kind(models.TextChoices):
        RETURNS = "returns"
        SCHEDULE = "schedule"

    class State(models.TextChoices):
        CHECKING = "checking"
        CHECKED = "checked"
        REFUSED = "refused"

    WAITING = State.CHECKING
    # Most files are read in a second, so the first attempt is short.
    SECONDS_PER_ATTEMPT = (15, LIMITS.seconds + 15, LIMITS.seconds + 15)

    round = models.ForeignKey(Round, models.PROTECT, related_name="uploads")
    firm = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.RETURNS)
    # The fund that the sender chose, for a file that does not name its own.
    chosen = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="uploads")
    # A name in the file that is no known fund's, which the sender has said is the chosen fund's.
    name_in_file = models.TextField(blank=True, default="")
    # Whether to drop the parts of the return that were sent before.
    afresh = models.BooleanField(default=False)
    # Shared by files that were chosen together.
    batch = models.UUIDField(null=True, db_index=True)
    state = models.CharField(max_length=10, choices=State, default=State.CHECKING, db_index=True)
    # Held only between reading the file and making its versions.
    reading = models.JSONField(null=True)
    skipped = models.JSONField(default=list)

    objects = UploadQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.pk])

    def _fields_when_refused(self, refusal: Refused) -> dict[str, object]:
        findings = [refusal.finding(self.name).to_data()]
        return {"state": self.State.REFUSED, "finding_data": findings, "reading": None}

    def fields_when_given_up(self) -> dict[str, object]:
        return self._fields_when_refused(READER_FAILED)

    def refuse(self, refusal: Refused) -> None:
        Upload.waiting().filter(pk=self.pk).update(**self._fields_when_refused(refusal))

    def with_its_batch(self) -> UploadQuerySet:
        """This upload, and any that were sent with it."""
        if self.batch is None:
            return Upload.objects.filter(pk=self.pk)
        return Upload.objects.filter(batch=self.batch)

    @property
    def is_checking(self) -> bool:
        return self.state == self.State.CHECKING


class Document(StoredFile):
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="documents")
    kind = models.CharField(max_length=30, choices=DOCUMENTS)
    size = models.PositiveBigIntegerField()

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["entry", "kind", "checksum"], name="document_once")
        ]


class Import(StoredFile):
    """A reviewer's file of reference data, kept whether or not it is applied."""

    class Kind(models.TextChoices):
        REFERENCE = "reference", "Reference file"
        SF3 = "sf3", "SF3 statistics"
        SPENDING = "spending", "Core Spending Power"
        WELSH = "welsh", "Welsh financing"
        AUTHORITIES = "councils", "Authorities and their funds"

    round = models.ForeignKey(Round, models.PROTECT, related_name="imports")
    kind = models.CharField(max_length=10, choices=Kind)
    applied_at = models.DateTimeField(null=True)
    # What applying it did, as `submissions.services.undoing` reads it. Older imports have none.
    effects = models.JSONField(null=True)
    undone_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])

    @property
    def can_be_undone(self) -> bool:
        return self.effects is not None and self.undone_at is None
