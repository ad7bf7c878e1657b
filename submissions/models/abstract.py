"""What several models share: a stored file, and a list of findings."""

from functools import cached_property

from django.core.exceptions import ValidationError
from django.core.files.base import File
from django.db import models

from accounts.models import User
from core.checksums import checksum
from submissions.findings import ERROR, WARNING, Finding, Refused
from submissions.reading.limits import LIMITS, Limits
from submissions.scanning import scan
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
        self.name = display_name(file.name)
        self.checksum = checksum(file.chunks())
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
