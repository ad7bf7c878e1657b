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
from metrics.models import Assessment, Result, outcome_from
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
    signed = Result.objects.filter(entry__round=round, current=True, measure__in=RANKED)
    for entry_id, measure, *outcome in signed.values_list("entry", "measure", *Result.OUTCOME):
        others[entry_id][measure] = outcome_from(*outcome)
    # Ranks rest on only these parts of the reference data.
    places = round.entries.order_by().values_list("pk", "ranked", "exempt")
    references = {
        pk: Reference(ranked=ranked, exempt=tuple(exempt)) for pk, ranked, exempt in places
    }
    ranked = rank_round(others | own, references, round.rules, not round.is_open)
    return {entry: ranked[entry] for entry in own}


def without_ranks(outcomes: Outcomes) -> Outcomes:
    """Unsigned versions get no ranks, or a firm could send trial figures to find its rivals'."""
    return {measure: replace(outcome, rank=None) for measure, outcome in outcomes.items()}


def _best_assessments(
    versions: Sequence[Submission], up_to_date_digests: set[str]
) -> dict[int | None, Assessment]:
    """By the version's id: its assessment that is up to date, or failing that its latest."""
    stored = Assessment.objects.filter(submission__in=versions).select_related("rule_book")
    best: dict[int | None, Assessment] = {}
    for assessment in stored.order_by("pk"):
        so_far = best.get(assessment.submission_id)
        if so_far is None or so_far.digest not in up_to_date_digests:
            best[assessment.submission_id] = assessment
    return best


def previews(round: Round, versions: Sequence[Submission]) -> dict[int, Preview]:
    """By the version's id, for versions of different funds. One with errors is absent."""
    digests = {version.pk: digest(round, version.entry, version.pk) for version in versions}
    assessments = _best_assessments(versions, set(digests.values()))
    assessed = [version for version in versions if version.pk in assessments]
    unranked = {version.entry_id: assessments[version.pk].outcomes for version in assessed}
    ranked = with_ranks(round, unranked)
    for version in assessed:
        if not version.signed_at:
            ranked[version.entry_id] = without_ranks(ranked[version.entry_id])
    by_version = {}
    for version in assessed:
        assessment = assessments[version.pk]
        up_to_date = assessment.digest == digests[version.pk]
        by_version[version.pk] = Preview(assessment, ranked[version.entry_id], up_to_date)
    return by_version
