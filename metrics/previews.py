"""A version's flags as they would stand if it were signed now."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from funds.models import Round
from funds.reference import Reference
from metrics.assessing import digest
from metrics.case import Case
from metrics.engine.ranks import RANKED, Outcomes, rank_round
from metrics.models import Assessment, Result
from submissions.models import Submission


class Preview(NamedTuple):
    assessment: Assessment
    outcomes: Outcomes
    # False for an old version, last assessed on reference data or rules that have since changed.
    up_to_date: bool

    def case(self, version: Submission) -> Case:
        held = self.assessment
        reference = Reference.from_data(held.reference)
        return Case(
            str(version.entry), version.fund_return, reference, held.sources, held.rule_book.rules
        )


def with_ranks(round: Round, own: dict[int, Outcomes]) -> dict[int, Outcomes]:
    """These funds' outcomes, ranked among the other funds' signed results."""
    others: dict[int, Outcomes] = defaultdict(dict)
    for result in Result.objects.filter(entry__round=round, current=True, measure__in=RANKED):
        others[result.entry_id][result.measure] = result.outcome
    references = {entry.pk: entry.reference for entry in round.entries.all()}
    ranked = rank_round(others | own, references, round.rules, not round.is_open)
    return {entry: ranked[entry] for entry in own}


def without_ranks(outcomes: Outcomes) -> Outcomes:
    """Unsigned figures cost nothing to send, so their ranks would show where rivals' lie."""
    return {measure: replace(outcome, rank=None) for measure, outcome in outcomes.items()}


def previews(round: Round, versions: Sequence[Submission]) -> dict[int, Preview]:
    """By the version's id, for versions of different funds. One still being assessed is absent."""
    digests = {version.pk: digest(round, version.entry, version.pk) for version in versions}
    found: dict[int | None, Assessment] = {}
    for held in (
        Assessment.objects.filter(submission__in=versions)
        .select_related("rule_book")
        .order_by("pk")
    ):
        best = found.get(held.submission_id)
        if best is None or best.digest not in digests.values():
            found[held.submission_id] = held
    assessed = [version for version in versions if version.pk in found]
    ranked = with_ranks(round, {v.entry_id: found[v.pk].outcomes for v in assessed})
    for entry in (version.entry_id for version in assessed if not version.signed_at):
        ranked[entry] = without_ranks(ranked[entry])
    return {
        v.pk: Preview(found[v.pk], ranked[v.entry_id], found[v.pk].digest == digests[v.pk])
        for v in assessed
    }
