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
from reviews.compliance import checklist
from reviews.models import ComplianceRecord, Decision
from reviews.progress import APPROVED, OPEN, Standing, Step, needs_decision, standing
from reviews.snapshot import FundDetail, FundRecord, Snapshot, Verdict
from submissions.models import Document

# For a page that lists the funds and shows none of their flags.
NO_MEASURES: tuple[str, ...] = ()


def standings(results: QuerySet[Result]) -> dict[int, Standing]:
    steps = defaultdict(list)
    decisions = Decision.objects.filter(result__in=results)
    for row in decisions.values_list("result", "action", "flag", "reason", "by"):
        steps[row[0]].append(Step(*row[1:]))
    return {result: standing(taken) for result, taken in steps.items()}


def _add_verdicts(
    round: Round, funds: dict[int, FundRecord], results: QuerySet[Result], for_gad: bool
) -> None:
    decided, rules = standings(results), round.rules
    earlier = Decision.objects.filter(
        result__entry__round=round, result__current=False, action=Decision.Action.APPROVE
    )
    lapsed = set(earlier.values_list("result__entry", "result__measure")) if for_gad else set()
    rows: Any = results.values_list("pk", "entry", "measure", *Result.OUTCOME)
    for pk, entry, measure, *fields in rows:
        outcome = outcome_from(*fields)
        verdict = Verdict(pk, measure, outcome, outcome.flag, printed=round.from_report)
        if needs_decision(measure, outcome.flag, rules):
            approved, proposal, _ = now = decided.get(pk, Standing())
            verdict.state = now.state if for_gad else APPROVED if approved else OPEN
            if approved:
                verdict.flag, verdict.reason = Flag(approved.flag), approved.reason
            if for_gad:
                verdict.proposal, verdict.lapsed = (
                    proposal,
                    not approved and (entry, measure) in lapsed,
                )
        funds[entry].verdicts[measure] = verdict


def _rank_periods(round: Round, funds: dict[int, FundRecord]) -> None:
    """Over the whole round, whichever funds the reader may see."""
    periods = Result.objects.filter(
        entry__round=round, current=True, measure=PERIOD, entry__ranked=True
    )
    rows: Any = periods.values_list("entry", *Result.OUTCOME)
    outcomes = {entry: {PERIOD: outcome_from(*fields)} for entry, *fields in rows}
    ranks = deficit_period_ranks(outcomes, outcomes.keys())
    for entry, fund in funds.items():
        fund.period_rank = ranks.get(entry)


def live(
    round: Round,
    entries: QuerySet[Entry],
    for_gad: bool = False,
    measures: Collection[str] | None = None,
) -> Snapshot:
    """With `for_gad`, it shows proposals and lapses too. `measures` leaves out all the others."""
    wanted = round.rules.measures if measures is None else measures
    entries = entries.filter(round=round)
    funds = {
        pk: FundRecord(
            pk, name, slug, firm or "", ranked, on_pay(Reference(shock_base=base), round.rules)
        )
        for pk, name, slug, firm, ranked, base in entries.values_list(
            "pk", "fund__name", "fund__slug", "firm__name", "ranked", "shock_base"
        )
    }
    results = Result.objects.filter(entry__in=list(funds), current=True)
    _add_verdicts(round, funds, results.filter(measure__in=wanted), for_gad)
    figures = (
        "submission__entry",
        "submission__number",
        "liabilities",
        "employer_cost",
        "maturity",
    )
    for entry, *found in (
        Assessment.objects.filter(pk__in=results.values("assessment"))
        .exclude(submission=None)
        .values_list(*figures)
    ):
        fund = funds[entry]
        fund.version, fund.liabilities, fund.employer_cost, fund.maturity = found
    if PERIOD in wanted:
        _rank_periods(round, funds)
    for fund in funds.values():
        fund.verdicts = {m: fund.verdicts[m] for m in round.rules.measures if m in fund.verdicts}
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
    """The very inputs that made the current results, for the funds that have any."""
    results = Result.objects.filter(entry__in=entry_ids, current=True)
    assessments = Assessment.objects.filter(pk__in=results.values("assessment")).select_related(
        "submission"
    )
    documents, records = defaultdict(set), defaultdict(list)
    for entry, kind in Document.objects.filter(entry__in=entry_ids).values_list("entry", "kind"):
        documents[entry].add(kind)
    for record in ComplianceRecord.objects.filter(entry__in=entry_ids):
        records[record.entry_id].append(record)
    details = {}
    for assessment in assessments:
        if version := assessment.submission:
            entry, signed_on = version.entry_id, timezone.localdate(version.signed_at)
            details[entry] = FundDetail(
                version.fund_return,
                Reference.from_data(assessment.reference),
                assessment.sources,
                f"{version.signer}, {version.qualification}",
                signed_on,
                sorted(documents[entry]),
                checklist(version.fund_return, signed_on, round.rules, records[entry]),
            )
    return details
