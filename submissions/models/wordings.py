"""The wording that each firm has confirmed."""

from django.db import models

from accounts.models import Organisation, User
from submissions.spec import name_of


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
