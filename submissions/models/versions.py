"""The versions of a fund's return, their explanations, and the browser form's draft."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef
from django.urls import reverse

from accounts.models import User
from funds.models import Entry
from submissions.findings import Finding
from submissions.models.abstract import Findings
from submissions.models.files import Upload
from submissions.parts import Part, combine
from submissions.returns import FundReturn
from submissions.storage import LONGEST_NAME


class SubmissionQuerySet(models.QuerySet["Submission"]):
    def visible_to(self, user: User) -> Self:
        entries = Entry.objects.visible_to(user)
        return self.filter(entry__in=entries).select_related("entry__fund", "entry__round__scheme")

    def latest_versions(self) -> Self:
        later = Submission.objects.filter(entry=OuterRef("entry"), number__gt=OuterRef("number"))
        return self.exclude(Exists(later))

    def latest_from(self, uploads: Iterable[Upload]) -> Self:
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
        """Each fund's latest version without errors, if it is not yet signed."""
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


class Draft(models.Model):
    """The browser form, as far as it has been filled in."""

    entry = models.OneToOneField(Entry, models.PROTECT, related_name="+")
    based_on = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="+")
    # For each section that has been saved, the text in each of its fields.
    typed = models.JSONField(default=dict)
    saved_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"Draft for {self.entry}"
