"""Required return (EW D.16-20, S D.12-15)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from measures.basis import Basis
from measures.inputs import need
from measures.measure import Aim, Measure, Rank
from measures.outcome import Flag, NotAssessed, Reading
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import TIMES_DISCOUNT_RATE, Side, Threshold
from measures.working import Step, Working, money, rate


class _Projection(NamedTuple):
    assets_now: float
    # Every year's cash flow is taken to fall half way through the period.
    years_of_cash_flow: float
    net_cash_flow: float
    liabilities_at_end: float


def _project(fund: Position, rules: Rules) -> _Projection:
    """Over the standard period, with membership held constant (EW D.19)."""
    assets, liabilities, cost, pay, contributions, benefits = need(
        fund.assets,
        fund.liabilities,
        fund.employer_cost,
        fund.pay,
        fund.contributions,
        fund.benefits,
    )
    basis = Basis.of(rules)
    years = rules.number("valuation.spread_years")
    years_of_cash_flow = years * (1 + basis.earnings_growth) ** (years / 2)
    half_way_interest = (1 + basis.discount_rate) ** (years / 2)
    net_accrual = (cost * pay - benefits) * years_of_cash_flow
    return _Projection(
        assets_now=assets,
        years_of_cash_flow=years_of_cash_flow,
        net_cash_flow=(contributions - benefits) * years_of_cash_flow,
        liabilities_at_end=liabilities * half_way_interest**2 + net_accrual * half_way_interest,
    )


def required_percent(fund: Position, rules: Rules) -> float:
    """Solves assets × h² + net cash flow × h = target, where h is growth over half the period."""
    assets, _, cash_flow, target = _project(fund, rules)
    if target <= 0:
        raise NotAssessed(
            reason="Benefits would exhaust the projected liabilities, so the constant "
            "membership that the method assumes does not hold."
        )
    half_way_growth = (math.sqrt(cash_flow**2 + 4 * assets * target) - cash_flow) / (2 * assets)
    return 100 * (math.pow(half_way_growth, 2 / rules.number("valuation.spread_years")) - 1)


def required_return(fund: Position, rules: Rules) -> Reading:
    """The return at which assets meet liabilities at the end of the period (EW D.19)."""
    return Reading(required_percent(fund, rules))


def _clause(result: Telling) -> str:
    return f"it needs a return of {result.amount} to be fully funded in {result.standard_period}"


def _steps(working: Working) -> Iterator[Step]:
    projection = _project(working.fund, working.rules)
    years, half = f"{working.years:g}", f"{working.years / 2:g}"
    discount = rate(working.basis.discount_rate)
    growth = f"{projection.years_of_cash_flow:.6f}"
    cash_flow = money(projection.net_cash_flow)
    target = money(projection.liabilities_at_end)
    yield working.step(
        "Years of cash flow, g",
        f"{years} × (1 + earnings growth)^{half}",
        f"{years} × (1 + {rate(working.basis.earnings_growth)})^{half}",
        growth,
    )
    yield working.step(
        f"Liabilities in {years} years",
        f"liabilities × (1 + discount rate)^{years} + (employer cost × pay − benefits) × g × "
        f"(1 + discount rate)^{half}",
        f"{{liabilities}} × (1 + {discount})^{years} + ({{employer_cost}} × {{pay}} − "
        f"{{benefits}}) × {growth} × (1 + {discount})^{half}",
        target,
        "We take the standard contribution rate to be the employer's share, since the "
        "contributions leave out members' too.",
    )
    yield working.step(
        "Net cash flow",
        "(contributions − benefits) × g",
        f"({{contributions}} − {{benefits}}) × {growth}",
        cash_flow,
    )
    working.shown["required"] = f"{required_percent(working.fund, working.rules):z.4f}%"
    yield working.step(
        "Required return, x",
        f"solves assets × (1 + x)^{years} + net cash flow × (1 + x)^{half} = liabilities in "
        f"{years} years",
        f"{{assets}} × (1 + x)^{years} + ({cash_flow}) × (1 + x)^{half} = {target}",
        working.shown["required"],
    )


REQUIRED_RETURN = Measure(
    key="required_return",
    name="Required return",
    aim=Aim.COST_EFFICIENCY,
    meaning="The investment return that the fund needs to be fully funded in {years} years.",
    unit="%",
    inputs=("assets", "liabilities", "employer_cost", "pay", "contributions", "benefits"),
    formula=required_return,
    steps=_steps,
    clause=_clause,
    per="a year",
    bar_range=(2, 6),
    thresholds=(
        Threshold(Flag.AMBER, Side.OVER, TIMES_DISCOUNT_RATE),
        Threshold(Flag.RED, Side.OVER, TIMES_DISCOUNT_RATE),
    ),
    rank=Rank.LOWEST_FIRST,
    comparison_edges=(2, 2.5, 3, 3.5, 4, 4.5, 5),
)
