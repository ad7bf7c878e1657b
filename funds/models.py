import hashlib
import json
from functools import cached_property, lru_cache
from typing import Any, Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.text import slugify

from accounts import audit
from accounts.models import Organisation, User
from funds.names import Directory
from funds.reference import LABELS, SHOCK_BASES, Reference
from funds.rulebook import RuleBook


class Scheme(models.Model):
    slug = models.SlugField(unique=True)
    name = models.CharField(max_length=200)
    department = models.ForeignKey(Organisation, models.PROTECT, related_name="schemes")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Fund(models.Model):
    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="funds")
    name = models.CharField(max_length=200)
    slug = models.SlugField(max_length=220, editable=False)
    code = models.CharField("SF3 code", max_length=20, blank=True)
    aliases = models.TextField(blank=True, help_text="Other names that it is known by, one a line.")
    fictional = models.BooleanField(default=False)
    # A retired fund keeps its place in earlier rounds, and enters no new one.
    is_retired = models.BooleanField(default=False)
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="predecessors"
    )

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["scheme", "name"], name="fund_name_once"),
            models.UniqueConstraint(fields=["scheme", "slug"], name="fund_slug_once"),
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self.slug:
            self.slug = self._unused_slug()
        super().save(*args, **kwargs)

    def _unused_slug(self) -> str:
        stem = slugify(self.name) or "fund"
        taken = set(self.scheme.funds.filter(slug__startswith=stem).values_list("slug", flat=True))
        slug = stem
        number = 1
        while slug in taken:
            number += 1
            slug = f"{stem}-{number}"
        return slug

    @property
    def other_names(self) -> list[str]:
        return [*self.aliases.splitlines(), self.code]


class Group(models.IntegerChoices):
    """The employer groups of EW C.32."""

    LOCAL_AUTHORITY = 1, "1: local authorities and connected bodies"
    CENTRALLY_FUNDED = 2, "2: centrally funded public sector bodies"
    OTHER_PUBLIC = 3, "3: other public sector bodies"
    PRIVATE = 4, "4: private, voluntary and other bodies"


class Employer(models.Model):
    fund = models.ForeignKey(Fund, models.PROTECT, related_name="employers")
    name = models.CharField(max_length=300)
    code = models.CharField(max_length=50, blank=True)
    group = models.PositiveSmallIntegerField(choices=Group)
    statutory_backing = models.BooleanField()
    members = models.PositiveIntegerField(null=True, blank=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class RoundQuerySet(models.QuerySet["Round"]):
    def visible_to(self, user: User) -> Self:
        rounds = self.select_related("scheme")
        if user.is_reviewer:
            return rounds
        if user.is_actuary:
            own = Entry.objects.filter(firm=user.organisation_id).values("round")
            return rounds.filter(Q(pk__in=own) | Q(first_published_at__isnull=False))
        if user.is_department:
            return rounds.filter(
                scheme__department=user.organisation_id, first_released_at__isnull=False
            )
        return rounds.none()


class Round(models.Model):
    """The review of one scheme's valuations at one date."""

    class State(models.TextChoices):
        OPEN = "open", "Taking returns"
        REVIEW = "review", "In review"
        RELEASED = "released", "Draft released"
        PUBLISHED = "published", "Published"

    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="rounds")
    slug = models.SlugField(unique=True)
    name = models.CharField(max_length=200)
    previous = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    state = models.CharField(max_length=20, choices=State, default=State.OPEN)
    deadline = models.DateField(null=True, blank=True)
    fictional = models.BooleanField(default=False)
    # True where the measures were copied from GAD's report, with no returns behind them.
    from_report = models.BooleanField(default=False)
    first_released_at = models.DateTimeField(null=True, blank=True)
    first_published_at = models.DateTimeField(null=True, blank=True)
    # Results are out of date while `assessed_revision` is less than `revision`.
    revision = models.PositiveIntegerField(default=0)
    assessed_revision = models.PositiveIntegerField(default=0)

    objects = RoundQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return self.url("round")

    def url(self, route: str, *more: object) -> str:
        return reverse(route, args=[self.slug, *more])

    @cached_property
    def rule_book(self) -> "RuleBookVersion":
        return self.rule_books.latest("number")

    @property
    def rules(self) -> RuleBook:
        return self.rule_book.rules

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN

    @property
    def is_published(self) -> bool:
        return self.state == self.State.PUBLISHED

    @property
    def is_assessed(self) -> bool:
        return self.assessed_revision >= self.revision

    @cached_property
    def notice(self) -> str:
        """What every page and file of the round must say about its figures."""
        return f"{self._origin()} {self.rules.caveat}".strip()

    def _origin(self) -> str:
        if self.from_report:
            return (
                "These measures are copied from GAD's published report. The flags are worked out "
                "here from its thresholds and are not GAD's final flags, except on deficit "
                "reconciliation."
            )
        if not self.fictional:
            return ""
        real = ", ".join(
            self.entries.filter(fund__fictional=False).values_list("fund__name", flat=True)
        )
        notice = "This round's funds and figures are fictional"
        if real:
            return f"{notice}, apart from the real figures of {real}."
        return f"{notice}."

    def directory(self) -> Directory:
        """All the scheme's funds, so that one outside the round is not taken for one inside it.

        A fund that has merged and has no place here lends its names to its successor.
        """
        in_round = set(self.entries.order_by().values_list("fund", flat=True))
        known: dict[str, list[str]] = {}
        funds = Fund.objects.filter(scheme=self.scheme_id)
        # Plain values, since every upload needs this and a scheme has hundreds of funds.
        for pk, name, aliases, code, successor in funds.values_list(
            "pk", "name", "aliases", "code", "merged_into__name"
        ):
            if successor and pk not in in_round:
                known.setdefault(successor, []).extend([name, *aliases.splitlines()])
            else:
                known.setdefault(name, []).extend([*aliases.splitlines(), code])
        return Directory(known)

    def record(self, actor: User | None, action: str, summary: str, gad_only: bool = False) -> None:
        """Add an event about the round to the audit trail."""
        audit.record(actor, action, summary, self.pk, None, gad_only)


@lru_cache(maxsize=32)
def _rule_book_in(text: str) -> RuleBook:
    """Kept between requests, so that a rule book is checked once and keeps its own answers."""
    return RuleBook.from_data(json.loads(text))


class RuleBookVersion(models.Model):
    """A round's rule book as it was saved. A change makes a new version."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="rule_books")
    number = models.PositiveIntegerField()
    data = models.JSONField()
    reason = models.TextField()
    made_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["round", "number"], name="rule_book_number_once")
        ]

    def __str__(self) -> str:
        return f"{self.data['name']}, version {self.number}"

    @cached_property
    def rules(self) -> RuleBook:
        return _rule_book_in(json.dumps(self.data))


class EntryQuerySet(models.QuerySet["Entry"]):
    def visible_to(self, user: User) -> Self:
        """The funds whose working data the person may see. Released results are in editions."""
        entries = self.select_related("fund", "firm", "round__scheme")
        if user.is_reviewer:
            return entries
        if user.is_actuary:
            return entries.filter(firm=user.organisation_id)
        return entries.none()


class Entry(models.Model):
    """A fund's place in a round: the firm that files for it, and GAD's reference data."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="entries")
    fund = models.ForeignKey(Fund, models.PROTECT, related_name="entries")
    firm = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="entries"
    )

    open = models.BooleanField(default=True)
    guarantee = models.BooleanField(default=False)
    ranked = models.BooleanField(default=True)
    shock_base = models.CharField(max_length=10, choices=SHOCK_BASES, default="spending")
    spending_power = models.FloatField(null=True, blank=True)
    tax_raising_share = models.FloatField(null=True, blank=True)
    members_group_1 = models.PositiveIntegerField(null=True, blank=True)
    members_group_2 = models.PositiveIntegerField(null=True, blank=True)
    members_group_3 = models.PositiveIntegerField(null=True, blank=True)
    members_group_4 = models.PositiveIntegerField(null=True, blank=True)
    members_without_backing = models.PositiveIntegerField(null=True, blank=True)
    benefits_paid = models.FloatField(null=True, blank=True)
    expected_return = models.FloatField(null=True, blank=True)
    best_estimate_liabilities = models.FloatField(null=True, blank=True)
    best_estimate_employer_cost = models.FloatField(null=True, blank=True)
    exempt = models.JSONField(default=list, blank=True)
    # For each field of the reference data, where its value came from.
    sources = models.JSONField(default=dict, blank=True)
    # The member valuation that gave the best estimate liabilities. Runs belong to a later app.
    adopted_run_id = models.BigIntegerField(null=True, blank=True)

    objects = EntryQuerySet.as_manager()

    class Meta:
        ordering = ["fund__name"]
        constraints = [models.UniqueConstraint(fields=["round", "fund"], name="fund_once_a_round")]

    def __str__(self) -> str:
        return self.fund.name

    def get_absolute_url(self) -> str:
        return self.url("fund")

    def url(self, route: str, *more: object) -> str:
        return reverse(route, args=[self.round.slug, self.fund.slug, *more])

    @property
    def reference(self) -> Reference:
        return Reference.from_data({name: getattr(self, name) for name in LABELS})

    @property
    def stamp(self) -> str:
        """A checksum of the reference data and the firm, so that a stale form can be refused."""
        return hashlib.sha256(repr((self.reference, self.firm_id)).encode()).hexdigest()

    def record(self, actor: User | None, action: str, summary: str, gad_only: bool = False) -> None:
        """Add an event about the fund to the audit trail."""
        audit.record(actor, action, summary, self.round_id, self.pk, gad_only)
