"""The cost control mechanism of the unfunded public service schemes. All is in % of pay."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from calculators.fields import Field, as_json

# The corridor runs this far either side of the cap.
WIDTH = Decimal(3)
# An unfunded scheme's valuation asks for these too.
CAP = "The scheme's target cost, which is the middle of the corridor."
FUTURE_COST = "The cost of the benefits that members will build up, before their contributions."
IMMUNITY = "It takes changes in long-term economic assumptions out of the core cost."


def _share_of_pay(name: str, label: str, low: float, hint: str) -> Field:
    return Field(name, label, "%", low, 100, hint=hint, per="of pay")


FIELDS = (
    _share_of_pay("cap", "Employer cost cap", 1, CAP),
    _share_of_pay("future_cost", "Cost cap future service cost", 1, FUTURE_COST),
    Field(
        "member_yield",
        "Members' contribution yield",
        "%",
        high=50,
        hint="The average rate that members are expected to pay.",
        fraction_below=1,
        per="of pay",
    ),
    _share_of_pay(
        "core_past",
        "Core past service cost",
        -100,
        "The rate that clears the core cost cap fund's deficit. It is negative for a surplus.",
    ),
    _share_of_pay(
        "economic_past",
        "Economic past service cost",
        -100,
        "The same for the economic fund, which allows for changes in economic assumptions.",
    ),
    _share_of_pay(
        "immunity", "Cumulative future service technical immunity adjustment", -100, IMMUNITY
    ),
)


@dataclass(frozen=True)
class Test:
    cap: Decimal
    future_cost: Decimal
    member_yield: Decimal
    core_past: Decimal
    economic_past: Decimal
    immunity: Decimal

    @property
    def core(self) -> Decimal:
        return self.future_cost + self.core_past - self.member_yield - self.immunity

    @property
    def economic(self) -> Decimal:
        return self.future_cost + self.economic_past - self.member_yield

    def side(self, cost: Decimal) -> str | None:
        """A cost on the corridor's edge is inside it."""
        if cost < self.cap - WIDTH:
            return "floor"
        if cost > self.cap + WIDTH:
            return "ceiling"
        return None

    @property
    def breach(self) -> str | None:
        """The edge that both costs are beyond, if there is one."""
        side = self.side(self.core)
        return side if side == self.side(self.economic) else None

    def to_data(self) -> Any:
        changes = {"core": self.cap - self.core, "economic": self.cap - self.economic}
        return as_json(
            {
                "core": self.core,
                "economic": self.economic,
                "breach": self.breach,
                "floor": self.cap - WIDTH,
                "ceiling": self.cap + WIDTH,
                "change_to_cap": changes if self.breach else None,
            }
        )
