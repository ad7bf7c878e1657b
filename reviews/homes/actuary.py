"""An actuary's home: the firm's funds worst first, what needs doing, and the upload."""

from typing import Any, NamedTuple

from django.utils import timezone

from core.words import counted
from measures.outcome import Flag, Outcome
from metrics.engine.ranks import LEVEL
from metrics.previews import previews
from metrics.yardstick import with_minus_sign
from reviews.homes.flag_strips import reviewed_measures, strip, strip_heading
from reviews.homes.tasks import DOCUMENTS, actuary_tasks, needs_of
from reviews.table_rows import fund_link
from reviews.tracker import DECIDED, SIGNED, Progress, track
from reviews.viewing import Viewing
from submissions.services.documents import missing_documents
from submissions.services.uploads import fileable

# So many green funds are shown, besides any that need something, and the rest are folded away.
_GREENS_SHOWN = 5
_RED, _AMBER, _NO_FLAGS, _GREEN = (
    "Red flags",
    "Amber flags, or not fully assessed",
    "No flags yet",
    "No red or amber flag",
)
_STAGES_IN_WORDS = {SIGNED: "Signed and with the reviewers", DECIDED: "Its flags are decided"}


class FundRow(NamedTuple):
    group: str
    order: tuple[Any, ...]
    link: str
    level: str
    change: str
    strip: str
    # The flags are those of a version that is not signed.
    is_provisional: bool
    next_step: str
    # Blank where the next step is not the actuary's.
    next_address: str
    is_pressing: bool
    missing_documents: str


class Group(NamedTuple):
    name: str
    size: int
    rows: list[FundRow]
    is_folded: bool = False


def _group_for(flags: list[Flag]) -> str:
    if not flags:
        return _NO_FLAGS
    if Flag.RED in flags:
        return _RED
    return _AMBER if Flag.AMBER in flags or Flag.NOT_ASSESSED in flags else _GREEN


def _documents_in_words(missing: list[str]) -> str:
    if len(missing) == len(missing_documents(set())):
        return f"All {len(missing)}"
    if len(missing) > 1:
        return counted(len(missing), "document")
    return missing[0] if missing else "None"


def _change(level: float | None, progress: Progress, viewing: Viewing) -> str:
    last = viewing.last_round
    earlier = last.funds.get(progress.fund.slug) if last else None
    was = earlier.value(LEVEL) if earlier else None
    if level is None or was is None:
        return ""
    return with_minus_sign(f"{level - was:+z.1f}")


def _row(
    progress: Progress, provisional: dict[str, Outcome], viewing: Viewing, round_address: str
) -> FundRow:
    fund = progress.fund
    measures = reviewed_measures(viewing.round.rules)
    flags = {key: verdict.flag for key, verdict in fund.verdicts.items()}
    level = fund.value(LEVEL)
    if provisional:
        flags = {key: outcome.flag for key, outcome in provisional.items()}
        level = provisional[LEVEL].value if LEVEL in provisional else None
    reviewed = [flags[key] for key in measures if key in flags]
    needs = needs_of(progress, viewing.round, round_address)
    need = next(iter(needs), None)
    is_pressing = need not in (None, DOCUMENTS)
    counts = [-reviewed.count(flag) for flag in (Flag.RED, Flag.AMBER, Flag.NOT_ASSESSED)]
    return FundRow(
        group=_group_for(reviewed),
        order=(*counts, not is_pressing, level or 0, fund.short_name),
        link=fund_link(fund, viewing.fund_address(fund)),
        level="" if level is None else f"{level:.1f}%",
        change=_change(level, progress, viewing),
        strip=strip(flags, measures),
        is_provisional=bool(provisional),
        next_step=need.in_brief if need else _STAGES_IN_WORDS.get(progress.stage, progress.stage),
        next_address=needs[need] if need else "",
        is_pressing=is_pressing,
        missing_documents=_documents_in_words(progress.missing_documents),
    )


def _provisional_outcomes(viewing: Viewing, funds: list[Progress]) -> dict[int, dict[str, Outcome]]:
    """By entry id, for the funds that have only a version that is not signed."""
    versions = [each.unsigned for each in funds if each.unsigned and not each.signed]
    if not versions:
        return {}
    by_version = previews(viewing.round, versions)
    return {
        each.entry_id: by_version[each.pk].outcomes for each in versions if each.pk in by_version
    }


def _groups(rows: list[FundRow]) -> list[Group]:
    groups = []
    for name in (_RED, _AMBER, _NO_FLAGS, _GREEN):
        own = sorted((row for row in rows if row.group == name), key=lambda row: row.order)
        shown = len(own)
        if name == _GREEN:
            shown = max(_GREENS_SHOWN, len([row for row in own if row.is_pressing]))
        groups += [Group(name, len(own), own[:shown]), Group("", 0, own[shown:], is_folded=True)]
    return [group for group in groups if group.rows]


def actuary_home(viewing: Viewing) -> dict[str, Any]:
    user, round = viewing.user, viewing.round
    funds = track(user, round)
    provisional = _provisional_outcomes(viewing, funds)
    address = round.get_absolute_url()
    rows = [_row(each, provisional.get(each.fund.entry_id, {}), viewing, address) for each in funds]
    groups = _groups(rows)
    signed = len([progress for progress in funds if progress.signed])
    return viewing.context() | {
        "fund_count": len(funds),
        "signed_count": signed,
        "unsigned_count": len(funds) - signed,
        "days_left": (round.deadline - timezone.localdate()).days if round.deadline else None,
        "with_red": len([row for row in rows if row.group == _RED]),
        "with_amber": len([row for row in rows if row.group == _AMBER]),
        "tasks": actuary_tasks(user, round, funds),
        "ready_to_sign": len(
            [each for each in funds if each.unsigned and not each.unsigned.has_errors]
        ),
        "can_file": fileable(user, round).exists(),
        "groups": groups,
        "folded": sum(len(group.rows) for group in groups if group.is_folded),
        "strip_heading": strip_heading(reviewed_measures(round.rules)),
    }
