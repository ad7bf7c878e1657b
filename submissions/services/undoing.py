"""Undoing a mistaken import. Whatever has been changed again since is left as it is."""

from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any, Self

from django.db.models import ProtectedError
from django.utils import timezone

from accounts.access import REVIEWER, NotNow, require
from accounts.models import User
from funds.changes import editing, locked, reassess
from funds.models import Employer, Entry, Fund, Round
from funds.reference_data import changes_to, update_reference
from submissions.models import Import


@dataclass
class Effects:
    """What applying an import did."""

    # Each is an entry's id, the field, the value before, the value after and the source before.
    changes: list[list[Any]] = field(default_factory=list)
    added_entries: list[int] = field(default_factory=list)
    new_funds: list[int] = field(default_factory=list)
    new_employers: list[int] = field(default_factory=list)
    # The fields of each employer that it removed.
    removed_employers: list[dict[str, Any]] = field(default_factory=list)

    def to_data(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        return cls(**data)


def _as_held(name: str, value: Any) -> Any:
    """JSON has no tuples."""
    return tuple(value) if name == "exempt" else value


def _put_back(user: User, kept: Import, effects: Effects) -> None:
    """Like any other change, one that softens a flag then needs a second reviewer."""
    entries = kept.round.entries.select_related("fund", "firm").in_bulk()
    for entry_id, name, old, new, old_source in effects.changes:
        entry = entries.get(entry_id)
        if entry and not changes_to(entry, {name: _as_held(name, new)}):
            values = {name: _as_held(name, old)}
            reason = f"Undid the import of {kept.name}"
            update_reference(entry, values, old_source or "the default", user, reason=reason)


def _remove_added_entries(effects: Effects) -> None:
    for entry in Entry.objects.filter(pk__in=effects.added_entries):
        try:
            entry.delete()
        except ProtectedError:
            raise NotNow(
                f"{entry} now has a return or other records, so nothing was undone."
            ) from None


def _remove_new_fund(fund: Fund) -> None:
    """Later rounds may have copied it. Where it has records there, it is only retired."""
    for entry in fund.entries.exclude(round__state=Round.State.PUBLISHED):
        with locked(entry.round_id) as round, suppress(ProtectedError):
            entry.delete()
            reassess(round)
    try:
        fund.delete()
    except ProtectedError:
        fund.is_retired = True
        fund.save()


def undo(user: User, kept: Import) -> None:
    require(user, REVIEWER)
    with editing(kept.round_id) as round:
        kept.refresh_from_db()
        if not kept.can_be_undone:
            raise NotNow("This import has not been applied, or it cannot be undone again.")
        effects = Effects.from_data(kept.effects)
        _put_back(user, kept, effects)
        _remove_added_entries(effects)
        for fund in Fund.objects.filter(pk__in=effects.new_funds):
            _remove_new_fund(fund)
        Employer.objects.filter(pk__in=effects.new_employers).delete()
        Employer.objects.bulk_create(Employer(**fields) for fields in effects.removed_employers)
        kept.undone_at = timezone.now()
        kept.save()
        round.record(user, "import-undone", f"Undid the import of {kept.name}.")
        reassess(round)
