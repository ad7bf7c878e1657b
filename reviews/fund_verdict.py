"""A fund's flags, summed up in words. Each sentence is worked out from the figures alone."""

from typing import NamedTuple

from core.words import counted, listed
from measures.outcome import Flag
from reviews.snapshot import OF_CONCERN, FundRecord, Verdict


class Summary(NamedTuple):
    """One sentence in three parts, of which the middle one is stressed."""

    before: str
    stressed: str
    after: str

    def __str__(self) -> str:
        return "".join(self)


def flag_counts(fund: FundRecord) -> list[tuple[Flag, int]]:
    """How many it has of each flag, worst first, among the measures that are reviewed."""
    flags = fund.flags()
    return [(flag, flags.count(flag)) for flag in Flag if flag in flags]


def concern_counts(fund: FundRecord) -> list[tuple[Flag, int]]:
    return [(flag, count) for flag, count in flag_counts(fund) if flag in OF_CONCERN]


def concerns(fund: FundRecord) -> list[Verdict]:
    """Its reds and then its ambers."""
    flagged = [verdict for verdict in fund.verdicts.values() if verdict.is_of_concern]
    return sorted(flagged, key=lambda verdict: OF_CONCERN.index(verdict.flag))


def name_in_a_sentence(verdict: Verdict) -> str:
    """Such as "asset shock" or "SAB funding level"."""
    name = verdict.yardstick.measure.name
    return name if name[:2].isupper() else name[0].lower() + name[1:]


def because(verdict: Verdict) -> str:
    """Completes "The flag is amber because ..."."""
    if verdict.outcome.flag not in OF_CONCERN:
        return f"the reviewers raised its flag on {name_in_a_sentence(verdict)}"
    return verdict.yardstick.clause(verdict.outcome, verdict.printed)


def _with_no_concern(fund: FundRecord) -> Summary:
    flags = [flag for flag in fund.flags() if flag is not Flag.NONE]
    if flags and set(flags) == {Flag.GREEN}:
        return Summary(f"{fund.short_name} is ", "green on every measure", " that applies to it.")
    remarks = []
    if Flag.WHITE in flags:
        remarks.append(f"it has {counted(flags.count(Flag.WHITE), 'advisory white flag')}")
    if Flag.NOT_ASSESSED in flags:
        unassessed = counted(flags.count(Flag.NOT_ASSESSED), "measure is", "measures are")
        remarks.append(f"{unassessed} not assessed")
    after = f", but {listed(remarks)}." if remarks else "."
    return Summary(f"{fund.short_name} has ", "no red or amber flag", after)


def summary_of(fund: FundRecord) -> Summary:
    flagged = concerns(fund)
    if not flagged:
        return _with_no_concern(fund)
    counts = listed(counted(count, f"{flag} flag") for flag, count in concern_counts(fund))
    worst = flagged[0]
    after = f", because {because(worst)}."
    if len(flagged) > 1:
        after = f": {name_in_a_sentence(worst)} is {worst.flag} because {because(worst)}."
    return Summary(f"{fund.short_name} has ", counts, after)


def why_flagged(fund: FundRecord, most: int = 2) -> str:
    """What lies behind its worst flags, in a sentence for each."""
    clauses = [because(verdict) for verdict in concerns(fund)[:most]]
    return " ".join(f"{clause[0].upper()}{clause[1:]}." for clause in clauses)


def reviewers_reasons(fund: FundRecord) -> list[str]:
    """The reasons that were given for its red and amber flags, each once."""
    return list(dict.fromkeys(verdict.reason for verdict in concerns(fund) if verdict.reason))


def reasons_by_measure(fund: FundRecord) -> dict[str, list[str]]:
    """Every reason that the reviewers gave, with the measures that it was given for."""
    measures: dict[str, list[str]] = {}
    for verdict in fund.verdicts.values():
        if verdict.reason:
            measures.setdefault(verdict.reason, []).append(name_in_a_sentence(verdict))
    return measures
