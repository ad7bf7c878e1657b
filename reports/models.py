from django.db import models
from django.urls import reverse

from core.jobs import Job
from funds.models import Round
from reviews.models import Edition
from submissions.storage import stored_name


class ReportFile(Job):
    """A report in one format. Once built it never changes."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="+")
    # None for working figures, which are told apart by their digest.
    edition = models.ForeignKey(Edition, models.PROTECT, null=True, related_name="files")
    digest = models.CharField(max_length=64)
    # The working figures as they stood when the file was asked for, until it is built.
    frozen = models.JSONField(null=True)
    # A fund's slug for its own summary, and empty for the round's report.
    fund = models.CharField(max_length=220, blank=True)
    format = models.CharField(max_length=4)
    file = models.FileField(upload_to=stored_name, blank=True)
    checksum = models.CharField(max_length=64, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["round", "digest", "fund", "format"], name="report_once"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("report-file", args=[self.pk])

    @property
    def name(self) -> str:
        edition = self.edition.title.lower().replace(" ", "-") if self.edition else "working-draft"
        return f"{self.round.slug}-{self.fund or 'report'}-{edition}.{self.format}"
