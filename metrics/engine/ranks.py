"""What depends on the other funds: ranks, and the flag for the lowest funding levels."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.cost_efficiency.deficit_period import DEFICIT_PERIOD
from measures.measure import Rank
from measures.outcome import SURPLUS, TOLERANCE, Flag, Outcome
from measures.register import MEASURES
from measures.solvency.sab_funding_level import AMBER_LOWEST, SAB_FUNDING_LEVEL

# Whatever the caller tells its funds apart by, such as their names.
Key = TypeVar("Key")
# One fund's outcomes, by measure.
Outcomes = dict[str, Outcome]

LEVEL = SAB_FUNDING_LEVEL.key
PERIOD = DEFICIT_PERIOD.key
RANKED = tuple(key for key, measure in MEASURES.items() if measure.rank)


def _count_below(value: float, ordered: list[float]) -> int:
    return bisect_left(ordered, value - TOLERANCE)


def competition_ranks(values: Mapping[Key, float], order: Rank) -> dict[Key, int]:
    """Funds that tie share a rank, as in 1, 2, 2, 4."""
    sign = 1 if order is Rank.LOWEST_FIRST else -1
    ordered = sorted(sign * value for value in values.values())
    return {fund: 1 + _count_below(sign * value, ordered) for fund, value in values.items()}


def _values(funds: Mapping[Key, Outcomes], ranked: Iterable[Key], measure: str) -> dict[Key, float]:
    """The value of this measure for each ranked fund that has one."""
    values = {}
    for fund in ranked:
        outcome = funds.get(fund, {}).get(measure)
        if outcome is not None and outcome.value is not None:
            values[fund] = outcome.value
    return values


def _flag_level(outcome: Outcome, lower: int, awaited: int, lowest: float) -> Outcome:
    """The `lowest` funds are amber (EW C.27), once no awaited fund could lift them out.

    `lower` counts the funds with a lower level than this one, and `awaited` those yet to file.
    """
    if lower >= lowest:
        return outcome.with_flag(Flag.GREEN)
    if lower + awaited < lowest:
        return outcome.with_flag(Flag.AMBER)
    reason = "Other funds' levels are awaited, and they could still decide this flag."
    return replace(outcome, flag=Flag.NOT_ASSESSED, reason=reason)


def rank_round(
    funds: Mapping[Key, Outcomes],
    references: Mapping[Key, Reference],
    rules: RuleBook,
    intake_closed: bool = False,
) -> dict[Key, Outcomes]:
    """Rank the funds that have filed. `references` covers those that have not, too."""
    ranked = [fund for fund, reference in references.items() if reference.ranked]
    result = {fund: dict(outcomes) for fund, outcomes in funds.items()}
    for measure in MEASURES.values():
        if measure.rank is None:
            continue
        ranks = competition_ranks(_values(funds, ranked, measure.key), measure.rank)
        for fund, rank in ranks.items():
            result[fund][measure.key] = result[fund][measure.key].with_rank(rank)

    lowest = rules.limit(AMBER_LOWEST.key)
    if lowest is not None:
        levels = _values(funds, ranked, LEVEL)
        due = [fund for fund in ranked if LEVEL not in references[fund].exempt]
        awaited = 0 if intake_closed else len(due) - len(levels)
        ordered = sorted(levels.values())
        for fund, level in levels.items():
            lower = _count_below(level, ordered)
            result[fund][LEVEL] = _flag_level(result[fund][LEVEL], lower, awaited, lowest)
    return result


def flag_rests_on_rank(measure: str, rules: RuleBook) -> bool:
    return measure == LEVEL and rules.limit(AMBER_LOWEST.key) is not None


def deficit_period_ranks(funds: Mapping[Key, Outcomes], ranked: Collection[Key]) -> dict[Key, int]:
    """As EW Table D2 has them: shortest first, after every fund in surplus."""
    periods = [funds.get(fund, {}).get(PERIOD) for fund in ranked]
    in_surplus = [period for period in periods if period and period.status == SURPLUS]
    ranks = competition_ranks(_values(funds, ranked, PERIOD), Rank.LOWEST_FIRST)
    return {fund: len(in_surplus) + rank for fund, rank in ranks.items()}
