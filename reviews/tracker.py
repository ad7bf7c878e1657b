"""How far each fund has got, from filing its return to having its flags decided."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from accounts.models import User
from funds.models import Entry, Round
from reviews import shared
from reviews.models import Query
from reviews.snapshot import FundRecord
from submissions.models import Document, Submission
from submissions.services.documents import missing_documents

NOT_STARTED = "Not started"
FAULTY = "Has errors"
UNSIGNED = "Ready to sign"
SENT_BACK = "Sent back"
SIGNED = "Signed"
DECIDED = "Flags decided"
_COLOURS = {
    NOT_STARTED: "grey",
    FAULTY: "magenta",
    UNSIGNED: "purple",
    SENT_BACK: "magenta",
    SIGNED: "blue",
    DECIDED: "teal",
}
STAGES = tuple(_COLOURS)


@dataclass
class Progress:
    """One fund's latest and signed versions, and what it is still waiting for."""

    fund: FundRecord
    latest: Submission | None
    signed: Submission | None
    # How many open queries are waiting for the reader's side to reply.
    queries: int
    missing_documents: list[str]

    @property
    def stage(self) -> str:
        if self.signed:
            if self.signed.sent_back_at:
                return SENT_BACK
            if self.fund.verdicts and not self.undecided:
                return DECIDED
            return SIGNED
        if not self.latest:
            return NOT_STARTED
        if self.latest.has_errors:
            return FAULTY
        return UNSIGNED

    @property
    def colour(self) -> str:
        return _COLOURS[self.stage]

    @property
    def unsigned(self) -> Submission | None:
        """The latest version, if it is not signed."""
        return self.latest if self.latest and not self.latest.signed_at else None

    @property
    def undecided(self) -> int:
        return sum(verdict.undecided for verdict in self.fund.verdicts.values())


def track(user: User, round: Round) -> list[Progress]:
    entries = Entry.objects.visible_to(user).filter(round=round)
    versions = Submission.objects.filter(entry__in=entries).only(
        "entry", "number", "has_errors", "signed_at", "sent_back_at"
    )
    latest = {version.entry_id: version for version in versions.latest_versions()}
    signed = {version.entry_id: version for version in versions.in_force()}
    if user.is_actuary:
        # An actuary goes on to see the findings and flags of the versions that are not signed.
        unsigned = [version.pk for version in latest.values() if not version.signed_at]
        fuller = Submission.objects.visible_to(user).filter(pk__in=unsigned).defer("part_data")
        latest |= {version.entry_id: version for version in fuller}
    waiting = Query.objects.filter(entry__in=entries, closed=False, awaiting_gad=user.is_reviewer)
    queries = Counter(waiting.values_list("entry", flat=True))
    documents = defaultdict(set)
    for entry, kind in Document.objects.filter(entry__in=entries).values_list("entry", "kind"):
        documents[entry].add(kind)
    snapshot = shared.current(round, for_gad=user.is_reviewer).snapshot
    if not user.is_reviewer:
        snapshot = snapshot.only(set(entries.values_list("pk", flat=True)))
    return [
        Progress(
            fund,
            latest.get(fund.entry_id),
            signed.get(fund.entry_id),
            queries[fund.entry_id],
            missing_documents(documents[fund.entry_id]),
        )
        for fund in snapshot.funds
    ]


class FirmProgress(NamedTuple):
    name: str
    # How many of its funds are at each of the `STAGES`.
    stage_counts: list[int]
    funds: list[Progress]

    @property
    def signed(self) -> int:
        return len([progress for progress in self.funds if progress.signed])


def by_firm(funds: list[Progress]) -> list[FirmProgress]:
    funds_of = defaultdict(list)
    for progress in funds:
        funds_of[progress.fund.firm].append(progress)
    firms = []
    for firm, own in sorted(funds_of.items()):
        at_stage = Counter(progress.stage for progress in own)
        stage_counts = [at_stage[stage] for stage in STAGES]
        firms.append(FirmProgress(firm or "No firm assigned", stage_counts, own))
    return firms
