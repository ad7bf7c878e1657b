from decimal import Decimal
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.urls import reverse

from accounts.models import Organisation, User
from calculators.avc import Band, Factors
from funds.models import Fund
from submissions.models import StoredFile


class FactorEdition(StoredFile):
    """AVC factors later than those that ship. Of two with one date, the later loaded stands."""

    effective = models.DateField()
    title = models.CharField(max_length=200)
    bands = models.JSONField()

    class Meta:
        ordering = ["-effective", "-id"]

    @property
    def factors(self) -> Factors:
        bands = [
            Band(health, first, last, Decimal(with_dependants), Decimal(member_only))
            for health, first, last, with_dependants, member_only in self.bands
        ]
        return Factors(self.effective, self.title, bands)


class Guarantee(models.Model):
    """Its figures are kept as they were typed, so that no decimal is disturbed."""

    fund = models.OneToOneField(Fund, models.PROTECT, related_name="+")
    targets = models.TextField()
    # By valuation year: the yield, current payment, expenses and change in surplus.
    terms = models.JSONField(default=dict)
    revision = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"Guarantee of {self.fund}"


class UnfundedQuerySet(models.QuerySet["UnfundedValuation"]):
    def visible_to(self, user: User) -> Self:
        """Each organisation has its own, and all have those that ship."""
        mine = user.organisation_id or 0
        return self.filter(Q(organisation=None) | Q(organisation=mine) | Q(shared_with=mine))

    def latest_versions(self) -> Self:
        same = {name: OuterRef(name) for name in ("organisation", "scheme", "date")}
        return self.exclude(Exists(self.filter(pk__gt=OuterRef("pk"), **same)))


class UnfundedValuation(models.Model):
    """One version of a scheme's valuation at a date. Saving again adds another."""

    scheme = models.CharField(max_length=200)
    date = models.DateField()
    typed = models.JSONField()
    organisation = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    shared_with = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    objects = UnfundedQuerySet.as_manager()

    class Meta:
        ordering = ["scheme", "-date", "-id"]

    def __str__(self) -> str:
        return f"{self.scheme}, {self.date.day} {self.date:%B %Y}"

    def get_absolute_url(self) -> str:
        return reverse("unfunded", args=[self.pk])
