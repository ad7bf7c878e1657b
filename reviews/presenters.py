"""The words and rows that the review pages show, where a template would need logic for them."""

from typing import NamedTuple

from funds.models import Entry
from measures.measure import Aim
from measures.register import keys_for
from metrics.wording import FLAG_WORDS
from reviews.snapshot import FundRecord, Verdict


class FlagRow(NamedTuple):
    """A row of the table on a fund's page."""

    verdict: Verdict
    # Shown in small print under the flag.
    notes: list[str]


def _flag_notes(verdict: Verdict) -> list[str]:
    notes = []
    if verdict.revised:
        notes.append(f"initially {FLAG_WORDS[verdict.outcome.flag].lower()}")
    if verdict.outcome.close:
        notes.append("close")
    return notes


def flag_rows(fund: FundRecord, aim: Aim) -> list[FlagRow]:
    rows = []
    for measure in keys_for(aim):
        verdict = fund.verdicts.get(measure)
        if verdict:
            rows.append(FlagRow(verdict, _flag_notes(verdict)))
    return rows


def reference_status(entry: Entry) -> str:
    """Such as "Closed; guaranteed; not ranked"."""
    parts = ["Open" if entry.open else "Closed"]
    if entry.guarantee:
        parts.append("guaranteed")
    if not entry.ranked:
        parts.append("not ranked")
    if entry.exempt:
        parts.append(f"exempt from {len(entry.exempt)}")
    return "; ".join(parts)
