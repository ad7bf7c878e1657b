"""The screen for large surpluses (EW D.41-43). It lists funds for a reviewer and flags none."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from funds.rulebook import RuleBook
from metrics.engine.ranks import Key, competition_ranks


class Funding(NamedTuple):
    sab_level: float | None
    local_level: float | None
    employer_rate: float | None


def _top(funds: Mapping[Key, Funding], field: str, share: float) -> set[Key]:
    values = {key: -v for key, fund in funds.items() if (v := getattr(fund, field)) is not None}
    places = math.ceil(round(share * len(values), 6))
    return {key for key, rank in competition_ranks(values).items() if rank <= places}


def large_surpluses(funds: Mapping[Key, Funding], rules: RuleBook) -> dict[Key, list[str]]:
    """Why each listed fund is listed. GAD gives no cut-offs, so the rule book's are ours."""
    best = rules.fraction("surplus_screen.best_funded")
    well = rules.fraction("surplus_screen.well_funded")
    lists = {
        "Among the best funded on the SAB basis": _top(funds, "sab_level", best),
        "Among the best funded on its local basis": _top(funds, "local_level", best),
        "Well funded on both bases, and paying high contributions": _top(funds, "sab_level", well)
        & _top(funds, "local_level", well)
        & _top(funds, "employer_rate", well),
    }
    reasons = {key: [why for why, listed in lists.items() if key in listed] for key in funds}
    return {key: why for key, why in reasons.items() if why}
