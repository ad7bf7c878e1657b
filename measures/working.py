"""Writing out a measure's formula, step by step, with one fund's figures in it."""

from collections.abc import Iterator
from typing import NamedTuple

from measures.basis import Basis, standard_annuity
from measures.inputs import Input
from measures.position import INPUTS, MONEY, RATE, Position
from measures.rules import Rules


class Step(NamedTuple):
    name: str
    formula: str
    figures: str
    result: str
    # What is our assumption in this step, if anything is.
    ours: str = ""


def money(amount: float) -> str:
    sign = "-" if round(amount, 2) < 0 else ""
    return f"{sign}£{abs(amount):,.2f}m"


def rate(fraction: float) -> str:
    return f"{100 * fraction:z,.3f}".rstrip("0").rstrip(".") + "%"


def show_input(name: str, held: Input) -> str:
    """`name` is a field of `Position`."""
    if held.value is None:
        return "missing"
    if INPUTS[name].unit == MONEY:
        return money(held.value)
    if INPUTS[name].unit == RATE:
        return rate(held.value)
    return f"{held.value:.0f}"


class Working:
    """One fund's figures as they are shown, and the steps that several measures share."""

    def __init__(self, fund: Position, rules: Rules, result: str) -> None:
        self.fund = fund
        self.rules = rules
        self.result = result
        self.basis = Basis.of(rules)
        self.years = rules.number("valuation.spread_years")
        self.base_name = "pay" if fund.on_pay else "spending power"
        # A step's figures name these in braces. A step may add to them for the steps after it.
        self.shown = {name: show_input(name, fund.input(name)) for name in INPUTS}
        self.shown["annuity"] = f"{standard_annuity(rules):.6f}"
        self.shown["base"] = show_input("pay", fund.shock_base)

    def step(self, name: str, formula: str, figures: str, result: str = "", ours: str = "") -> Step:
        """With no result of its own, it is the last step and gives the measure's."""
        return Step(name, formula, figures.format(**self.shown), result or self.result, ours)

    def force_step(self) -> Step:
        discount = rate(self.basis.discount_rate)
        earnings = rate(self.basis.earnings_growth)
        return self.step(
            "Net force of interest, d",
            "ln((1 + discount rate) ÷ (1 + earnings growth))",
            f"ln((1 + {discount}) ÷ (1 + {earnings}))",
            f"{self.basis.force:.8f}",
        )

    def annuity_steps(self) -> Iterator[Step]:
        yield self.force_step()
        force, years = f"{self.basis.force:.8f}", f"{self.years:g}"
        yield self.step(
            "Annuity",
            f"(1 − exp(−{years} d)) ÷ d, or {years} where d is 0",
            f"(1 − exp(−{years} × {force})) ÷ {force}" if self.basis.force else years,
            self.shown["annuity"],
        )

    def deficit_step(self) -> Step:
        deficit = self.fund.deficit()
        self.shown["deficit"] = money(deficit)
        self.shown["surplus"] = money(-deficit)
        return self.step(
            "Deficit",
            "best estimate liabilities − assets",
            "{liabilities} − {assets}",
            f"{money(deficit)}, a surplus" if self.fund.is_in_surplus() else money(deficit),
        )
