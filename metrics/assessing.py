"""Bringing a round's results up to date. Running it twice, or late, does no harm."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from typing import Any

from django.dispatch import Signal, receiver

from core.checksums import checksum
from funds.changes import locked
from funds.models import Entry, Round
from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.measure import Measure
from measures.outcome import TOLERANCE, Flag, Outcome
from measures.register import MEASURES
from metrics.case import figures_of
from metrics.engine.assess import ENGINE_VERSION, FundAssessment, assess_fund
from metrics.engine.position import position
from metrics.engine.ranks import Outcomes, flag_rests_on_rank, rank_round
from metrics.engine.screen import screen_round
from metrics.models import Assessment, Result
from submissions.models import Submission
from submissions.services.versions import version_made

# Sent in the transaction that stores new results, with the ids of the funds that have them.
results_changed = Signal()
# Sent in that transaction whether or not any changed, with each signed fund's unranked outcomes.
round_assessed = Signal()

# Within SQLite's limit on a query's parameters.
_IDS_PER_QUERY = 900


def digest(round: Round, entry: Entry, submission_id: int | None) -> str:
    """A checksum of all that an assessment depends on, by which a stored one is reused."""
    inputs = [entry.pk, submission_id, vars(entry.reference), entry.sources, round.rule_book.pk]
    return checksum([json.dumps([*inputs, ENGINE_VERSION], sort_keys=True).encode()])


def new_assessment(
    round: Round, entry: Entry, submission_id: int | None, assessed: FundAssessment
) -> Assessment:
    return Assessment(
        digest=digest(round, entry, submission_id),
        submission_id=submission_id,
        reference=asdict(entry.reference),
        sources=entry.sources,
        rule_book=round.rule_book,
        engine_version=ENGINE_VERSION,
        outcome_data={measure: outcome.to_data() for measure, outcome in assessed.measures.items()},
        liabilities=assessed.liabilities,
        employer_cost=assessed.employer_cost,
        maturity=assessed.maturity,
    )


def _assess(round: Round, entry: Entry, version: Submission) -> Assessment:
    assessed = assess_fund(figures_of(version.fund_return), entry.reference, round.rules)
    return new_assessment(round, entry, version.pk, assessed)


@receiver(version_made)
def assess_new_version(round: Round, version: Submission, **_: Any) -> None:
    """An unsigned version changes no other fund's results, so the round need not be assessed."""
    if not version.has_errors:
        _assess(round, version.entry, version).save()


def _assess_versions(round: Round, entries: Mapping[int, Entry]) -> dict[int, Assessment]:
    """Assess what is signed or signable. Returns the signed ones' assessments, by fund."""
    versions = Submission.objects.filter(entry__round=round)
    signed = dict(versions.in_force().values_list("pk", "entry"))
    wanted = signed | dict(versions.signable().values_list("pk", "entry"))
    digests = {pk: digest(round, entries[entry], pk) for pk, entry in wanted.items()}
    held = Assessment.objects.in_bulk(digests.values(), field_name="digest")
    unassessed = Submission.objects.filter(pk__in=[pk for pk in wanted if digests[pk] not in held])
    new = [_assess(round, entries[version.entry_id], version) for version in unassessed]
    held |= {assessment.digest: assessment for assessment in Assessment.objects.bulk_create(new)}
    return {entry: held[digests[pk]] for pk, entry in signed.items()}


def same_result(measure: str, old: Outcome, new: Outcome, rules: RuleBook) -> bool:
    """A rank is part of the result only where the flag rests on it."""
    if old.value is not None and new.value is not None and abs(old.value - new.value) <= TOLERANCE:
        old = replace(old, value=new.value)
    if not flag_rests_on_rank(measure, rules):
        old = old.with_rank(new.rank)
    return old == new


def _grounds(measure: Measure, assessment: Assessment) -> list[float | None]:
    """The values of the inputs that the measure was judged on."""
    assert assessment.submission
    reference = Reference.from_data(assessment.reference)
    fund = position(
        figures_of(assessment.submission.fund_return), reference, assessment.rule_book.rules
    )
    names = measure.judged_on
    if names is None:
        names = measure.inputs_for(fund.on_pay)
    return [fund.input(name).value for name in names]


def _same_grounds(old: Result, new: Assessment) -> bool:
    """A red or amber with no number was judged on its inputs, so they are part of the result."""
    judged = old.value is None and old.flag in (Flag.RED, Flag.AMBER)
    if not judged or old.assessment_id == new.pk:
        return True
    measure = MEASURES[old.measure]
    return _grounds(measure, old.assessment) == _grounds(measure, new)


def _update(result_ids: Iterable[int], **fields: object) -> None:
    pending = list(result_ids)
    for start in range(0, len(pending), _IDS_PER_QUERY):
        Result.objects.filter(pk__in=pending[start : start + _IDS_PER_QUERY]).update(**fields)


def _still_stands(old: Result, outcome: Outcome, assessment: Assessment, rules: RuleBook) -> bool:
    return same_result(old.measure, old.outcome, outcome, rules) and _same_grounds(old, assessment)


def store_results(
    round: Round, ranked: Mapping[int, Outcomes], assessments: Mapping[int, Assessment]
) -> set[int]:
    """Store each outcome that has changed as a new result. Returns the ids of their entries.

    A result that still stands keeps its row, and so its decisions. Only its rank and its
    assessment are brought up to date.
    """
    current = Result.objects.filter(entry__round=round, current=True)
    superseded = {(result.entry_id, result.measure): result for result in current}
    new = []
    # The ids of the results that need each field set to each value, so that they share a query.
    updates: dict[tuple[str, int | None], list[int]] = {}
    for entry, outcomes in ranked.items():
        assessment = assessments[entry]
        for measure, outcome in outcomes.items():
            old = superseded.get((entry, measure))
            if old is None or not _still_stands(old, outcome, assessment, round.rules):
                new.append(Result.of(entry, measure, assessment.pk, outcome))
                continue
            del superseded[entry, measure]
            if old.rank != outcome.rank:
                updates.setdefault(("rank", outcome.rank), []).append(old.pk)
            if old.assessment_id != assessment.pk:
                updates.setdefault(("assessment_id", assessment.pk), []).append(old.pk)
    _update((result.pk for result in superseded.values()), current=False)
    for (field, value), result_ids in updates.items():
        _update(result_ids, **{field: value})
    Result.objects.bulk_create(new)
    return {result.entry_id for result in new}


def bring_up_to_date(round_id: int) -> None:
    with locked(round_id) as round:
        if round.is_assessed:
            return
        if not round.is_published:
            entries = round.entries.in_bulk()
            assessments = _assess_versions(round, entries)
            outcomes = {entry: assessment.outcomes for entry, assessment in assessments.items()}
            references = {pk: entry.reference for pk, entry in entries.items()}
            ranked = rank_round(outcomes, references, round.rules, intake_closed=not round.is_open)
            ranked = screen_round(ranked, references, round.rules)
            changed = store_results(round, ranked, assessments)
            if changed:
                results_changed.send(Round, round=round, entry_ids=changed)
            round_assessed.send(Round, round=round, outcomes=outcomes)
        Round.objects.filter(pk=round_id).update(assessed_revision=round.revision)
