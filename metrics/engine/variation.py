"""A fund's position with its contributions, assets or asset mix changed."""

from dataclasses import dataclass, replace

from funds.rulebook import RuleBook
from measures.inputs import Input
from measures.position import Position


@dataclass(frozen=True)
class Variation:
    """Changes: to contributions in % of pay, to assets in £m, and to the share in points."""

    contributions: float = 0
    assets: float = 0
    return_seeking_share: float = 0


def _moved(held: Input, by: float) -> Input:
    if held.value is None or not by:
        return held
    return replace(held, value=held.value + by)


def varied(fund: Position, change: Variation, rules: RuleBook) -> Position:
    """We assume that a change of mix earns the gap between the rule book's two returns."""
    rate = change.contributions / 100
    share = change.return_seeking_share / 100
    premium = rules.fraction("returns.return_seeking") - rules.fraction("returns.defensive")
    return replace(
        fund,
        employer_rate=_moved(fund.employer_rate, rate),
        contributions=_moved(fund.contributions, rate * (fund.pay.value or 0)),
        assets=_moved(fund.assets, change.assets),
        local_assets=_moved(fund.local_assets, change.assets),
        return_seeking_share=_moved(fund.return_seeking_share, share),
        expected_return=_moved(fund.expected_return, share * premium),
    )
