"""Making a version of a fund's return. The caller has locked the round."""

from django.dispatch import Signal

from accounts.access import NotNow
from accounts.models import User
from funds.models import Entry, Round
from submissions.checks import check_return
from submissions.findings import Finding, has_errors
from submissions.models import Submission
from submissions.parts import Part, combine
from submissions.returns import FundReturn

CLOSED = "The round is closed to returns, so yours can change only if GAD sends it back: ask GAD."
# Sent in the transaction that makes a version.
version_made = Signal()


def may_file(round: Round, entry: Entry) -> bool:
    if round.is_open:
        return True
    if round.is_published:
        return False
    return entry.submissions.in_force().filter(sent_back_at__isnull=False).exists()


def check_may_file(round: Round, entry: Entry) -> None:
    if not may_file(round, entry):
        raise NotNow(CLOSED)


def last_round_return(round: Round, entry: Entry) -> Submission | None:
    """The fund's signed return for the valuation before this one."""
    if round.previous is None or round.previous.rules.year != round.rules.previous_year:
        return None
    earlier = Submission.objects.filter(entry__round=round.previous, entry__fund=entry.fund_id)
    return earlier.in_force().first()


def parts_held(entry: Entry) -> dict[str, Part]:
    """The latest of each part, passing over a faulty one where an earlier one was read cleanly."""
    latest = entry.submissions.first()
    if latest is None:
        return {}
    parts = dict(latest.parts)
    if not latest.has_errors:
        return parts
    last_sound = entry.submissions.filter(has_errors=False).first()
    if last_sound is None:
        return parts
    for name, part in latest.parts.items():
        if has_errors(part.fund_return.findings):
            parts[name] = last_sound.parts.get(name, part)
    return parts


def make_version(
    round: Round,
    entry: Entry,
    sent: dict[str, FundReturn],
    by: User | None,
    source: str,
    checksum: str = "",
    afresh: bool = False,
) -> Submission:
    """The new version, or the latest where that already says just the same."""
    number = next_number(entry)
    parts = {} if afresh else parts_held(entry)
    for name, fund_return in sent.items():
        parts[name] = Part(fund_return, source, checksum, number)
    return store_version(round, entry, parts, by, source, f"from {source}")


def next_number(entry: Entry) -> int:
    return (entry.submissions.values_list("number", flat=True).first() or 0) + 1


def _is_repeat_of(latest: Submission, parts: dict[str, Part], findings: list[Finding]) -> bool:
    """A version that was sent back cannot be signed again, so nothing counts as repeating it."""
    if latest.sent_back_at or parts.keys() != latest.parts.keys():
        return False
    if not all(part.says_the_same(latest.parts[name]) for name, part in parts.items()):
        return False
    return [finding.code for finding in findings] == [finding.code for finding in latest.findings]


def store_version(
    round: Round, entry: Entry, parts: dict[str, Part], by: User | None, source: str, how: str
) -> Submission:
    """`how` ends the sentence "Made version 2 of the return", for the audit trail."""
    last_signed = last_round_return(round, entry)
    last_round = last_signed.fund_return if last_signed else None
    findings = check_return(combine(parts), round.rules, entry.reference, last_round)
    latest = entry.submissions.first()
    if latest and _is_repeat_of(latest, parts, findings):
        return latest
    number = latest.number + 1 if latest else 1
    entry.record(by, "version-made", f"Made version {number} of the return {how}.")
    version = entry.submissions.create(
        number=number,
        source=source,
        part_data={name: part.to_data() for name, part in parts.items()},
        finding_data=[finding.to_data() for finding in findings],
        has_errors=has_errors(findings),
        by=by,
    )
    version_made.send(Submission, round=round, version=version)
    return version
