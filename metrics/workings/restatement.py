"""How the factors that restate a fund's liabilities and cost are derived, step by step."""

from collections.abc import Iterator

from measures.basis import Basis
from measures.measure import Measure
from measures.working import Step, money, rate
from metrics.case import Case
from metrics.engine.restating import OTHER_DIFFERENCES, STATUSES, factor_for, yearly_ratios

_MEMBERS = {"active": "active members", "deferred": "deferred members", "pensioner": "pensioners"}


def _over(rate_above: float, rate_below: float) -> str:
    return f"(1 + {rate(rate_above)}) ÷ (1 + {rate(rate_below)})"


def _discounting_step(case: Case) -> Step:
    sab, best = Basis.of(case.rules, "sab"), Basis.of(case.rules)
    return Step(
        "One year's discounting, x",
        "the SAB discount rate net of pension increases, over the best estimate one",
        f"[{_over(sab.discount_rate, sab.pension_increases)}] ÷ "
        f"[{_over(best.discount_rate, best.pension_increases)}]",
        f"{yearly_ratios(case.rules).discounting:.6f}",
    )


def _pay_growth_step(case: Case) -> Step:
    sab, best = Basis.of(case.rules, "sab"), Basis.of(case.rules)
    return Step(
        "One year's pay growth, y",
        "best estimate earnings growth net of pension increases, over the SAB one",
        f"[{_over(best.earnings_growth, best.pension_increases)}] ÷ "
        f"[{_over(sab.earnings_growth, sab.pension_increases)}]",
        f"{yearly_ratios(case.rules).pay_growth:.6f}",
    )


def _factor_step(name: str, duration: str, case: Case) -> Step:
    rules = case.rules
    ratios = yearly_ratios(rules)
    formula = "x, compounded over the duration in years"
    figures = f"{ratios.discounting:.6f}^{rules.number(f'restatement.{duration}'):g}"
    if duration == "active":
        formula += ", times y over the years that benefits follow pay"
        figures += f" × {ratios.pay_growth:.6f}^{rules.number('restatement.active_pay'):g}"
    return Step(name, formula, figures, f"{factor_for(rules, duration):.6f}")


def _fitted_step(case: Case) -> Step:
    return Step(
        "Factor for other differences",
        "a fitted figure from the rule book, which stands for the bases' differences in mortality "
        "improvements, promotional pay and commutation",
        f"{case.rules.number(OTHER_DIFFERENCES):g}%",
        f"{case.rules.fraction(OTHER_DIFFERENCES):.6f}",
    )


def _liability_steps(case: Case) -> Iterator[Step]:
    fund = case.position
    sab, restated = fund.sab_liabilities.value, fund.liabilities.value
    if not sab or restated is None:
        return
    fitted = case.rules.fraction(OTHER_DIFFERENCES)
    factor = restated / sab / fitted
    used = {each.key: float(each.value) for each in fund.liabilities.given}
    split = {status: used.get(f"sab.liabilities_{status}") for status in STATUSES}
    weights = {status: amount for status, amount in split.items() if amount is not None}
    if weights:
        yield _pay_growth_step(case)
        for status in weights:
            yield _factor_step(f"Factor for {_MEMBERS[status]}", status, case)
        terms = [
            f"{money(amount)} × {factor_for(case.rules, status):.6f}"
            for status, amount in weights.items()
        ]
        yield Step(
            "Factor for the fund",
            "the three factors, weighted by each kind of member's SAB liabilities",
            f"({' + '.join(terms)}) ÷ {money(sum(weights.values()))}",
            f"{factor:.6f}",
        )
    else:
        yield _factor_step("Factor for the fund", "whole_fund", case)
    formula = "SAB liabilities × the factor for the fund"
    figures = f"{money(sab)} × {factor:.6f}"
    if fitted != 1:
        yield _fitted_step(case)
        formula += " × the factor for other differences"
        figures += f" × {fitted:.6f}"
    yield Step("Best estimate liabilities", formula, figures, money(restated))


def restatement_steps(measure: Measure, case: Case) -> list[Step]:
    """Nothing for a measure that rests on no restated figure, or where GAD's own are used."""
    fund = case.position
    steps: list[Step] = []
    if measure.uses_liabilities and fund.liabilities.ours:
        steps += _liability_steps(case)
    if "employer_cost" in measure.every_input and fund.employer_cost.ours:
        steps.append(_factor_step("Factor for the cost of a year's benefits", "accrual", case))
    return [_discounting_step(case), *steps] if steps else []
