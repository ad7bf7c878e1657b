"""A round's commentary, its editions and the reasons for correcting them."""

import re
from typing import Any, Self

from django.db import models

from accounts.models import User
from funds.models import Round
from reviews.models.review import Authored


class Commentary(Authored):
    """GAD's own words for the round's report. Only the latest is used."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="commentaries")
    summary = models.TextField(blank=True)
    recommendations = models.TextField(blank=True)
    # The rest of `reviews.commentary.ReportText`.
    parts = models.JSONField(default=dict)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Commentary on {self.round}"


class EditionQuerySet(models.QuerySet["Edition"]):
    def visible_to(self, user: User) -> Self:
        editions = self.filter(round__in=Round.objects.visible_to(user)).defer("results", "details")
        return editions.filter(published=True) if user.is_actuary else editions

    def with_key(self, key: str) -> Self:
        """The editions with this `Edition.key`."""
        parts = re.fullmatch(r"(?P<draft>draft-)?(?P<ordinal>[0-9]{1,6})", key)
        if parts is None:
            return self.none()
        return self.filter(published=not parts["draft"], ordinal=int(parts["ordinal"]))


class Edition(models.Model):
    """A round as it stood when it was released or published. It never changes."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="editions")
    # Counts drafts and published editions together.
    number = models.PositiveIntegerField()
    published = models.BooleanField()
    # Counts drafts and published editions separately, as their titles do.
    ordinal = models.PositiveIntegerField()
    correction = models.TextField(blank=True)
    results = models.JSONField()
    details = models.JSONField()
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    objects = EditionQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["round", "number"], name="edition_number_once")
        ]

    def __str__(self) -> str:
        return self.title

    @property
    def title(self) -> str:
        return f"Edition {self.ordinal}" if self.published else f"Draft {self.ordinal}"

    @property
    def key(self) -> str:
        """Names it in an address: 2 for Edition 2, and draft-2 for Draft 2."""
        return str(self.ordinal) if self.published else f"draft-{self.ordinal}"

    @property
    def status(self) -> str:
        return f"{self}, published." if self.published else f"{self}, not published."

    @property
    def lists_adjustments(self) -> bool:
        """The first release's editions do not."""
        return "adjustments" in self.details

    def holds(self, frozen: dict[str, Any]) -> bool:
        """Whether it has exactly this content, as given by `publication.freeze`."""
        return frozen == {"results": self.results, "details": self.details}


class Correction(Authored):
    """Why a published round was opened again."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="corrections")
    reason = models.TextField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.reason
