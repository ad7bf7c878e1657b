"""What a reviewer should know before issuing an edition. None of it stops them."""

from collections.abc import Iterator

from funds.models import Round
from funds.parameters import title_of
from funds.rounds import CARRIED_OVER
from reviews.live import live, live_details
from reviews.publication import freeze
from reviews.snapshot import Snapshot


def carried_over(round: Round) -> str:
    keys = [key for key, source in round.rules.sources.items() if source.startswith(CARRIED_OVER)]
    titles = "; ".join(title_of(key) for key in keys)
    return (
        "The rule book still has figures for an earlier valuation date. Change each, or its source "
        f"if it stands. {titles}."
    ) * bool(keys)


def _flags(snapshot: Snapshot) -> dict[tuple[int, str], str]:
    return {(f.entry_id, m): v.flag for f in snapshot.funds for m, v in f.verdicts.items()}


def _since_draft(round: Round, snapshot: Snapshot) -> str:
    draft = round.editions.first()
    if draft is None or draft.published:
        return ""
    if freeze(round, snapshot) == {"results": draft.results, "details": draft.details}:
        return ""
    then, now = _flags(Snapshot.from_data(draft.results)), _flags(snapshot)
    moved = sum(then.get(key) != now.get(key) for key in then | now)
    return (
        f"The round has changed since the department was given {draft}. Flags that have changed "
        f"colour: {moved}. Release another draft if it should see them first."
    )


def cautions(round: Round, publishing: bool) -> Iterator[str]:
    snapshot = live(round, round.entries.all())
    details = live_details(round, [fund.entry_id for fund in snapshot.funds])
    unchecked = sum(line.met is None for d in details.values() for line in d.compliance)
    said = (
        _since_draft(round, snapshot) if publishing else "",
        carried_over(round),
        f"Compliance requirements that will show as not checked: {unchecked:,}." * bool(unchecked),
    )
    return filter(None, said)
