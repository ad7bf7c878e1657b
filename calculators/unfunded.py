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
        """The percentage of pay that pays off an amount over the period."""
        return 100 * amount / (pay * self.years_of_pay)

    def of_interim(self, rate: Decimal) -> Decimal:
        """The percentage of pay that makes up for a rate left unpaid until the period starts."""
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
    """Assumed here: income and benefits fall at mid-year."""
    rolled = []
    for name, income, benefits, rate in years:
        growth = 1 + rate / 100
        closing = assets * growth + (income - benefits) * growth.sqrt()
        returns = closing - assets - income + benefits
        rolled.append(Year(name, assets, income, benefits, returns, closing))
        assets = closing
    return rolled


def members_yield(
    bands: Sequence[tuple[Decimal, Decimal]], pay: Sequence[tuple[Decimal, Decimal | None]]
) -> Decimal:
    """Whole-time pay picks the band, and its rate applies to all of actual pay."""
    if not bands or min(bands)[0] > 0 or len(dict(bands)) < len(bands):
        raise Impossible(bands="The bands must start from pay of 0, and each from a different pay.")
    total_pay = total_contributions = NIL
    for whole_time_pay, part_time_pay in pay:
        _, rate = max(band for band in bands if band[0] <= whole_time_pay)
        actual_pay = whole_time_pay if part_time_pay is None else part_time_pay
        total_pay += actual_pay
        total_contributions += rate * actual_pay
    if not total_pay:
        raise Impossible(pay_list="The pay list adds up to nothing: give some pay.")
    return total_contributions / total_pay


class Part(NamedTuple):
    """A part of the employer rate, in % of pay. An entered rate is preferred to a computed one."""

    name: str
    entered: Decimal | None
    computed: Decimal | None

    @property
    def rate(self) -> Decimal:
        if self.entered is not None:
            return self.entered
        return self.computed or NIL

    @property
    def is_at_odds(self) -> bool:
        """Whether the two differ by over a point, and over a quarter of the rate.

        That tolerance is assumed here. It is wide because published amounts are rounded.
        """
        if self.computed is None:
            return False
        return abs(self.rate - self.computed) > max(Decimal(1), abs(self.rate) / 4)

    def as_deduction(self) -> "Part":
        return Part(self.name, self.entered and -self.entered, self.computed and -self.computed)


class Check(NamedTuple):
    what: str
    worked: Decimal
    stated: Decimal
    agrees: bool


def _difference(first: Decimal | None, second: Decimal | None) -> Decimal | None:
    if first is None or second is None:
        return None
    return first - second


class Valuation:
    """A valuation from inputs as they were typed. Amounts are in £m, and rates in % of pay."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self.inputs = inputs = read(FIELDS, given)
        if (inputs["discount_rate"] is None) != (inputs["pay_growth"] is None):
            raise Impossible(
                pay_growth="Give both the discount rate and the growth of pay, or neither."
            )
        self.has_basis = inputs["discount_rate"] is not None
        net_rate = NIL
        if self.has_basis:
            net_rate = (100 + inputs["discount_rate"]) / (100 + inputs["pay_growth"]) - 1
        self.spreading = Spreading(net_rate, inputs["delay"], inputs["spread"])

        self.years: list[Year] = []
        if inputs["movements"]:
            self.years = roll_forward(self._need("opening_assets"), inputs["movements"])
        self.assets: Decimal | None = inputs["assets"]
        if self.assets is None and self.years:
            self.assets = self.years[-1].closing

        self.liabilities_by_status = [inputs["active"], inputs["deferred"], inputs["pensioner"]]
        self.liabilities: Decimal | None = inputs["liabilities"]
        if self.liabilities is None and None not in self.liabilities_by_status:
            self.liabilities = sum(self.liabilities_by_status, NIL)

        self.deficit = _difference(self.liabilities, self.assets)
        self.parts = self._parts()
        self.past_costs = self._past_costs()
        self.control = self._control()

    def _need(self, name: str) -> Decimal:
        value: Decimal | None = self.inputs[name]
        if value is None:
            raise Impossible(
                **{name: f"{LABELS[name]} is missing, and other figures here need it."}
            )
        return value

    def _spread(self, amount: Decimal | None) -> Decimal | None:
        if amount is None or self.inputs["pay"] is None:
            return None
        return self.spreading.of_amount(amount, self.inputs["pay"])

    def _direct_part(self, field: str, name: str, computed: Decimal | None, needs: str) -> Part:
        """A part that needs no spreading. `needs` says what it can be computed from."""
        if self.inputs[field] is None and computed is None:
            raise Impossible(**{field: f"{name}: give a rate, or else {needs}."})
        return Part(name, self.inputs[field], computed)

    def _spread_part(self, field: str, part: Part, needs: str) -> Part:
        """With no basis, a spread amount is only a rough check on a rate that was entered."""
        if part.entered is None and (part.computed is None or not self.has_basis):
            needs += ", with pay, the discount rate and the growth of pay"
            raise Impossible(**{field: f"{part.name}: give a rate, or else {needs}."})
        return part

    def _members_part(self) -> Part:
        computed = None
        if self.inputs["pay_list"]:
            computed = members_yield(self.inputs["bands"], self.inputs["pay_list"])
        needs = "the bands and a pay list"
        return self._direct_part("member_yield", "Members' contributions", computed, needs)

    def _future_cost_part(self) -> Part:
        computed = None
        if self.inputs["accrual"] and self.inputs["pay"]:
            computed = 100 * self.inputs["accrual"] / self.inputs["pay"]
        needs = "a year's cost and pay"
        return self._direct_part("future_cost", "Cost of future benefits", computed, needs)

    def _interim_part(self) -> Part:
        cost = self.inputs["interim_cost"]
        employers = self.inputs["paid_by_employers"]
        members = self.inputs["paid_by_members"]
        computed = None
        if None not in (cost, employers, members):
            computed = self.spreading.of_interim(cost - employers - members)
        part = Part("Deficit or surplus until the new rate", self.inputs["interim_rate"], computed)
        return self._spread_part("interim_rate", part, "the three rates until then")

    def _parts(self) -> list[Part]:
        """The cost of future benefits, then the parts that are spread, then members' share."""
        members = self._members_part()
        parts = [self._future_cost_part()]
        deficit = Part(
            "Deficit at the valuation date", self.inputs["deficit_rate"], self._spread(self.deficit)
        )
        parts.append(self._spread_part("deficit_rate", deficit, "assets and liabilities"))
        for name, amount, rate in self.inputs["others"]:
            other = Part(name, rate, self._spread(amount))
            parts.append(self._spread_part("others", other, "an amount"))
        return [*parts, self._interim_part(), members.as_deduction()]

    def _past_costs(self) -> list[Part]:
        if not self.inputs["cap"]:
            return []
        parts = []
        for kind in ("core", "economic"):
            field = f"{kind}_past"
            deficit = _difference(self.inputs["cap_liabilities"], self.inputs[f"{kind}_fund"])
            name = f"{kind.capitalize()} past service cost"
            part = Part(name, self.inputs[field], self._spread(deficit))
            parts.append(self._spread_part(field, part, "the cost cap fund and liabilities"))
        return parts

    def _control(self) -> cost_control.Test | None:
        if not self.past_costs:
            return None
        core, economic = self.past_costs
        return cost_control.Test(
            cap=self.inputs["cap"],
            future_cost=self._need("cap_future_cost"),
            member_yield=-self.parts[-1].rate,
            core_past=core.rate,
            economic_past=economic.rate,
            immunity=self._need("immunity"),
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
        spread_rate = sum((part.rate for part in self.parts[1:-1]), NIL)
        return spread_rate * (now.years_of_pay / longer.years_of_pay - 1)

    def _check_assets(self, stated: Decimal) -> Check:
        flows = [self.years[0].opening]
        for year in self.years:
            flows += [year.income, -year.benefits]
        # Returns are computed, so their digits say nothing of how the inputs were rounded.
        step = self.inputs["rounding"] or step_of([*flows, stated])
        agrees = could_sum([*flows, *(year.returns for year in self.years)], stated, step)
        return Check("Notional assets (£m)", self.years[-1].closing, stated, agrees)

    def _check_liabilities(self, stated: Decimal) -> Check:
        agrees = could_sum(self.liabilities_by_status, stated, self.inputs["rounding"])
        return Check("Liabilities (£m)", sum(self.liabilities_by_status, NIL), stated, agrees)

    def _check_rate(self, stated: Decimal) -> Check:
        agrees = could_sum([part.rate for part in self.parts], stated, Decimal("0.1"))
        return Check("Employer rate (% of pay)", self.rate, stated, agrees)

    @cached_property
    def checks(self) -> list[Check]:
        """Stated totals against their parts, allowing for the rounding of each figure."""
        checks = []
        if self.inputs["assets"] is not None and self.years:
            checks.append(self._check_assets(self.inputs["assets"]))
        if self.inputs["liabilities"] is not None and None not in self.liabilities_by_status:
            checks.append(self._check_liabilities(self.inputs["liabilities"]))
        if self.inputs["stated_rate"] is not None:
            checks.append(self._check_rate(self.inputs["stated_rate"]))
        return checks

    def to_data(self) -> Any:
        return as_json(
            {
                "scheme": self.inputs["scheme"],
                "date": self.inputs["date"],
                "assets": self.assets,
                "liabilities": self.liabilities,
                "deficit": self.deficit,
                "rate": self.rate,
                "rate_after_charges": self.rate_after_charges,
                "parts": [part._asdict() | {"rate": part.rate} for part in self.parts],
                "checks": [check._asdict() for check in self.checks],
                "cost_control": self.control and self.control.to_data(),
            }
        )
