"""Each measure's formula, with one fund's figures in it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from funds.parameters import OURS
from metrics.case import Case
from metrics.engine import cost_efficiency
from metrics.engine.basis import Basis
from metrics.engine.inputs import Input, need
from metrics.engine.outcome import SURPLUS, NotAssessed, Outcome, standing
from metrics.engine.solvency import standard_annuity
from metrics.wording import show_outcome
from metrics.workings.inputs import INPUTS, money, rate, show_input


class Step(NamedTuple):
    name: str
    formula: str
    figures: str
    result: str
    # Says what is our assumption in this step, if anything is.
    ours: str = ""


class _Steps:
    """A method for each measure. It stops at the first input that is missing."""

    def __init__(self, measure: str, case: Case, outcome: Outcome) -> None:
        self.fund, self.rules = case.position, case.rules
        self.basis = Basis.of(case.rules)
        self.years = case.rules.number("valuation.spread_years")
        self.result = show_outcome(measure, outcome, decimals=4) or "Not assessed"
        self.shown = {name: show_input(name, getattr(self.fund, name)) for name in INPUTS}
        self.shown["annuity"] = f"{standard_annuity(case.rules):.6f}"
        self.shown["base"] = self.shown["pay" if self.fund.on_pay else "spending_power"]
        self.base = "pay" if self.fund.on_pay else "spending power"

    def step(self, name: str, formula: str, figures: str, result: str = "", ours: str = "") -> Step:
        return Step(name, formula, figures.format(**self.shown), result or self.result, ours)

    def force(self) -> Step:
        return self.step(
            "Net force of interest, d",
            "ln((1 + discount rate) ÷ (1 + earnings growth))",
            f"ln((1 + {rate(self.basis.discount_rate)}) ÷ (1 + "
            f"{rate(self.basis.earnings_growth)}))",
            f"{self.basis.force:.8f}",
        )

    def annuity(self) -> Iterator[Step]:
        yield self.force()
        d, n = f"{self.basis.force:.8f}", f"{self.years:g}"
        formula = f"(1 − exp(−{n} d)) ÷ d, or {n} where d is 0"
        yield self.step(
            "Annuity",
            formula,
            f"(1 − exp(−{n} × {d})) ÷ {d}" if self.basis.force else n,
            self.shown["annuity"],
        )

    def deficit(self) -> Step:
        deficit = self.fund.deficit()
        self.shown |= {"deficit": money(deficit), "surplus": money(-deficit)}
        result = money(deficit) + (", a surplus" if self.in_surplus() else "")
        return self.step(
            "Deficit", "best estimate liabilities − assets", "{liabilities} − {assets}", result
        )

    def in_surplus(self) -> bool:
        return standing(self.fund.deficit()) == SURPLUS

    def open_fund(self) -> Iterator[Step]:
        answers = (
            f"{'open' if self.fund.open else 'closed'}, "
            f"{'' if self.fund.guarantee else 'not '}guaranteed"
        )
        yield self.step("Open fund", "open to new members, or else guaranteed", answers)

    def sab_funding_level(self) -> Iterator[Step]:
        yield self.step(
            "SAB funding level", "assets ÷ SAB liabilities", "{assets} ÷ {sab_liabilities}"
        )

    def non_statutory(self) -> Iterator[Step]:
        share = self.fund.non_statutory_share
        counts = {given.key: float(given.value) for given in share.given}
        groups = [count for key, count in counts.items() if key.startswith("members_group")]
        figures = "{non_statutory_share}"
        if groups:
            figures = (
                f"{counts.get('members_without_backing', sum(groups[2:])):,.0f} ÷ "
                f"{sum(groups):,.0f}"
            )
        yield self.step(
            "Non-statutory share",
            "members whose employer has no tax-raising power or statutory backing ÷ all members",
            figures,
            ours=(
                "EW C.34 names groups 1 and 2. We read it as groups 3 and 4, as its title and "
                "results show."
            )
            if groups
            else "",
        )

    def asset_shock(self) -> Iterator[Step]:
        assets, liabilities, seeking = need(
            self.fund.assets, self.fund.liabilities, self.fund.return_seeking_share
        )
        fall = self.rules.fraction("asset_shock.fall")
        loss = self.shown["loss"] = money(fall * seeking * assets)
        yield self.step(
            "Loss",
            "fall × return-seeking share × assets",
            rate(fall) + " × {return_seeking_share} × {assets}",
            loss,
        )
        after = assets * (1 - fall * seeking) - liabilities
        result = f"{money(after)}, a {standing(-after)}"
        yield self.step(
            "Position after the shock",
            "assets − loss − best estimate liabilities",
            "{assets} − {loss} − {liabilities}",
            result,
        )
        yield from self.annuity()
        share, figure = (
            ("", "") if self.fund.on_pay else (" × tax-raising share", " × {tax_raising_share}")
        )
        yield self.step(
            "Asset shock",
            f"loss{share} ÷ (annuity × {self.base})",
            "{loss}" + figure + " ÷ ({annuity} × {base})",
        )

    def employer_default(self) -> Iterator[Step]:
        yield self.deficit()
        if not self.in_surplus():
            yield from self.annuity()
            formula = f"deficit × non-statutory share ÷ (annuity × {self.base})"
            yield self.step(
                "Employer default",
                formula,
                "{deficit} × {non_statutory_share} ÷ ({annuity} × {base})",
            )

    def period(self, name: str, amount: str, more: str, less: str) -> Iterator[Step]:
        high, low, pay = need(getattr(self.fund, more), getattr(self.fund, less), self.fund.pay)
        yearly = (high - low) * pay
        formula = f"({INPUTS[more][0]} − {INPUTS[less][0]}) × pay".lower()
        yield self.step(
            "Yearly amount", formula, f"({{{more}}} − {{{less}}}) × {{pay}}", money(yearly)
        )
        ours = (
            "We read an increase in deficit as one relative to payroll."
            if amount == "deficit"
            else ""
        )
        if yearly <= 0:
            yield self.step(
                name,
                "there is none unless the yearly amount is above nil",
                money(yearly),
                ours=ours,
            )
            return
        annuity, d = f"{abs(self.fund.deficit()) / yearly:.6f}", f"{self.basis.force:.8f}"
        yield self.step(
            "Annuity, a", f"{amount} ÷ yearly amount", f"{{{amount}}} ÷ {money(yearly)}", annuity
        )
        yield self.force()
        figures = f"−ln(1 − {d} × {annuity}) ÷ {d}" if self.basis.force else annuity
        yield self.step(
            name, "−ln(1 − d a) ÷ d, and there is none where d a is 1 or more", figures, ours=ours
        )

    def deficit_period(self) -> Iterator[Step]:
        yield self.deficit()
        if not self.in_surplus():
            yield from self.period("Deficit period", "deficit", "employer_rate", "employer_cost")

    def surplus_retention(self) -> Iterator[Step]:
        yield self.deficit()
        if self.in_surplus():
            yield from self.period("Surplus retention", "surplus", "employer_cost", "employer_rate")

    def repayment_shortfall(self) -> Iterator[Step]:
        yield self.deficit()
        if not self.in_surplus():
            yield from self.annuity()
            yield self.step(
                "Repayment shortfall",
                "(employer rate − best estimate employer cost) − deficit ÷ (annuity × pay)",
                "({employer_rate} − {employer_cost}) − {deficit} ÷ ({annuity} × {pay})",
            )

    def required_return(self) -> Iterator[Step]:
        _, flow, target = cost_efficiency.projection(self.fund, self.rules)
        n, half = f"{self.years:g}", f"{self.years / 2:g}"
        i, e = rate(self.basis.discount_rate), rate(self.basis.earnings_growth)
        g = f"{self.years * (1 + self.basis.earnings_growth) ** (self.years / 2):.6f}"
        yield self.step(
            "Years of cash flow, g",
            f"{n} × (1 + earnings growth)^{half}",
            f"{n} × (1 + {e})^{half}",
            g,
        )
        yield self.step(
            f"Liabilities in {n} years",
            f"liabilities × (1 + discount rate)^{n} + (employer cost × pay − benefits) × g × (1 + "
            f"discount rate)^{half}",
            f"{{liabilities}} × (1 + {i})^{n} + ({{employer_cost}} × {{pay}} − {{benefits}}) × "
            f"{g} × (1 + {i})^{half}",
            money(target),
            "We take the standard contribution rate to be the employer's share, since the "
            "contributions leave out members' too.",
        )
        yield self.step(
            "Net cash flow",
            "(contributions − benefits) × g",
            f"({{contributions}} − {{benefits}}) × {g}",
            money(flow),
        )
        required = cost_efficiency.required_return(self.fund, self.rules).value or 0
        self.shown["required"] = f"{required:z.4f}%"
        yield self.step(
            "Required return, x",
            f"solves assets × (1 + x)^{n} + net cash flow × (1 + x)^{half} = liabilities in {n} "
            "years",
            f"{{assets}} × (1 + x)^{n} + ({money(flow)}) × (1 + x)^{half} = {money(target)}",
            self.shown["required"],
        )

    def return_scope(self) -> Iterator[Step]:
        yield from self.required_return()
        yield self.step(
            "Return scope", "expected return − required return", "{expected_return} − {required}"
        )

    def deficit_reconciliation(self) -> Iterator[Step]:
        def answer(test: Input) -> str:
            return "Unknown" if test.value is None else "Yes" if test.value else "No"

        later = cost_efficiency.end_point_later(self.fund)
        if (
            later.how == "surplus"
            or self.rules.choice("deficit_reconciliation.in_surplus") == "green"
        ):
            surplus = answer(cost_efficiency.local_surplus(self.fund))
            yield self.step(
                "Is it in surplus?",
                "assets ≥ liabilities, on the local basis",
                "{local_assets} ≥ {local_liabilities}",
                surplus,
                f"Judging surplus on the local basis is {OURS}.",
            )
        fell = answer(cost_efficiency.rate_fell(self.fund))
        yield self.step(
            "Did contributions fall?",
            "employer rate < previous employer rate",
            "{employer_rate} < {previous_employer_rate}",
            fell,
        )
        figures, ours = {
            "surplus": (
                "no pair of end dates",
                "With no end date at both valuations, we pass a fund that is in surplus.",
            ),
            "horizon": (
                "{horizon_end} > {previous_horizon_end}",
                "With no end date at both valuations, we use the time horizon.",
            ),
        }.get(later.how, ("{deficit_end} > {previous_deficit_end}", ""))
        yield self.step(
            "Did the end point move later?",
            "end point > previous end point",
            figures,
            answer(later),
            ours,
        )


def steps(measure: str, case: Case, outcome: Outcome) -> list[Step]:
    work: Callable[[], Iterator[Step]] = getattr(_Steps(measure, case, outcome), measure)
    found = []
    with suppress(NotAssessed):
        for step in work():
            found.append(step)
    return found
