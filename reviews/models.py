import re
from typing import Any, Self

from django.db import models
from django.urls import reverse

from accounts.models import User
from funds.models import Entry, Round
from measures.register import measure_names
from metrics.models import Result


class Authored(models.Model):
    """A record of who made it, and when."""

    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True


class Decision(Authored):
    """One step in deciding a flag. It holds for as long as its result is the current one."""

    class Action(models.TextChoices):
        PROPOSE = "propose", "Proposed"
        APPROVE = "approve", "Approved"
        REJECT = "reject", "Rejected"
        WITHDRAW = "withdraw", "Withdrew"

    result = models.ForeignKey(Result, models.PROTECT, related_name="decisions")
    sequence = models.PositiveIntegerField()
    action = models.CharField(max_length=10, choices=Action)
    flag = models.CharField(max_length=20)
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["result", "sequence"], name="decision_in_turn")
        ]

    def __str__(self) -> str:
        return f"{self.get_action_display()} {self.flag}"


class Assignment(models.Model):
    """The reviewer who is looking after a fund in a round."""

    entry = models.OneToOneField(Entry, models.CASCADE, related_name="+")
    reviewer = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"{self.entry}: {self.reviewer}"


class Query(Authored):
    """A conversation between GAD and a fund's actuary."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="queries")
    measure = models.CharField(max_length=30, choices=measure_names, blank=True)
    awaiting_gad = models.BooleanField()
    closed = models.BooleanField(default=False)

    class Meta:
        ordering = ["closed", "-id"]

    def __str__(self) -> str:
        return f"Query on {measure_names().get(self.measure, 'the return')}"

    def get_absolute_url(self) -> str:
        return f"{self.entry.url('queries')}#query-{self.pk}"


class Message(Authored):
    query = models.ForeignKey(Query, models.PROTECT, related_name="messages")
    text = models.TextField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class Note(Authored):
    """Private to GAD. It has a table of its own so that no shared page or file can include it."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="notes")
    measure = models.CharField(max_length=30, choices=measure_names, blank=True)
    text = models.TextField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.text


class ComplianceRecord(Authored):
    """A reviewer's finding on one requirement. A later one replaces it."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="compliance")
    requirement = models.CharField(max_length=30)
    met = models.BooleanField()
    page = models.CharField(max_length=100)
    comment = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.entry}: {self.requirement}"


class Commentary(Authored):
    """GAD's own words for the round's report. Only the latest is used."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="commentaries")
    summary = models.TextField(blank=True)
    recommendations = models.TextField(blank=True)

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


class RemedialStepQuerySet(models.QuerySet["RemedialStep"]):
    def visible_to(self, user: User) -> Self:
        steps = self.filter(entry__round__in=Round.objects.visible_to(user)).select_related(
            "entry__fund", "entry__round"
        )
        return steps.filter(entry__firm=user.organisation_id) if user.is_actuary else steps


class RemedialStep(Authored):
    """A recommendation under section 13(6) of the Public Service Pensions Act 2013."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="remedial_steps")
    recommendation = models.TextField()
    due = models.DateField(null=True, blank=True)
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
