"""The long-term cost efficiency measures (Appendix D of both reports)."""

import math

from funds.rulebook import RuleBook
from metrics.engine.basis import Basis
from metrics.engine.inputs import Input, absent, derive, need
from metrics.engine.outcome import (
    DEFICIT,
    SURPLUS,
    NotApplicable,
    NotAssessed,
    Reading,
    over,
    standing,
)
from metrics.engine.position import Position
from metrics.engine.solvency import standard_annuity


def _years_to_pay(
    amount: float, share_of_pay: float, fund: Position, rules: RuleBook
) -> float | None:
    if not over(100 * share_of_pay, 0):
        return None
    (pay,) = need(fund.pay)
    return Basis.of(rules).term(amount / (share_of_pay * pay))


def deficit_period(fund: Position, rules: RuleBook) -> Reading:
    """Years for contributions above the cost of accrual to clear the deficit (EW D.13)."""
    deficit = fund.deficit()
    if standing(deficit) == SURPLUS:
        return Reading(status=SURPLUS)
    rate, cost = need(fund.employer_rate, fund.employer_cost)
    years = _years_to_pay(deficit, rate - cost, fund, rules)
    return Reading(years, DEFICIT)


def projection(fund: Position, rules: RuleBook) -> tuple[float, float, float]:
    """Assets now, net cash flow at half way, and liabilities at the end (EW D.19)."""
    assets, liabilities, cost, pay, contributions, benefits = need(
        fund.assets,
        fund.liabilities,
        fund.employer_cost,
        fund.pay,
        fund.contributions,
        fund.benefits,
    )
    basis, years = Basis.of(rules), rules.number("valuation.spread_years")
    growth = years * (1 + basis.earnings_growth) ** (years / 2)
    interest = (1 + basis.discount_rate) ** (years / 2)
    target = liabilities * interest**2 + (cost * pay - benefits) * growth * interest
    return assets, (contributions - benefits) * growth, target


def _required_percent(fund: Position, rules: RuleBook) -> float:
    assets, flow, target = projection(fund, rules)
    if target <= 0:
        raise NotAssessed(
            reason="Benefits would exhaust the projected liabilities, so the constant "
            "membership that the method assumes does not hold."
        )
    root = (math.sqrt(flow**2 + 4 * assets * target) - flow) / (2 * assets)
    return 100 * (math.pow(root, 2 / rules.number("valuation.spread_years")) - 1)


def required_return(fund: Position, rules: RuleBook) -> Reading:
    """The return at which assets meet liabilities at the end of the period (EW D.19)."""
    return Reading(_required_percent(fund, rules))


def repayment_shortfall(fund: Position, rules: RuleBook) -> Reading:
    """Contributions above the cost of accrual, less those that clear the deficit (EW D.25)."""
    deficit = fund.deficit()
    if standing(deficit) == SURPLUS:
        return Reading(status=SURPLUS)
    rate, cost, pay = need(fund.employer_rate, fund.employer_cost, fund.pay)
    spare = rate - cost
    needed = deficit / (standard_annuity(rules) * pay)
    return Reading(100 * (spare - needed), DEFICIT)


def return_scope(fund: Position, rules: RuleBook) -> Reading:
    """The return expected of the fund's assets, less the return required (EW D.31)."""
    try:
        required = _required_percent(fund, rules)
    except NotAssessed as gap:
        missing = dict.fromkeys(gap.missing + fund.expected_return.missing)
        raise NotAssessed(tuple(missing), gap.reason) from None
    (expected,) = need(fund.expected_return)
    return Reading(100 * expected - required)


def local_surplus(fund: Position) -> Input:
    """1 where the fund is in surplus on its own basis, and 0 where it is not."""
    return derive("", lambda a, b: not over(b, a), fund.local_assets, fund.local_liabilities)


def rate_fell(fund: Position) -> Input:
    rates = fund.previous_employer_rate, fund.employer_rate
    return derive("", lambda was, now: over(100 * was, 100 * now), *rates)


def end_point_later(fund: Position) -> Input:
    """Without a recovery period's end at both valuations, the fallbacks are ours."""
    later = derive("deficit", over, fund.deficit_end, fund.previous_deficit_end)
    if later.value is not None:
        return later
    surplus = local_surplus(fund)
    if surplus.value:
        return Input(0, how="surplus", ours=True)
    horizon = derive("horizon", over, fund.horizon_end, fund.previous_horizon_end)
    # A later horizon counts only against a fund that is known to be in deficit.
    if horizon.value and surplus.value is None:
        return absent(later, surplus)
    return later.otherwise(lambda: horizon)


def deficit_reconciliation(fund: Position, rules: RuleBook) -> Reading:
    """Fails where contributions fell and the end point moved later (EW D.36-37, S D.28)."""
    conditions = [rate_fell(fund), end_point_later(fund)]
    if rules.choice("deficit_reconciliation.in_surplus") == "green":
        conditions.append(derive("", lambda surplus: not surplus, local_surplus(fund)))
    if any(condition.value == 0 for condition in conditions):
        return Reading(passed=True)
    need(*conditions)
    return Reading(passed=False)


def surplus_retention(fund: Position, rules: RuleBook) -> Reading:
    """Years for contributions below the cost of accrual to use up the surplus (S D.21)."""
    deficit = fund.deficit()
    if standing(deficit) == DEFICIT:
        raise NotApplicable("The fund is in deficit on the best estimate basis.")
    rate, cost = need(fund.employer_rate, fund.employer_cost)
    years = _years_to_pay(abs(deficit), cost - rate, fund, rules)
    return Reading(years, SURPLUS)
