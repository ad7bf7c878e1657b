"""An unfunded scheme's employer rate, as in the Scottish firefighters' valuation of 2020."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from calculators import cost_control
from calculators.fields import Impossible, as_json, read
from calculators.guarantee import annuity
from calculators.rounding import could_sum, step_of
from calculators.unfunded_fields import FIELDS, LABELS

NIL = Decimal(0)


@dataclass(frozen=True)
class Spreading:
    """Pay flows continuously. `net` is the discount rate net of pay growth, as a fraction."""

    net: Decimal
    delay: int
    years: int

    @property
    def years_of_pay(self) -> Decimal:
        """The value of pay over the period, as a multiple of a year's pay now."""
        return annuity(self.net, self.delay + self.years) - annuity(self.net, self.delay)

    def of_amount(self, amount: Decimal, pay: Decimal) -> Decimal:
        return 100 * amount / (pay * self.years_of_pay)

    def of_interim(self, rate: Decimal) -> Decimal:
        return rate * annuity(self.net, self.delay) / self.years_of_pay


class Year(NamedTuple):
    name: str
    opening: Decimal
    income: Decimal
    benefits: Decimal
    returns: Decimal
    closing: Decimal


def roll_forward(
    assets: Decimal, years: Sequence[tuple[str, Decimal, Decimal, Decimal]]
) -> list[Year]:
    """Ours: income and benefits fall at mid-year."""
    rolled = []
    for name, income, benefits, rate in years:
        growth = 1 + rate / 100
        closing = assets * growth + (income - benefits) * growth.sqrt()
        rolled.append(
            Year(name, assets, income, benefits, closing - assets - income + benefits, closing)
        )
        assets = closing
    return rolled


def members_yield(
    bands: Sequence[tuple[Decimal, Decimal]], pay: Sequence[tuple[Decimal, Decimal | None]]
) -> Decimal:
    """Whole-time pay picks the band, and its rate applies to all of actual pay."""
    if not bands or min(bands)[0] > 0 or len(dict(bands)) < len(bands):
        raise Impossible(bands="The bands must start from pay of 0, and each from a different pay.")
    paid = [
        (max(b for b in bands if b[0] <= whole)[1], whole if actual is None else actual)
        for whole, actual in pay
    ]
    if not (total := sum(actual for _, actual in paid)):
        raise Impossible(pay_list="The pay list sums to nil.")
    return sum((rate * actual for rate, actual in paid), NIL) / total


class Part(NamedTuple):
    """In % of pay. What was entered stands over what was worked out."""

    name: str
    entered: Decimal | None
    computed: Decimal | None

    @property
    def rate(self) -> Decimal:
        return (self.computed or NIL) if self.entered is None else self.entered

    @property
    def is_at_odds(self) -> bool:
        """Ours: by over a point and a quarter of itself, since rounded amounts are rough."""
        return self.computed is not None and abs(self.rate - self.computed) > max(
            Decimal(1), abs(self.rate) / 4
        )


class Check(NamedTuple):
    what: str
    worked: Decimal
    stated: Decimal
    agrees: bool


class Valuation:
    def __init__(self, given: Mapping[str, Any]) -> None:
        self.inputs = inputs = read(FIELDS, given)
        if (inputs["discount_rate"] is None) != (inputs["pay_growth"] is None):
            raise Impossible(
                pay_growth="Give both the discount rate and the growth of pay, or neither."
            )
        self.has_basis = inputs["discount_rate"] is not None
        net = (
            (100 + inputs["discount_rate"]) / (100 + inputs["pay_growth"]) - 1
            if self.has_basis
            else NIL
        )
        self.spreading = Spreading(net, inputs["delay"], inputs["spread"])
        self.years = (
            roll_forward(self._need("opening_assets"), inputs["movements"])
            if inputs["movements"]
            else []
        )
        self.assets = self._or(inputs["assets"], self.years[-1].closing if self.years else None)
        self.split = [
            inputs[n] for n in ("active", "deferred", "pensioner") if inputs[n] is not None
        ]
        self.liabilities = self._or(
            inputs["liabilities"], sum(self.split, NIL) if len(self.split) == 3 else None
        )
        self.deficit = self._less(self.liabilities, self.assets)
        self.parts, self.past_costs = self._parts(), self._past_costs()
        self.control = self._control()

    @staticmethod
    def _or(first: Decimal | None, second: Decimal | None) -> Decimal | None:
        return second if first is None else first

    @staticmethod
    def _less(first: Decimal | None, second: Decimal | None) -> Decimal | None:
        return None if first is None or second is None else first - second

    def _need(self, name: str) -> Decimal:
        value: Decimal | None = self.inputs[name]
        if value is None:
            raise Impossible(
                **{name: f"{LABELS[name]} is missing, and other figures here need it."}
            )
        return value

    def _spread(self, amount: Decimal | None) -> Decimal | None:
        pay = self.inputs["pay"]
        return None if amount is None or pay is None else self.spreading.of_amount(amount, pay)

    def _part(
        self,
        field: str,
        name: str,
        computed: Decimal | None,
        needs: str,
        entered: Decimal | None = None,
    ) -> Part:
        """With no basis, a spread amount is only a rough check on a rate that was entered."""
        entered = entered if field == "others" else self.inputs[field]
        spread = field not in ("future_cost", "member_yield")
        if entered is None and (computed is None or (spread and not self.has_basis)):
            basis = ", with pay, the discount rate and the growth of pay" * spread
            raise Impossible(**{field: f"{name}: give a rate, or else {needs}{basis}."})
        return Part(name, entered, computed)

    def _parts(self) -> list[Part]:
        inputs = self.inputs
        cost = (
            100 * inputs["accrual"] / inputs["pay"] if inputs["accrual"] and inputs["pay"] else None
        )
        paid = [inputs[name] for name in ("interim_cost", "paid_by_employers", "paid_by_members")]
        interim = None if None in paid else self.spreading.of_interim(paid[0] - paid[1] - paid[2])
        by_bands = (
            members_yield(inputs["bands"], inputs["pay_list"]) if inputs["pay_list"] else None
        )
        members = self._part(
            "member_yield", "Members' contributions", by_bands, "the bands and a pay list"
        )
        return [
            self._part("future_cost", "Cost of future benefits", cost, "a year's cost and pay"),
            self._part(
                "deficit_rate",
                "Deficit at the valuation date",
                self._spread(self.deficit),
                "assets and liabilities",
            ),
            *(
                self._part("others", name, self._spread(amount), "an amount", rate)
                for name, amount, rate in inputs["others"]
            ),
            self._part(
                "interim_rate",
                "Deficit or surplus until the new rate",
                interim,
                "the three rates until then",
            ),
            Part(members.name, *(rate and -rate for rate in members[1:])),
        ]

    def _past_costs(self) -> list[Part]:
        return [
            self._part(
                f"{name}_past",
                f"{name.capitalize()} past service cost",
                self._spread(
                    self._less(self.inputs["cap_liabilities"], self.inputs[f"{name}_fund"])
                ),
                "the cost cap fund and liabilities",
            )
            for name in (("core", "economic") if self.inputs["cap"] else ())
        ]

    def _control(self) -> cost_control.Test | None:
        if not self.past_costs:
            return None
        core, economic = (part.rate for part in self.past_costs)
        future, immunity = self._need("cap_future_cost"), self._need("immunity")
        return cost_control.Test(
            self.inputs["cap"], future, -self.parts[-1].rate, core, economic, immunity
        )

    @property
    def rate(self) -> Decimal:
        return sum((part.rate for part in self.parts), NIL)

    @property
    def rate_after_charges(self) -> Decimal:
        return self.rate - (self.inputs["ill_health_charges"] or NIL)

    @property
    def five_more_years(self) -> Decimal:
        """What spreading over five more years would do to the rate."""
        now = self.spreading
        longer = Spreading(now.net, now.delay, now.years + 5)
        return sum((part.rate for part in self.parts[1:-1]), NIL) * (
            now.years_of_pay / longer.years_of_pay - 1
        )

    @cached_property
    def checks(self) -> list[Check]:
        """Stated totals against their parts, allowing for the rounding of each figure."""
        inputs, checks = self.inputs, []
        if self.years and (stated := inputs["assets"]) is not None:
            flows = [
                self.years[0].opening,
                *(f for y in self.years for f in (y.income, -y.benefits)),
            ]
            step = inputs["rounding"] or step_of([*flows, stated])
            agrees = could_sum([*flows, *(year.returns for year in self.years)], stated, step)
            checks.append(Check("Notional assets (£m)", self.years[-1].closing, stated, agrees))
        if len(self.split) == 3 and (stated := inputs["liabilities"]) is not None:
            checks.append(
                Check(
                    "Liabilities (£m)",
                    sum(self.split, NIL),
                    stated,
                    could_sum(self.split, stated, inputs["rounding"]),
                )
            )
        if (stated := inputs["stated_rate"]) is not None:
            agrees = could_sum([part.rate for part in self.parts], stated, Decimal("0.1"))
            checks.append(Check("Employer rate (% of pay)", self.rate, stated, agrees))
        return checks

    def to_data(self) -> Any:
        return as_json(
            {
                **{name: self.inputs[name] for name in ("scheme", "date")},
                **{
                    name: getattr(self, name)
                    for name in ("assets", "liabilities", "deficit", "rate", "rate_after_charges")
                },
                "parts": [part._asdict() | {"rate": part.rate} for part in self.parts],
                "checks": [check._asdict() for check in self.checks],
                "cost_control": self.control and self.control.to_data(),
            }
        )
