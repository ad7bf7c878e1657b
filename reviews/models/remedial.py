"""Remedial steps, and what has come of each."""

from typing import Self

from django.db import models
from django.urls import reverse

from accounts.models import User
from funds.models import Entry, Round
from reviews.models.review import Authored


class RemedialStepQuerySet(models.QuerySet["RemedialStep"]):
    def visible_to(self, user: User) -> Self:
        steps = self.filter(entry__round__in=Round.objects.visible_to(user)).select_related(
            "entry__fund", "entry__round"
        )
        if user.is_reviewer:
            return steps
        published = steps.filter(is_draft=False)
        return published.filter(entry__firm=user.organisation_id) if user.is_actuary else published


class RemedialStep(Authored):
    """A recommendation under section 13(6) of the Public Service Pensions Act 2013."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="remedial_steps")
    recommendation = models.TextField()
    due = models.DateField(null=True, blank=True)
    # It is a draft until an edition that recommends it is published.
    is_draft = models.BooleanField(default=False)
    complete = models.BooleanField(default=False)

    objects = RemedialStepQuerySet.as_manager()

    class Meta:
        ordering = ["complete", "-id"]

    def __str__(self) -> str:
        return f"Remedial step for {self.entry}"

    def get_absolute_url(self) -> str:
        return reverse("remedial-step", args=[self.pk])


class RemedialUpdate(Authored):
    """Something that a firm, GAD or the department has added to a remedial step's record."""

    class Kind(models.TextChoices):
        RESPONSE = "response", "The fund's response"
        PROGRESS = "progress", "Progress"
        DIRECTION = "direction", "Direction from the department"
        COMPLETION = "completion", "Marked complete"

    step = models.ForeignKey(RemedialStep, models.PROTECT, related_name="updates")
    kind = models.CharField(max_length=20, choices=Kind)
    text = models.TextField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
