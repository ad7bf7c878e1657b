"""The screen for large surpluses (EW D.41-43). It lists funds for a reviewer and flags none."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from funds.rulebook import RuleBook
from measures.measure import Rank
from metrics.engine.ranks import Key, competition_ranks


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
