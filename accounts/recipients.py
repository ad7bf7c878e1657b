"""The groups of people that email is sent to."""

from django.db.models import QuerySet

from accounts.models import Role, User


def reviewers() -> QuerySet[User]:
    return User.objects.filter(role=Role.REVIEWER)


def staff_of(organisation_id: int | None) -> QuerySet[User]:
    return User.objects.filter(organisation=organisation_id, organisation__isnull=False).exclude(
        role=Role.ADMINISTRATOR
    )
