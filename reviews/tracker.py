"""How far each fund has got."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from accounts.models import User
from funds.models import Entry, Round
from measures.outcome import Flag
from reviews.live import live
from reviews.models import Query
from reviews.snapshot import FundRecord
from submissions.models import Document, Submission
from submissions.services.documents import missing_documents

NOT_STARTED, FAULTY, UNSIGNED, SENT_BACK, SIGNED, DECIDED = STAGES = (
    "Not started",
    "Has errors",
    "Ready to sign",
    "Sent back",
    "Signed",
    "Flags decided",
)
_COLOURS = dict(zip(STAGES, ("grey", "magenta", "purple", "magenta", "blue", "teal"), strict=True))


@dataclass
class Progress:
    fund: FundRecord
    latest: Submission | None
    signed: Submission | None
    queries: int
    missing_documents: list[str]

    @property
    def stage(self) -> str:
        if self.signed:
            decided = self.fund.verdicts and not self.undecided
            return SENT_BACK if self.signed.sent_back_at else DECIDED if decided else SIGNED
        return NOT_STARTED if not self.latest else FAULTY if self.latest.has_errors else UNSIGNED

    @property
    def colour(self) -> str:
        return _COLOURS[self.stage]

    @property
    def unsigned(self) -> Submission | None:
        """A version later than the signed one."""
        return self.latest if self.latest and not self.latest.signed_at else None

    @property
    def undecided(self) -> int:
        return sum(verdict.undecided for verdict in self.fund.verdicts.values())

    @property
    def flags(self) -> list[tuple[Flag, int]]:
        counts = Counter(verdict.flag for verdict in self.fund.verdicts.values() if verdict.state)
        return [(flag, counts[flag]) for flag in Flag if counts[flag] and flag != Flag.GREEN]


def track(user: User, round: Round) -> list[Progress]:
    entries = Entry.objects.visible_to(user).filter(round=round)
    versions = Submission.objects.filter(entry__in=entries).only(
        "entry", "number", "has_errors", "signed_at", "sent_back_at"
    )
    latest = {version.entry_id: version for version in versions.latest_versions()}
    signed = {version.entry_id: version for version in versions.in_force()}
    waiting = Query.objects.filter(entry__in=entries, closed=False, awaiting_gad=user.is_reviewer)
    queries = Counter(waiting.values_list("entry", flat=True))
    documents = defaultdict(set)
    for entry, kind in Document.objects.filter(entry__in=entries).values_list("entry", "kind"):
        documents[entry].add(kind)
    return [
        Progress(
            fund,
            latest.get(pk := fund.entry_id),
            signed.get(pk),
            queries[pk],
            missing_documents(documents[pk]),
        )
        for fund in live(round, entries, user.is_reviewer).funds
    ]


def by_firm(funds: list[Progress]) -> list[tuple[str, list[int], list[Progress]]]:
    """Each firm, with how many of its funds are at each stage."""
    firms = defaultdict(list)
    for progress in funds:
        firms[progress.fund.firm].append(progress)
    return [
        (firm or "No firm assigned", [sum(p.stage == stage for p in own) for stage in STAGES], own)
        for firm, own in sorted(firms.items())
    ]
