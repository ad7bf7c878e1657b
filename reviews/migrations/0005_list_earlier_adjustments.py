"""Adjustments that were made before they needed approval are listed, and hold nothing up."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from django.db import migrations
from django.db.models import F

OWN_FIGURES = ("best_estimate_liabilities", "best_estimate_employer_cost", "expected_return")
GROUPS_WITHOUT_FLAGS = ("usual", "consistency", "surplus_screen")


def alteration(name: str, old: Any, new: Any, old_source: str = "") -> dict[str, Any]:
    return {"name": name, "old": old, "new": new, "old_source": old_source}


def in_reference_data(entry: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    if entry.exempt:
        yield "exemption", alteration("exempt", [], entry.exempt)
    if not entry.ranked:
        yield "unranked", alteration("ranked", True, False)
    for name in OWN_FIGURES:
        if getattr(entry, name) is not None:
            source = entry.sources.get(name)
            is_adopted = entry.adopted_run_id and source == entry.sources.get(OWN_FIGURES[0])
            kind = "adopted_valuation" if is_adopted else "own_figure"
            yield kind, alteration(name, None, getattr(entry, name))


def parameters_of(version: Any) -> dict[str, dict[str, Any]]:
    return {
        f"{group}.{name}": parameter
        for group, table in version.data.items()
        if isinstance(table, dict) and group not in GROUPS_WITHOUT_FLAGS
        for name, parameter in table.items()
    }


def between_rule_books(earlier: Any, later: Any) -> dict[str, list[dict[str, Any]]]:
    by_kind: dict[str, list[dict[str, Any]]] = {}
    new = parameters_of(later)
    for key, old in parameters_of(earlier).items():
        if key in new and old["value"] != new[key]["value"]:
            stops_flagging = key.endswith(".use") and old["value"] == "flagged"
            changes = by_kind.setdefault("measure_off" if stops_flagging else "rules", [])
            changes.append(alteration(key, old["value"], new[key]["value"], old["source"]))
    return by_kind


def list_adjustments(apps: Any, schema_editor: Any) -> None:
    rounds = apps.get_model("funds", "Round").objects
    adjustments = apps.get_model("reviews", "Adjustment").objects
    for round in rounds.all():
        for entry in round.entries.order_by("pk"):
            for kind, change in in_reference_data(entry):
                adjustments.create(
                    round=round,
                    entry=entry,
                    kind=kind,
                    alteration_data=[change],
                    reason=entry.sources.get(change["name"], "No reason was recorded."),
                    state="listed",
                )
        for earlier, later in pairwise(round.rule_books.order_by("number")):
            for kind, changes in between_rule_books(earlier, later).items():
                adjustments.create(
                    round=round,
                    kind=kind,
                    alteration_data=changes,
                    reason=later.reason,
                    by_id=later.made_by_id,
                    state="listed",
                )
    # The flags that each one moved are found when its round is next assessed.
    unpublished = rounds.filter(pk__in=adjustments.values("round")).exclude(state="published")
    unpublished.update(revision=F("revision") + 1)


def choose_samples(apps: Any, schema_editor: Any) -> None:
    """The first fund of a firm's that a reviewer checked stands as that firm's sample."""
    samples = apps.get_model("reviews", "ComplianceSample").objects
    records = apps.get_model("reviews", "ComplianceRecord").objects
    sampled = set()
    for record in records.select_related("entry").order_by("pk"):
        firm_in_round = (record.entry.round_id, record.entry.firm_id)
        if firm_in_round not in sampled:
            sampled.add(firm_in_round)
            samples.create(entry_id=record.entry_id, by_id=record.by_id)


class Migration(migrations.Migration):
    dependencies = [("reviews", "0004_adjustments_samples_and_drafts")]

    operations = [migrations.RunPython(list_adjustments), migrations.RunPython(choose_samples)]
