"""How long a share of pay takes to add up to a deficit or a surplus."""

from collections.abc import Iterator

from measures.basis import Basis
from measures.inputs import need
from measures.outcome import is_over
from measures.position import INPUTS, Position
from measures.rules import Rules
from measures.working import Step, Working, money

PERIOD_INPUTS = ("assets", "liabilities", "employer_rate", "employer_cost", "pay")


def years_to_pay(amount: float, share_of_pay: float, fund: Position, rules: Rules) -> float | None:
    """The years for this share of pay to add up to the amount, or None if it never would."""
    if not is_over(100 * share_of_pay, 0):
        return None
    (pay,) = need(fund.pay)
    return Basis.of(rules).term(amount / (share_of_pay * pay))


def period_steps(
    working: Working, name: str, amount: str, higher: str, lower: str, ours: str = ""
) -> Iterator[Step]:
    """`amount` is "deficit" or "surplus". The gap between the two named rates pays it off."""
    fund, shown = working.fund, working.shown
    higher_rate, lower_rate, pay = need(fund.input(higher), fund.input(lower), fund.pay)
    yearly = (higher_rate - lower_rate) * pay
    yield working.step(
        "Yearly amount",
        f"({INPUTS[higher].label} − {INPUTS[lower].label}) × pay".lower(),
        f"({shown[higher]} − {shown[lower]}) × {shown['pay']}",
        money(yearly),
    )
    if yearly <= 0:
        formula = "there is none unless the yearly amount is above nil"
        yield working.step(name, formula, money(yearly), ours=ours)
        return
    annuity = f"{abs(fund.deficit()) / yearly:.6f}"
    yield working.step(
        "Annuity, a", f"{amount} ÷ yearly amount", f"{shown[amount]} ÷ {money(yearly)}", annuity
    )
    yield working.force_step()
    force = f"{working.basis.force:.8f}"
    yield working.step(
        name,
        "−ln(1 − d a) ÷ d, and there is none where d a is 1 or more",
        f"−ln(1 − {force} × {annuity}) ÷ {force}" if working.basis.force else annuity,
        ours=ours,
    )
