"""A round's results as they stand now, in the same few queries however many funds it has."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from funds.models import Entry, Round
from funds.reference import Reference
from measures.outcome import Flag
from metrics.engine.position import on_pay
from metrics.engine.ranks import PERIOD, deficit_period_ranks
from metrics.models import Assessment, Result, outcome_from
from metrics.yardstick import yardstick_for
from reviews.compliance import checklist
from reviews.models import ComplianceRecord, ComplianceSample, Decision
from reviews.progress import (
    APPROVED,
    OPEN,
    DecisionProgress,
    DecisionStep,
    needs_decision,
    progress_after,
)
from reviews.snapshot import FundDetail, FundRecord, Snapshot, Verdict
from submissions.models import Document

# All that a snapshot takes from an entry.
ENTRY_FIELDS = ("pk", "fund__name", "fund__slug", "firm__name", "ranked", "shock_base")
_RAISED_TO = (Flag.RED, Flag.AMBER, Flag.WHITE)


def progress_by_result(results: QuerySet[Result]) -> dict[int, DecisionProgress]:
    """How far each decision has got, by result id. A result with no decisions is left out."""
    steps = defaultdict(list)
    decisions = Decision.objects.filter(result__in=results)
    rows = decisions.values_list("result", "action", "flag", "reason", "by")
    for result_id, action, flag, reason, by_id in rows:
        steps[result_id].append(DecisionStep(action, flag, reason, by_id))
    return {result_id: progress_after(taken) for result_id, taken in steps.items()}


def lapsed_approvals(round: Round) -> dict[tuple[int, str], bool]:
    """By entry id and measure: whether the last approval to lapse had raised the flag."""
    approvals = Decision.objects.filter(
        result__entry__round=round, result__current=False, action=Decision.Action.APPROVE
    )
    rows = approvals.order_by("pk").values_list(
        "result__entry", "result__measure", "result__flag", "flag"
    )
    return {
        (entry_id, measure): approved in _RAISED_TO and initial not in (Flag.RED, Flag.AMBER)
        for entry_id, measure, initial, approved in rows
    }


def _add_verdicts(
    round: Round, funds: dict[int, FundRecord], results: QuerySet[Result], for_gad: bool
) -> None:
    rules = round.rules
    progress_of = progress_by_result(results)
    not_started = DecisionProgress()
    lapses = lapsed_approvals(round) if for_gad else {}
    rows: Any = results.values_list("pk", "entry", "measure", *Result.OUTCOME)
    for result_id, entry_id, measure, *fields in rows:
        outcome = outcome_from(*fields)
        yardstick = yardstick_for(rules, measure, funds[entry_id].on_pay)
        verdict = Verdict(
            result_id, measure, outcome, outcome.flag, yardstick, printed=round.from_report
        )
        funds[entry_id].verdicts[measure] = verdict
        if not needs_decision(measure, outcome.flag, rules):
            continue
        progress = progress_of.get(result_id, not_started)
        approved = progress.approved
        if approved:
            verdict.state = APPROVED
            verdict.flag = Flag(approved.flag)
            verdict.reason = approved.reason
        else:
            verdict.state = OPEN
        if for_gad:
            verdict.state = progress.state
            verdict.proposal = progress.proposal
            verdict.lapsed = not approved and (entry_id, measure) in lapses
            verdict.was_raised = verdict.lapsed and lapses[entry_id, measure]


def _add_figures(funds: dict[int, FundRecord], results: QuerySet[Result]) -> None:
    """Give each fund the version and the headline figures that its results were made from."""
    assessments = Assessment.objects.filter(pk__in=results.values("assessment"))
    rows = assessments.exclude(submission=None).values_list(
        "submission__entry", "submission__number", "liabilities", "employer_cost", "maturity"
    )
    for entry_id, version, liabilities, employer_cost, maturity in rows:
        fund = funds[entry_id]
        fund.version = version
        fund.liabilities = liabilities
        fund.employer_cost = employer_cost
        fund.maturity = maturity


def _fund_records(round: Round, entries: QuerySet[Entry]) -> dict[int, FundRecord]:
    """A record with no results yet for each entry, by its id."""
    rows = entries.filter(round=round).values_list(*ENTRY_FIELDS)
    funds = {}
    for entry_id, name, slug, firm, ranked, shock_base in rows:
        shocks_on_pay = on_pay(Reference(shock_base=shock_base), round.rules)
        funds[entry_id] = FundRecord(entry_id, name, slug, firm or "", ranked, shocks_on_pay)
    return funds


def _rank_periods(round: Round, funds: dict[int, FundRecord]) -> None:
    """Rank the deficit periods over the whole round, whichever funds the reader may see."""
    periods = Result.objects.filter(
        entry__round=round, current=True, measure=PERIOD, entry__ranked=True
    )
    rows: Any = periods.values_list("entry", *Result.OUTCOME)
    outcomes = {entry: {PERIOD: outcome_from(*fields)} for entry, *fields in rows}
    ranks = deficit_period_ranks(outcomes, outcomes.keys())
    for entry, fund in funds.items():
        fund.period_rank = ranks.get(entry)


def live(round: Round, entries: QuerySet[Entry], for_gad: bool = False) -> Snapshot:
    """A snapshot of these entries' current results, as opposed to an edition's.

    With `for_gad` it also shows waiting proposals and lapsed approvals.
    """
    in_order = round.rules.measures
    funds = _fund_records(round, entries)
    results = Result.objects.filter(entry__in=list(funds), current=True)
    _add_verdicts(round, funds, results.filter(measure__in=in_order), for_gad)
    _add_figures(funds, results)
    if PERIOD in in_order:
        _rank_periods(round, funds)
    for fund in funds.values():
        fund.verdicts = {key: fund.verdicts[key] for key in in_order if key in fund.verdicts}
    return Snapshot(
        round.name,
        round.scheme.name,
        round.notice,
        round.from_report,
        round.rules,
        round.rule_book.number,
        list(funds.values()),
    )


def live_details(round: Round, entry_ids: Collection[int]) -> dict[int, FundDetail]:
    """The inputs that made the current results, by entry id, for funds with a signed return."""
    results = Result.objects.filter(entry__in=entry_ids, current=True)
    assessments = Assessment.objects.filter(pk__in=results.values("assessment")).select_related(
        "submission"
    )
    documents = defaultdict(set)
    for entry, kind in Document.objects.filter(entry__in=entry_ids).values_list("entry", "kind"):
        documents[entry].add(kind)
    records = defaultdict(list)
    for record in ComplianceRecord.objects.filter(entry__in=entry_ids):
        records[record.entry_id].append(record)
    samples = set(
        ComplianceSample.objects.filter(entry__in=entry_ids).values_list("entry", flat=True)
    )
    details = {}
    for assessment in assessments:
        version = assessment.submission
        if version is None:
            continue
        entry_id = version.entry_id
        signed_on = timezone.localdate(version.signed_at)
        details[entry_id] = FundDetail(
            fund_return=version.fund_return,
            reference=Reference.from_data(assessment.reference),
            sources=assessment.sources,
            signer=f"{version.signer}, {version.qualification}",
            signed_on=signed_on,
            documents=sorted(documents[entry_id]),
            compliance=checklist(
                version.fund_return, signed_on, round.rules, records[entry_id], entry_id in samples
            ),
            is_sample=entry_id in samples,
        )
    return details
