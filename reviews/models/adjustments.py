"""A reviewer's changes to reference data and rule books."""

from typing import Any, NamedTuple, Self

from django.db import models

from accounts.models import User
from core.checksums import checksum
from funds.models import Entry, Round
from measures.outcome import Flag


class Alteration(NamedTuple):
    """One field of the reference data, or one parameter of the rule book, before and after."""

    name: str
    old: Any
    new: Any
    old_source: str


class MovedFlag(NamedTuple):
    entry_id: int
    measure: str
    before: Flag
    after: Flag


class AdjustmentQuerySet(models.QuerySet["Adjustment"]):
    def in_force(self) -> Self:
        return self.filter(counts=True).exclude(state=Adjustment.State.REJECTED)

    def waiting(self) -> Self:
        return self.filter(counts=True, state=Adjustment.State.PROPOSED)


class Adjustment(models.Model):
    """A reviewer's change to a fund's reference data or a round's rule book."""

    class Kind(models.TextChoices):
        EXEMPTION = "exemption", "Exemption"
        OWN_FIGURE = "own_figure", "GAD's own figure"
        VALUATION = "adopted_valuation", "Adopted valuation"
        UNRANKED = "unranked", "Left out of the ranks"
        RULES = "rules", "Change to a threshold or basis"
        MEASURE_OFF = "measure_off", "Measure switched off"
        REFERENCE = "reference", "Change of reference data"
        REVERSAL = "reversal", "Undoing of an earlier adjustment"

    class State(models.TextChoices):
        PROPOSED = "proposed"
        APPROVED = "approved"
        REJECTED = "rejected"
        # From before approval was needed, or from the demonstration. It holds nothing up.
        LISTED = "listed"

    round = models.ForeignKey(Round, models.PROTECT, related_name="adjustments")
    # None for a change to the rule book.
    entry = models.ForeignKey(Entry, models.CASCADE, null=True, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    alteration_data = models.JSONField()
    reason = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    # These two are worked out again whenever the round is assessed. A change does not count once
    # it has been put back, and a plain change of reference data counts only if it softens a flag.
    counts = models.BooleanField(default=True)
    move_data = models.JSONField(default=list)

    state = models.CharField(max_length=10, choices=State, default=State.PROPOSED)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    rejection_reason = models.TextField(blank=True)

    objects = AdjustmentQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_kind_display()

    @property
    def alterations(self) -> list[Alteration]:
        return [Alteration(**data) for data in self.alteration_data]

    @property
    def moved_flags(self) -> list[MovedFlag]:
        return [
            MovedFlag(entry_id, measure, Flag(before), Flag(after))
            for entry_id, measure, before, after in self.move_data
        ]

    @property
    def is_waiting(self) -> bool:
        return self.counts and self.state == self.State.PROPOSED

    @property
    def stamp(self) -> str:
        """Changes with what it did or the flags that it moved, so that a stale page is refused."""
        return checksum([repr((self.alterations, self.moved_flags)).encode()])[:16]

    def alteration_of(self, name: str) -> Alteration | None:
        return next((each for each in self.alterations if each.name == name), None)

    def rewrite(self, alteration: Alteration) -> None:
        """Replace its alteration of the same name."""
        kept = [alteration if each.name == alteration.name else each for each in self.alterations]
        self.alteration_data = [each._asdict() for each in kept]
        self.save(update_fields=["alteration_data"])
