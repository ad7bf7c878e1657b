from functools import cached_property
from typing import Self

from django.core.exceptions import ValidationError
from django.core.files.base import File
from django.db import models
from django.db.models import Exists, OuterRef
from django.urls import reverse

from accounts.models import Organisation, User
from core.checksums import checksum
from core.jobs import Claimable
from funds.models import Entry, Group, Round
from submissions.findings import ERROR, READER_FAILED, WARNING, Finding, Refused
from submissions.parts import Part, combine
from submissions.reading.limits import LIMITS, Limits
from submissions.returns import FundReturn
from submissions.scanning import scan
from submissions.spec import name_of
from submissions.spec.fuller import DOCUMENTS
from submissions.storage import LONGEST_NAME, display_name, stored_name


class StoredFile(models.Model):
    name = models.CharField(max_length=LONGEST_NAME)
    file = models.FileField(upload_to=stored_name, blank=True)
    checksum = models.CharField("SHA-256", max_length=64, blank=True)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def keep(self, file: File[bytes], limits: Limits = LIMITS) -> None:
        """Store the file, once it is within the limits and has been scanned. It saves no record."""
        try:
            limits.check_size(file.size)
            scan(file)
        except Refused as refusal:
            raise ValidationError(refusal.message, refusal.code) from refusal
        self.name, self.checksum = display_name(file.name), checksum(file.chunks())
        self.file.save("", file, save=False)

    def contents(self) -> bytes:
        with self.file.open("rb") as file:
            data: bytes = file.read()
        return data


class Findings(models.Model):
    finding_data = models.JSONField(default=list)

    class Meta:
        abstract = True

    @cached_property
    def findings(self) -> list[Finding]:
        return [Finding.from_data(finding) for finding in self.finding_data]

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == ERROR]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == WARNING]

    @property
    def warnings_to_explain(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.needs_explanation]


class UploadQuerySet(models.QuerySet["Upload"]):
    def visible_to(self, user: User) -> Self:
        """A file may hold many funds, so it stays with the firm that sent it when one moves."""
        uploads = self.select_related("round__scheme", "by").defer("reading")
        if user.is_reviewer:
            return uploads
        return uploads.filter(firm=user.organisation_id) if user.is_actuary else uploads.none()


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
    chosen = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="uploads")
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

    @property
    def awaits_flags(self) -> bool:
        unassessed = self.submissions.filter(has_errors=False, assessments=None)
        return self.is_checking or (not self.round.is_published and unassessed.exists())


class SubmissionQuerySet(models.QuerySet["Submission"]):
    def visible_to(self, user: User) -> Self:
        entries = Entry.objects.visible_to(user)
        return self.filter(entry__in=entries).select_related("entry__fund", "entry__round__scheme")

    def latest_versions(self) -> Self:
        later = Submission.objects.filter(entry=OuterRef("entry"), number__gt=OuterRef("number"))
        return self.exclude(Exists(later))

    def latest_from(self, uploads: models.QuerySet[Upload]) -> Self:
        """For each fund in these uploads, the last version that was made from them."""
        made = Submission.objects.filter(uploads__in=uploads)
        later = made.filter(entry=OuterRef("entry"), number__gt=OuterRef("number"))
        return self.filter(pk__in=made.values("pk")).exclude(Exists(later))

    def in_force(self) -> Self:
        """Each fund's latest signed version, which the round's tables and ranks use."""
        later = Submission.objects.filter(
            entry=OuterRef("entry"), number__gt=OuterRef("number"), signed_at__isnull=False
        )
        return self.filter(signed_at__isnull=False).exclude(Exists(later))

    def signable(self) -> Self:
        """A faulty upload leaves the version before it free to be signed."""
        later = Submission.objects.filter(
            entry=OuterRef("entry"), number__gt=OuterRef("number"), has_errors=False
        )
        return self.filter(signed_at=None, has_errors=False).exclude(Exists(later))


class Submission(Findings):
    """One version of a fund's return. Its figures never change."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="submissions")
    number = models.PositiveIntegerField()
    source = models.CharField(max_length=LONGEST_NAME)
    # More than one, where the same file was sent again.
    uploads = models.ManyToManyField(Upload, related_name="submissions")
    part_data = models.JSONField()
    has_errors = models.BooleanField()
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    signed_at = models.DateTimeField(null=True)
    signed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    signer = models.CharField(max_length=200, blank=True)
    qualification = models.CharField(max_length=200, blank=True)
    declaration = models.TextField(blank=True)

    sent_back_at = models.DateTimeField(null=True)
    sent_back_reason = models.TextField(blank=True)

    objects = SubmissionQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["entry", "number"], name="version_number_once"),
            models.CheckConstraint(
                condition=models.Q(signed_at=None) | models.Q(has_errors=False),
                name="signed_without_errors",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.entry}, version {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("submission", args=[self.pk])

    @cached_property
    def parts(self) -> dict[str, Part]:
        return {name: Part.from_data(part) for name, part in self.part_data.items()}

    @cached_property
    def fund_return(self) -> FundReturn:
        return combine(self.parts)

    @property
    def findings_unexplained(self) -> list[Finding]:
        explained = {explanation.warning for explanation in self.explanations.all()}
        return [finding for finding in self.findings if finding not in explained]

    @property
    def awaits_confirming(self) -> bool:
        return any(finding.code == "unconfirmed" for finding in self.findings)


class Explanation(models.Model):
    """What the signing actuary said about one warning."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="explanations")
    warning_data = models.JSONField()
    text = models.TextField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text

    @property
    def warning(self) -> Finding:
        return Finding.from_data(self.warning_data)


class Wording(models.Model):
    """A row's wording that someone at a firm has placed, so that the firm is not asked again."""

    firm = models.ForeignKey(Organisation, models.PROTECT, related_name="wordings")
    # The reader's own form of the wording, and its checksum, which is short enough to index.
    key = models.TextField()
    digest = models.CharField(max_length=64)
    # As the file had them, for people to read.
    label = models.CharField(max_length=300)
    heading = models.CharField(max_length=300, blank=True)
    # The keys of the items that the row gives, with spaces between. Blank means "not needed".
    items = models.CharField(max_length=200, blank=True)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["firm", "digest"], name="wording_once")]

    def __str__(self) -> str:
        return self.label

    @property
    def item_names(self) -> list[str]:
        return [name_of(key) for key in self.items.split()]


class Draft(models.Model):
    """The browser form, as far as it has been filled in."""

    entry = models.OneToOneField(Entry, models.PROTECT, related_name="+")
    based_on = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="+")
    # For each section that has been saved, the text in each of its fields.
    typed = models.JSONField(default=dict)
    saved_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"Draft for {self.entry}"


class Document(StoredFile):
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="documents")
    kind = models.CharField(max_length=30, choices=DOCUMENTS)
    size = models.PositiveBigIntegerField()

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["entry", "kind", "checksum"], name="document_once")
        ]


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


class ScheduleRow(models.Model):
    """Money is in £m. Secondary contributions are for the certificate's three years."""

    schedule = models.ForeignKey(Schedule, models.PROTECT, related_name="rows")
    row = models.PositiveIntegerField()
    name = models.CharField(max_length=300)
    code = models.CharField(max_length=50, blank=True)
    group = models.PositiveSmallIntegerField(choices=Group)
    statutory_backing = models.BooleanField()
    members = models.PositiveIntegerField()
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


class Import(StoredFile):
    """A reviewer's file of reference data, kept whether or not it is applied."""

    class Kind(models.TextChoices):
        REFERENCE = "reference", "Reference file"
        SF3 = "sf3", "SF3 statistics"
        SPENDING = "spending", "Core Spending Power"
        WELSH = "welsh", "Welsh financing"

    round = models.ForeignKey(Round, models.PROTECT, related_name="imports")
    kind = models.CharField(max_length=10, choices=Kind)
    applied_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])
