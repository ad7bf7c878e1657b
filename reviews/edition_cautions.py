"""Cautions shown to a reviewer who is about to issue an edition. None of them prevents it."""

from funds.models import Round
from funds.parameters import title_of
from funds.rounds import CARRIED_OVER
from reviews.live import live, live_details
from reviews.publication import freeze
from reviews.snapshot import Snapshot


def carried_over_caution(round: Round) -> str:
    """Names the rule book's figures that were copied from another valuation date, if any."""
    keys = [key for key, source in round.rules.sources.items() if source.startswith(CARRIED_OVER)]
    if not keys:
        return ""
    titles = "; ".join(title_of(key) for key in keys)
    return (
        "The rule book still has figures for an earlier valuation date. Change each, or its source "
        f"if it stands. {titles}."
    )


def _flags_by_entry_and_measure(snapshot: Snapshot) -> dict[tuple[int, str], str]:
    flags: dict[tuple[int, str], str] = {}
    for fund in snapshot.funds:
        for measure, verdict in fund.verdicts.items():
            flags[fund.entry_id, measure] = verdict.flag
    return flags


def _changed_since_draft_caution(round: Round, snapshot: Snapshot) -> str:
    draft = round.editions.first()
    if draft is None or draft.published or draft.holds(freeze(round, snapshot)):
        return ""
    before = _flags_by_entry_and_measure(Snapshot.from_data(draft.results))
    after = _flags_by_entry_and_measure(snapshot)
    changed = [key for key in before | after if before.get(key) != after.get(key)]
    return (
        f"The round has changed since the department was given {draft}. Flags that have changed "
        f"colour: {len(changed)}. Release another draft if it should see them first."
    )


def _unchecked_compliance_caution(round: Round, snapshot: Snapshot) -> str:
    details = live_details(round, [fund.entry_id for fund in snapshot.funds])
    unchecked = sum(line.met is None for detail in details.values() for line in detail.compliance)
    if not unchecked:
        return ""
    return f"Compliance requirements that will show as not checked: {unchecked:,}."


def cautions_before_issuing(round: Round, publishing: bool) -> list[str]:
    snapshot = live(round, round.entries.all())
    cautions = []
    if publishing:
        cautions.append(_changed_since_draft_caution(round, snapshot))
    cautions.append(carried_over_caution(round))
    cautions.append(_unchecked_compliance_caution(round, snapshot))
    return [caution for caution in cautions if caution]
