"""The solvency measures (Appendix C of both reports)."""

from funds.rulebook import RuleBook, per_rule_book
from metrics.engine.basis import Basis
from metrics.engine.inputs import Input, need
from metrics.engine.outcome import DEFICIT, SURPLUS, Reading, standing
from metrics.engine.position import Position

WHOLE = Input(1.0)


@per_rule_book
def standard_annuity(rules: RuleBook) -> float:
    return Basis.of(rules).annuity(rules.number("valuation.spread_years"))


def open_fund(fund: Position, rules: RuleBook) -> Reading:
    """Whether the fund admits new members, or has a guarantee in their place (EW C.30)."""
    return Reading(status="open" if fund.open else "closed", passed=fund.open or fund.guarantee)


def sab_funding_level(fund: Position, rules: RuleBook) -> Reading:
    """Market value of assets over liabilities on the SAB basis (EW C.25)."""
    assets, liabilities = need(fund.assets, fund.sab_liabilities)
    return Reading(100 * assets / liabilities)


def non_statutory(fund: Position, rules: RuleBook) -> Reading:
    """Members whose employer has no tax-raising powers or statutory backing (EW C.31-34)."""
    (share,) = need(fund.non_statutory_share)
    return Reading(100 * share)


def asset_shock(fund: Position, rules: RuleBook) -> Reading:
    """The yearly cost of making good a fall in return-seeking assets (EW C.41, S C.23)."""
    borne = (WHOLE, fund.pay) if fund.on_pay else (fund.tax_raising_share, fund.spending_power)
    assets, liabilities, seeking, share, resources = need(
        fund.assets, fund.liabilities, fund.return_seeking_share, *borne
    )
    loss = rules.fraction("asset_shock.fall") * seeking * assets
    cost = loss * share / (standard_annuity(rules) * resources)
    return Reading(100 * cost, standing(liabilities - (assets - loss)))


def employer_default(fund: Position, rules: RuleBook) -> Reading:
    """The yearly cost of taking on the non-statutory employers' deficit (EW C.49-51)."""
    base = fund.pay if fund.on_pay else fund.spending_power
    deficit = fund.deficit()
    if standing(deficit) == SURPLUS:
        return Reading(status=SURPLUS)
    share, resources = need(fund.non_statutory_share, base)
    return Reading(100 * deficit * share / (standard_annuity(rules) * resources), DEFICIT)
