"""The screen for large surpluses (EW D.41-43). It lists funds for a reviewer and flags none."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.cost_efficiency.large_surplus import LARGE_SURPLUS
from measures.measure import Rank
from measures.outcome import Flag, Outcome
from metrics.engine.ranks import Key, Outcomes, competition_ranks


class Funding(NamedTuple):
    sab_level: float | None
    local_level: float | None
    employer_rate: float | None


def _top(funds: Mapping[Key, Funding], field: str, share: float) -> set[Key]:
    """The funds in this share of the highest values, with any that tie for its last place."""
    values = {key: getattr(fund, field) for key, fund in funds.items()}
    values = {key: value for key, value in values.items() if value is not None}
    ranks = competition_ranks(values, Rank.HIGHEST_FIRST)
    places = math.ceil(round(share * len(values), 6))
    return {key for key, rank in ranks.items() if rank <= places}


def large_surpluses(funds: Mapping[Key, Funding], rules: RuleBook) -> dict[Key, list[str]]:
    """Why each listed fund is listed. GAD gives no cut-offs, so the rule book's are ours."""
    best = rules.fraction("surplus_screen.best_funded")
    well = rules.fraction("surplus_screen.well_funded")
    well_funded = _top(funds, "sab_level", well) & _top(funds, "local_level", well)
    paying_most = _top(funds, "employer_rate", well)
    lists = {
        "Among the best funded on the SAB basis": _top(funds, "sab_level", best),
        "Among the best funded on its local basis": _top(funds, "local_level", best),
        "Well funded on both bases, and paying high contributions": well_funded & paying_most,
    }
    reasons = {key: [why for why, listed in lists.items() if key in listed] for key in funds}
    return {key: why for key, why in reasons.items() if why}


def _screened(outcome: Outcome, reasons: list[str] | None) -> Outcome:
    if reasons:
        why = f"It is listed for a reviewer to look at. {'. '.join(reasons)}."
        return Outcome(Flag.NONE, outcome.value, reason=why)
    why = "It is not among the funds that are listed for a large surplus."
    return Outcome(Flag.NOT_APPLICABLE, outcome.value, reason=why)


def screen_round(
    funds: dict[Key, Outcomes], references: Mapping[Key, Reference], rules: RuleBook
) -> dict[Key, Outcomes]:
    """Where the screen is in force, say of each fund whether it is listed."""
    key = LARGE_SURPLUS.key
    if key not in rules.measures:
        return funds
    compared = {fund: own[key].compared for fund, own in funds.items() if own[key].compared}
    ranked = {fund: Funding(*each) for fund, each in compared.items() if references[fund].ranked}
    listed = large_surpluses(ranked, rules)
    screened = {
        fund: funds[fund] | {key: _screened(funds[fund][key], listed.get(fund))}
        for fund in compared
    }
    return funds | screened
