from functools import cached_property

from django.db import models

from funds.models import Entry, RuleBookVersion
from measures.outcome import Flag, Outcome
from submissions.models import Submission


class Assessment(models.Model):
    """A version's measures before ranking, with all that made them. It never changes."""

    # Of the version, the reference data, the rule book's version and the engine's.
    digest = models.CharField(max_length=64, unique=True)
    # None where the measures were copied from GAD's report.
    submission = models.ForeignKey(
        Submission, models.PROTECT, null=True, related_name="assessments"
    )
    reference = models.JSONField()
    sources = models.JSONField()
    rule_book = models.ForeignKey(RuleBookVersion, models.PROTECT, related_name="+")
    engine_version = models.PositiveIntegerField()
    outcome_data = models.JSONField()
    liabilities = models.FloatField(null=True)
    employer_cost = models.FloatField(null=True)
    maturity = models.FloatField(null=True)
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Assessment of {self.submission or 'published measures'}"

    @cached_property
    def outcomes(self) -> dict[str, Outcome]:
        return {measure: Outcome.from_data(data) for measure, data in self.outcome_data.items()}


class Result(models.Model):
    """One measure of one fund in the round's tables. A changed outcome is a new row."""

    OUTCOME = ("flag", "value", "status", "rank", "close", "missing", "reason")

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="results")
    measure = models.CharField(max_length=30)
    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="+")
    current = models.BooleanField(default=True)
    at = models.DateTimeField(auto_now_add=True)

    flag = models.CharField(max_length=20)
    value = models.FloatField(null=True)
    status = models.CharField(max_length=10, blank=True)
    rank = models.PositiveIntegerField(null=True)
    close = models.BooleanField()
    missing = models.JSONField()
    reason = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["entry", "measure"],
                condition=models.Q(current=True),
                name="one_current_result",
            )
        ]

    def __str__(self) -> str:
        return f"{self.entry}: {self.measure}"

    @property
    def outcome(self) -> Outcome:
        return outcome_from(*(getattr(self, name) for name in self.OUTCOME))

    @classmethod
    def of(cls, entry_id: int, measure: str, assessment_id: int, outcome: Outcome) -> "Result":
        fields = outcome.to_data() | {"status": outcome.status or ""}
        return cls(entry_id=entry_id, measure=measure, assessment_id=assessment_id, **fields)


def outcome_from(
    flag: str,
    value: float | None,
    status: str,
    rank: int | None,
    close: bool,
    missing: list[str],
    reason: str,
) -> Outcome:
    return Outcome(Flag(flag), value, status or None, rank, close, tuple(missing), reason)
