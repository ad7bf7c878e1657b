from django.db import models

from accounts.models import User
from funds.models import Entry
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


class ComplianceSample(Authored):
    """The fund whose report stands for its firm's, as in EW A.2."""

    entry = models.OneToOneField(Entry, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"Compliance sample: {self.entry}"
