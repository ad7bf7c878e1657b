"""The wording that a firm has confirmed, which is remembered for that firm alone."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import QuerySet

from accounts import audit
from accounts.access import ACTUARY, require
from accounts.models import User
from core.checksums import checksum
from submissions.models import Wording
from submissions.source_rows import SourceRow


def known_to(firm_id: int | None) -> dict[str, str]:
    """The firm's wordings, each with the keys of its items, as the reader takes them."""
    return dict(Wording.objects.filter(firm=firm_id).values_list("key", "items"))


def own(user: User) -> QuerySet[Wording]:
    require(user, ACTUARY)
    return Wording.objects.filter(firm=user.organisation_id)


def remember(user: User, placed: Iterable[tuple[SourceRow, tuple[str, ...]]]) -> None:
    """The latest answer for a wording replaces any earlier one."""
    wordings = {
        row.wording: Wording(
            firm=user.organisation,
            key=row.wording,
            digest=checksum([row.wording.encode()]),
            label=row.label,
            heading=row.heading,
            items=" ".join(keys),
            by=user,
        )
        for row, keys in placed
        if row.wording
    }
    Wording.objects.bulk_create(
        wordings.values(),
        update_conflicts=True,
        unique_fields=["firm", "digest"],
        update_fields=["label", "heading", "items", "by", "at"],
    )


def forget(user: User, ids: Iterable[int] | None = None) -> int:
    """Forget these wordings, or all of the firm's. Versions read with them do not change."""
    chosen = own(user)
    if ids is not None:
        chosen = chosen.filter(pk__in=ids)
    with transaction.atomic():
        count, _ = chosen.delete()
        if count:
            audit.record(user, "wording-forgotten", f"Forgot {count} of the firm's wordings.")
    return count
