"""What to see to in opening a round and in publishing it. Each line links to where that is done."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import QuerySet

from core.words import counted, listed
from funds.models import Entry, Round
from measures.outcome import Flag
from metrics.engine.position import on_pay
from reviews import shared
from reviews.commentary import text_of_report
from reviews.compliance import REQUIREMENTS
from reviews.history import changes_between, results_of
from reviews.live import live, live_details
from reviews.models import ComplianceSample, Query
from reviews.publication import freeze
from reviews.snapshot import Snapshot
from submissions.models import Submission


class Line(NamedTuple):
    is_done: bool
    words: str
    link_words: str
    link: str
    # Whether the round cannot be published until it is done. Any other line is only a warning.
    holds_up: bool = False
    # Whether it waits on the firms, so that a reviewer cannot put it right.
    is_for_firms: bool = False


def _line(count: int, done: str, one: str, many: str, link_words: str, link: str) -> Line:
    """`count` is of the things that are still to be seen to."""
    return Line(count == 0, counted(count, one, many) if count else done, link_words, link)


def _assumptions(round: Round) -> Line:
    return _line(
        len(round.rules.unconfirmed),
        "No assumption in the rule book is waiting to be confirmed.",
        "assumption is carried over from an earlier valuation, and not confirmed.",
        "assumptions are carried over from an earlier valuation, and not confirmed.",
        "Confirm the assumptions",
        round.url("edit-rules"),
    )


def _adjustments(round: Round) -> Line:
    return _line(
        round.adjustments.waiting().count(),
        "No adjustment is waiting for approval.",
        "exemption or other adjustment is waiting for a second reviewer.",
        "exemptions or other adjustments are waiting for a second reviewer.",
        "See the adjustments",
        round.url("adjustments"),
    )


def _without_spending_power(round: Round, entries: QuerySet[Entry]) -> int:
    lacking = entries.filter(spending_power=None)
    return len([entry for entry in lacking if not on_pay(entry.reference, round.rules)])


def _without_a_return(round: Round) -> Line:
    signed = Submission.objects.filter(entry__round=round).in_force()
    return _line(
        round.entries.exclude(pk__in=signed.values("entry")).count(),
        "Every fund has a signed return.",
        "fund has no signed return.",
        "funds have no signed return.",
        "See each fund's progress",
        round.url("progress"),
    )._replace(is_for_firms=True)


def opening_checklist(round: Round) -> list[Line]:
    entries = round.entries.all()
    reference = round.url("reference")
    deadline = "There is no deadline for returns."
    if round.deadline:
        deadline = f"Returns are due by {round.deadline.day} {round.deadline:%B %Y}."
    return [
        _line(
            entries.filter(firm=None).count(),
            "Every fund has an actuarial firm.",
            "fund has no actuarial firm, so nobody can file for it.",
            "funds have no actuarial firm, so nobody can file for them.",
            "Give the funds their firms",
            reference,
        ),
        _assumptions(round),
        _line(
            _without_spending_power(round, entries),
            "Every fund that is measured on spending power has that figure.",
            "fund has no spending power, so its shocks cannot be assessed.",
            "funds have no spending power, so their shocks cannot be assessed.",
            "Import or enter reference data",
            reference,
        ),
        _adjustments(round),
        Line(bool(round.deadline), deadline, "Set a deadline", round.url("round-settings")),
        _without_a_return(round),
    ]


def _compliance(round: Round, snapshot: Snapshot) -> Line:
    samples = ComplianceSample.objects.filter(entry__round=round).values_list("entry", flat=True)
    details = live_details(round, list(samples))
    signed = [fund for fund in snapshot.funds if fund.version]
    sampled = {fund.firm for fund in signed if fund.entry_id in details}
    firms = {fund.firm for fund in signed} - sampled
    link = round.url("compliance")
    if firms:
        words = counted(len(firms), "firm has", "firms have")
        return Line(False, f"{words} no sample fund for compliance.", "Choose the samples", link)
    unchecked = [
        line
        for detail in details.values()
        for line in detail.compliance
        if line.met is None and REQUIREMENTS[line.key].is_required
    ]
    return _line(
        len(unchecked),
        "Each firm's sample fund has been checked for compliance.",
        "requirement has not been checked for a sample fund.",
        "requirements have not been checked for the sample funds.",
        "Record the checks",
        link,
    )


def since_the_draft(round: Round) -> Iterator[Line]:
    """It compares all that an edition holds, so only the page that publishes shows it."""
    draft = round.editions.first()
    if draft is None or draft.published:
        return
    snapshot = live(round, round.entries.all())
    link = round.url("transition", "release")
    if draft.holds(freeze(round, snapshot)):
        yield Line(True, f"Nothing has changed since the department was given {draft}.", "", link)
        return
    changes = changes_between(results_of(draft), snapshot)
    recoloured = [each for each in changes if each.changes_colour]
    words = (
        f"The round has changed since the department was given {draft}, and "
        f"{counted(len(recoloured), 'flag has', 'flags have')} changed colour."
    )
    yield Line(False, words, "Release another draft", link)


def _report_text(round: Round) -> Line:
    lacking = text_of_report(round).lacking
    words = "The report has its authors, its signatory and an opinion on each aim."
    if lacking:
        words = f"The report lacks {listed(lacking)}."
    return Line(not lacking, words, "Write the report", round.url("commentary"))


def publishing_checklist(round: Round) -> list[Line]:
    snapshot = shared.current(round, for_gad=True).snapshot
    verdicts = snapshot.verdicts()
    undecided = _line(
        len([verdict for verdict in verdicts if verdict.undecided]),
        "Every flag is decided.",
        "flag is still to be decided.",
        "flags are still to be decided.",
        "Go to the queue",
        round.url("queue"),
    )
    unassessed = [each for each in verdicts if each.state and each.flag == Flag.NOT_ASSESSED]
    return [
        undecided._replace(holds_up=True),
        _adjustments(round)._replace(holds_up=True),
        _line(
            Query.objects.filter(entry__round=round, closed=False).count(),
            "No query is open.",
            "query is still open.",
            "queries are still open.",
            "See the open queries",
            round.url("round-queries"),
        ),
        _line(
            len(unassessed),
            "Every flag that applies has been assessed.",
            "flag will be published as not assessed.",
            "flags will be published as not assessed.",
            "See which",
            round.url("unassessed"),
        ),
        _assumptions(round),
        _without_a_return(round),
        _compliance(round, snapshot),
        _report_text(round),
    ]
