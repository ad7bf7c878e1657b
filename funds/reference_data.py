"""Changing a fund's reference data and its firm."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from accounts import recipients
from accounts.models import Organisation, User
from core import mail
from funds.models import Entry
from funds.reference import LABELS, MEMBER_GROUPS, show_reference


class Change(NamedTuple):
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
    """`values` holds fields of Reference, and perhaps the name of a `firm`."""
    held = vars(entry.reference) | {"firm": entry.firm.name if entry.firm else None}
    if any(group in values and values[group] != held[group] for group in MEMBER_GROUPS):
        # A schedule's count of members without backing does not outlive its member groups.
        values = {"members_without_backing": None, **values}
    return [Change(name, held[name], new) for name, new in values.items() if new != held[name]]


def update_reference(
    entry: Entry,
    values: Mapping[str, Any],
    source: str,
    user: User | None,
    run_id: int | None = None,
) -> list[Change]:
    """The caller holds the round, and has it reassessed. `run_id` is for an adopted valuation."""
    changes = changes_to(entry, values)
    for name, _, new in changes:
        if name == "firm":
            kind, old = Organisation.Kind.FIRM, entry.firm_id
            entry.firm = Organisation.objects.get_or_create(name=new, kind=kind)[0] if new else None
            for firm in filter(None, (old, entry.firm_id)):
                mail.notify(
                    recipients.staff_of(firm),
                    f"Your firm's funds in {entry.round} have changed",
                    "/",
                )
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
    return changes
