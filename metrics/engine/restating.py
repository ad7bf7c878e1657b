"""Restating liabilities and cost from the Scheme Advisory Board (SAB) basis to best estimate.

GAD does not publish how it does this, so the method is ours. Each amount is moved by the gap
between the two bases, compounded over its duration. A fitted factor then stands for the bases'
differences in mortality improvements, promotional pay and commutation (EW Table G1).
"""

from typing import NamedTuple

from funds.rulebook import RuleBook
from measures.basis import Basis
from measures.inputs import Given, Input, absent, derive
from measures.rules import per_rule_book
from metrics.engine.sources import Sources

INCLUDES_MEMBERS = "sab.future_service_cost_includes_members"
OTHER_DIFFERENCES = "restatement.other_differences"
STATUSES = ("active", "deferred", "pensioner")


class YearlyRatios(NamedTuple):
    """What one year of each adds to a value, in moving from the SAB basis."""

    discounting: float
    pay_growth: float


@per_rule_book
def yearly_ratios(rules: RuleBook) -> YearlyRatios:
    sab, best_estimate = Basis.of(rules, "sab"), Basis.of(rules)
    return YearlyRatios(
        discounting=sab.real_discount / best_estimate.real_discount,
        pay_growth=best_estimate.real_earnings / sab.real_earnings,
    )


@per_rule_book
def factor_for(rules: RuleBook, duration: str) -> float:
    """`duration` names a parameter of the restatement, such as "deferred" or "whole_fund"."""
    ratios: YearlyRatios = yearly_ratios(rules)
    factor: float = ratios.discounting ** rules.number(f"restatement.{duration}")
    if duration == "active":
        factor *= ratios.pay_growth ** rules.number("restatement.active_pay")
    return factor


def _restated(factor: float, durations: str, rules: RuleBook, total: Input, *split: Input) -> Input:
    fitted = rules.fraction(OTHER_DIFFERENCES)
    how = f"SAB liabilities × {factor:.6f}, from {durations}"
    if fitted != 1:
        how += f", × a fitted {100 * fitted:g}% for the bases' other differences"
    return derive(how, lambda amount, *_split: amount * factor * fitted, total, *split)


def restated_liabilities(source: Sources, rules: RuleBook) -> Input:
    total = source.amount("sab.liabilities")
    split = {status: source.amount(f"sab.liabilities_{status}") for status in STATUSES}
    weights = {status: part.value for status, part in split.items() if part.value is not None}
    if len(weights) < len(STATUSES) or not any(weights.values()):
        whole_fund = factor_for(rules, "whole_fund")
        return _restated(whole_fund, "one duration for the whole fund", rules, total)
    weighted = sum(weight * factor_for(rules, status) for status, weight in weights.items())
    factor = weighted / sum(weights.values())
    durations = "the durations of the three kinds of member"
    return _restated(factor, durations, rules, total, *split.values())


def restated_cost(source: Sources, rules: RuleBook) -> Input:
    """The whole cost of accrual is restated, and then the members' part is taken off."""
    factor = factor_for(rules, "accrual")
    sab_cost = source.rate("sab.future_service_cost")
    member_rate = source.rate("contributions.employee_rate")
    answer = source.figures.current.get(INCLUDES_MEMBERS)
    if answer is None:
        return absent(sab_cost, Input(None, missing=(INCLUDES_MEMBERS,)), member_rate)
    lacks_members = answer == "no"

    def employers_cost(cost: float, _answer: float, members: float) -> float:
        whole_cost = cost + members if lacks_members else cost
        return float(whole_cost * factor - members)

    whole = "SAB future service cost"
    if lacks_members:
        whole = f"({whole} + member rate)"
    how = f"{whole} × {factor:.6f}, less the member rate"
    # The answer is passed as an input only so that the workings cite it.
    cited_answer = Input(0, (Given(INCLUDES_MEMBERS, answer),))
    return derive(how, employers_cost, sab_cost, cited_answer, member_rate)
