"""Changing a fund's reference data and its firm."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from accounts import recipients
from accounts.models import Organisation, User
from core import mail
from funds.changes import reference_changed
from funds.models import Entry
from funds.reference import LABELS, MEMBER_GROUPS, show_reference


class Change(NamedTuple):
    """A change to one field of the reference data, or to the "firm"."""

    name: str
    old: Any
    new: Any

    @property
    def label(self) -> str:
        return LABELS.get(self.name, "Actuarial firm")

    @property
    def before(self) -> str:
        return show_reference(self.name, self.old)

    @property
    def after(self) -> str:
        return show_reference(self.name, self.new)

    def __str__(self) -> str:
        return f"{self.label}: {self.before} to {self.after}"


def changes_to(entry: Entry, values: Mapping[str, Any]) -> list[Change]:
    """The values that differ from the entry's: fields of `Reference`, or a `firm` by name."""
    present = vars(entry.reference) | {"firm": entry.firm.name if entry.firm else None}
    if any(group in values and values[group] != present[group] for group in MEMBER_GROUPS):
        # The count of members without backing came with the old groups, so it is cleared.
        values = {"members_without_backing": None, **values}
    return [
        Change(name, present[name], new) for name, new in values.items() if new != present[name]
    ]


def _change_firm(entry: Entry, name: str | None) -> None:
    """Give the fund to the named firm, or to none, and email both the old and the new firm."""
    old_firm_id = entry.firm_id
    if name:
        entry.firm, _ = Organisation.objects.get_or_create(name=name, kind=Organisation.Kind.FIRM)
    else:
        entry.firm = None
    subject = f"Your firm's funds in {entry.round} have changed"
    for firm_id in (old_firm_id, entry.firm_id):
        if firm_id:
            mail.notify(recipients.staff_of(firm_id), subject, "/")


def update_reference(
    entry: Entry,
    values: Mapping[str, Any],
    source: str,
    user: User | None,
    run_id: int | None = None,
    reason: str = "",
) -> list[Change]:
    """Save and audit the values that have changed.

    The caller must hold the round's lock and have it reassessed. `run_id` is the member valuation
    that gave the best estimate liabilities, if one did. With no `reason`, the source stands for it.
    """
    changes = changes_to(entry, values)
    old_sources = dict(entry.sources)
    for name, _, new in changes:
        if name == "firm":
            _change_firm(entry, new)
        else:
            setattr(entry, name, list(new) if name == "exempt" else new)
            entry.sources[name] = source
        if name == "best_estimate_liabilities":
            entry.adopted_run_id = run_id
    if changes:
        entry.save()
        entry.record(
            user,
            "reference-changed",
            f"Changed the reference data ({source}). {'; '.join(map(str, changes))}.",
        )
        reference_changed.send(
            Entry,
            entry=entry,
            changes=changes,
            old_sources=old_sources,
            reason=f"{reason} ({source})" if reason else source,
            user=user,
            is_adopted=run_id is not None,
        )
    return changes


def restore_reference(entry: Entry, values: Mapping[str, Any], sources: Mapping[str, str]) -> None:
    """Put earlier values back, with their sources. The caller holds the round's lock."""
    for name, value in values.items():
        setattr(entry, name, value)
        entry.sources.pop(name, None)
        if sources[name]:
            entry.sources[name] = sources[name]
    if "best_estimate_liabilities" in values:
        entry.adopted_run_id = None
    entry.save()
