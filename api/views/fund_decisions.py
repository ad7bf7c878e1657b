"""Deciding all of a fund's flags in one request."""

from typing import Any

from django.core.exceptions import ValidationError
from rest_framework import serializers

from accounts.access import REVIEWER
from api import shapes
from api.access import View, operation, valid
from api.views.flags import flag_row
from funds.lookup import find_entry
from funds.models import Entry
from measures.outcome import Flag
from measures.register import MEASURES
from reviews import fund_decisions
from reviews.fund_decisions import Proposal
from reviews.progress import OPEN
from reviews.queue import is_clear_green
from reviews.snapshot import FundRecord
from reviews.viewing import Viewing


def _seen() -> serializers.CharField:
    words = "The `stamp` that you were given. If it has changed since, nothing is recorded."
    return serializers.CharField(required=False, help_text=words)


def _reason(words: str) -> serializers.CharField:
    return serializers.CharField(default="", allow_blank=True, max_length=4000, help_text=words)


class FundDecision(shapes.Shape):
    stamp = serializers.CharField()
    flags = shapes.FlagRow(many=True)


class FundProposal(shapes.Exact):
    reason = _reason("The reason for every flag that has none of its own.")
    flags = serializers.DictField(
        child=serializers.ChoiceField([flag.value for flag in Flag]),
        default=dict,
        help_text="The colours, by measure. Any other open flag but a green is "
        "proposed as calculated.",
    )
    reasons = serializers.DictField(
        child=serializers.CharField(max_length=4000),
        default=dict,
        help_text="The reasons, by measure.",
    )
    approve_greens = serializers.BooleanField(
        default=False,
        help_text="Approve the clear greens. Name in `flags` any that is near a threshold "
        "or has lapsed.",
    )
    seen = _seen()


class FundAnswer(shapes.Exact):
    reason = _reason("A reason is needed to reject.")
    seen = _seen()


def _record(request: Any, entry: Entry) -> tuple[Viewing, FundRecord]:
    viewing = Viewing(request.user, entry.round, None)
    return viewing, viewing.fund(entry.fund.slug)[1]


@operation("GET", [REVIEWER], FundDecision)
def get_fund_decision(request: Any, slug: str, fund: str) -> Any:
    """Gives a fund's flags as they stand, with any proposals."""
    entry = find_entry(request.user, slug, fund)
    stamp = fund_decisions.stamp(entry)
    viewing, record = _record(request, entry)
    rows = [flag_row(viewing, record, verdict) for verdict in record.verdicts.values()]
    return {"stamp": stamp, "flags": rows}


@operation("POST", [REVIEWER], FundDecision, FundProposal)
def propose_fund(request: Any, slug: str, fund: str) -> Any:
    """Proposes every flag of the fund's that needs a second reviewer. All or none is recorded."""
    entry = find_entry(request.user, slug, fund)
    given = valid(FundProposal, request)
    unknown = {*given["flags"], *given["reasons"]} - set(MEASURES)
    if unknown:
        raise ValidationError({"flags": f"“{min(unknown)[:60]}” is not a measure."})
    seen = given.get("seen", fund_decisions.stamp(entry))
    flags, greens = dict(given["flags"]), []
    for measure, verdict in _record(request, entry)[1].verdicts.items():
        if verdict.is_plain_green and flags.get(measure) == Flag.GREEN:
            del flags[measure]
            greens.append(measure)
        elif given["approve_greens"] and is_clear_green(verdict) and measure not in flags:
            greens.append(measure)
        elif verdict.state == OPEN and not verdict.is_plain_green:
            flags.setdefault(measure, verdict.outcome.flag)
    proposals = {
        measure: Proposal(flag, given["reasons"].get(measure, given["reason"]))
        for measure, flag in flags.items()
    }
    fund_decisions.propose(request.user, entry, proposals, greens, seen)
    return get_fund_decision(request, slug, fund)


def _answering(action: str, words: str) -> View:
    def answer(request: Any, slug: str, fund: str) -> Any:
        entry = find_entry(request.user, slug, fund)
        given = valid(FundAnswer, request)
        seen = given.get("seen", fund_decisions.stamp(entry))
        measures = []
        for measure, verdict in _record(request, entry)[1].verdicts.items():
            is_own = bool(verdict.proposal and verdict.proposal.by_id == request.user.pk)
            if verdict.proposal and is_own == (action == "withdraw"):
                measures.append(measure)
        fund_decisions.answer(request.user, entry, action, measures, given["reason"], seen)
        return get_fund_decision(request, slug, fund)

    answer.__name__ = f"{action}_fund"
    answer.__doc__ = words
    return operation("POST", [REVIEWER], FundDecision, FundAnswer)(answer)


ACTIONS = {
    "propose": propose_fund,
    "approve": _answering(
        "approve", "Approves all that other reviewers have proposed for the fund."
    ),
    "reject": _answering("reject", "Rejects all that other reviewers have proposed for the fund."),
    "withdraw": _answering("withdraw", "Withdraws all that you have proposed for the fund."),
}
