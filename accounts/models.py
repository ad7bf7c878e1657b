from typing import Any, ClassVar

from django.contrib.auth import models as auth
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone


class Organisation(models.Model):
    class Kind(models.TextChoices):
        FIRM = "firm", "Actuarial firm"
        GAD = "gad", "Government Actuary's Department"
        DEPARTMENT = "department", "Responsible authority"

    name = models.CharField(max_length=200, unique=True)
    kind = models.CharField(max_length=20, choices=Kind)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    ACTUARY = "actuary", "Fund actuary"
    REVIEWER = "reviewer", "GAD reviewer"
    DEPARTMENT = "department", "Department staff"
    ADMINISTRATOR = "administrator", "Administrator"


class UserManager(auth.UserManager["User"]):
    def create_superuser(
        self, username: str, email: str | None = None, password: str | None = None, **fields: Any
    ) -> "User":
        return super().create_superuser(
            username, email, password, role=Role.ADMINISTRATOR, **fields
        )

    def get_queryset(self) -> models.QuerySet["User"]:
        return super().get_queryset().select_related("organisation")


class User(auth.AbstractUser):
    EMPLOYED_BY: ClassVar[dict[str, str]] = {
        Role.ACTUARY: Organisation.Kind.FIRM,
        Role.REVIEWER: Organisation.Kind.GAD,
        Role.DEPARTMENT: Organisation.Kind.DEPARTMENT,
    }

    role = models.CharField(max_length=20, choices=Role)
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="users"
    )

    objects: ClassVar[UserManager] = UserManager()

    class Meta:
        ordering = ["username"]
        constraints = [
            # Otherwise an actuary with no firm would match every fund that has no firm.
            models.CheckConstraint(
                condition=models.Q(role=Role.ADMINISTRATOR) | models.Q(organisation__isnull=False),
                name="user_has_an_organisation",
                violation_error_message="Choose the organisation that this person works for.",
            )
        ]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.is_staff = self.is_superuser = self.role == Role.ADMINISTRATOR
        super().save(*args, **kwargs)

    def clean(self) -> None:
        super().clean()
        kind = self.EMPLOYED_BY.get(self.role)
        if kind and self.organisation and self.organisation.kind != kind:
            raise ValidationError(
                f"This role needs an organisation of the kind “{Organisation.Kind(kind).label}”."
            )

    @property
    def is_actuary(self) -> bool:
        return self.role == Role.ACTUARY

    @property
    def is_reviewer(self) -> bool:
        return self.role == Role.REVIEWER

    @property
    def is_department(self) -> bool:
        return self.role == Role.DEPARTMENT


class Token(models.Model):
    """For the API. Only its hash is kept."""

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    made_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_live(self) -> bool:
        return not self.revoked_at and self.expires_at > timezone.now()


class AuditEvent(models.Model):
    """Who did what, and when. The database itself refuses to change or delete a row."""

    at = models.DateTimeField(auto_now_add=True)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    # Copied, so that renaming someone does not rewrite what they did.
    actor_name = models.CharField(max_length=500)
    action = models.CharField(max_length=50)
    summary = models.TextField()
    round_id = models.BigIntegerField(null=True, db_index=True)
    entry_id = models.BigIntegerField(null=True, db_index=True)
    gad_only = models.BooleanField(default=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.summary


class Demonstration(models.Model):
    """A row here marks the whole database as the demonstration's."""

    loaded_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Demonstration loaded on {self.loaded_at:%d %B %Y}"
