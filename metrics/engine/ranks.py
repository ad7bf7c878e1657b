"""What depends on the other funds: ranks, and the flag for the lowest funding levels."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from funds.reference import Reference
from funds.rulebook import RuleBook
from metrics.engine.outcome import SURPLUS, TOLERANCE, Flag, Outcome

Key = TypeVar("Key")
Outcomes = dict[str, Outcome]

LEVEL = "sab_funding_level"
# 1 where the lowest value ranks first, -1 where the highest does.
_DIRECTION = {LEVEL: -1, "required_return": 1, "return_scope": -1}
RANKED = tuple(_DIRECTION)


def _strictly_below(value: float, ordered: list[float]) -> int:
    return bisect_left(ordered, value - TOLERANCE)


def competition_ranks(values: Mapping[Key, float]) -> dict[Key, int]:
    """1, 2, 2, 4, from the lowest value."""
    ordered = sorted(values.values())
    return {key: 1 + _strictly_below(value, ordered) for key, value in values.items()}


def _values(funds: Mapping[Key, Outcomes], ranked: Iterable[Key], measure: str) -> dict[Key, float]:
    outcomes = ((key, funds.get(key, {}).get(measure)) for key in ranked)
    return {key: o.value for key, o in outcomes if o is not None and o.value is not None}


def rank_round(
    funds: Mapping[Key, Outcomes],
    references: Mapping[Key, Reference],
    rules: RuleBook,
    intake_closed: bool = False,
) -> dict[Key, Outcomes]:
    """Rank the funds that have filed. `references` covers those that have not, too."""
    ranked = [key for key, reference in references.items() if reference.ranked]
    result = {key: dict(outcomes) for key, outcomes in funds.items()}
    for measure, direction in _DIRECTION.items():
        values = {key: direction * v for key, v in _values(funds, ranked, measure).items()}
        for key, rank in competition_ranks(values).items():
            o = result[key][measure]
            result[key][measure] = Outcome(
                o.flag, o.value, o.status, rank, o.close, o.missing, o.reason
            )

    if (lowest := rules.limit(f"{LEVEL}.amber_lowest")) is not None:
        levels = _values(funds, ranked, LEVEL)
        due = sum(LEVEL not in references[key].exempt for key in ranked)
        awaited = 0 if intake_closed else due - len(levels)
        ordered = sorted(levels.values())
        for key, level in levels.items():
            lower = _strictly_below(level, ordered)
            result[key][LEVEL] = _flag_level(result[key][LEVEL], lower, awaited, lowest)
    return result


def _flag_level(outcome: Outcome, lower: int, awaited: int, lowest: float) -> Outcome:
    """The lowest are amber (EW C.27), as soon as no fund still to file could lift them out."""
    if lower >= lowest:
        return replace(outcome, flag=Flag.GREEN)
    if lower + awaited < lowest:
        return replace(outcome, flag=Flag.AMBER)
    reason = "Other funds' levels are awaited, and they could still decide this flag."
    return replace(outcome, flag=Flag.NOT_ASSESSED, reason=reason)


def deficit_period_ranks(funds: Mapping[Key, Outcomes], ranked: Collection[Key]) -> dict[Key, int]:
    """As EW Table D2 has them: shortest first, after every fund in surplus."""
    periods = (funds.get(key, {}).get("deficit_period") for key in ranked)
    in_surplus = sum(o is not None and o.status == SURPLUS for o in periods)
    ranks = competition_ranks(_values(funds, ranked, "deficit_period"))
    return {key: in_surplus + rank for key, rank in ranks.items()}
