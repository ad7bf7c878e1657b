"""The ranges outside which a return's figure needs an explanation.

They move with markets, so a rule book may state its own. The defaults here are our assumption.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from measures.parameter import Parameter
from measures.rules import Rules

# A rule book cannot set either end of a range further from zero than this.
_WIDEST = 200_000


@dataclass(frozen=True)
class UsualRange:
    name: str
    label: str
    unit: str
    low: float
    high: float
    # A move since the previous valuation that is larger than this needs an explanation too.
    largest_move: float | None = None

    @property
    def move_is_in_percent(self) -> bool:
        """An amount of money moves by a percentage of itself, and anything else in its own unit."""
        return self.unit.startswith("£")

    def key(self, end: str) -> str:
        return f"usual.{self.name}_{end}"

    def _parameter(self, end: str, words: str, unit: str, value: float) -> Parameter:
        least = 0 if end == "move" else -_WIDEST
        label = f"{self.label}, {words}"
        return Parameter(self.key(end), label, unit, least, _WIDEST, when_not_stated=value)

    def parameters(self) -> Iterator[Parameter]:
        yield self._parameter("low", "lowest", self.unit, self.low)
        yield self._parameter("high", "highest", self.unit, self.high)
        if self.largest_move is not None:
            unit = "%" if self.move_is_in_percent else self.unit
            yield self._parameter("move", "largest move", unit, self.largest_move)

    def under(self, rules: Rules) -> "UsualRange":
        """With this rule book's numbers."""
        return replace(
            self,
            low=rules.number(self.key("low")),
            high=rules.number(self.key("high")),
            largest_move=None if self.largest_move is None else rules.number(self.key("move")),
        )


FUND_SIZE = UsualRange("fund_size", "Assets or liabilities", "£m", 50, 50_000, 60)
SURPLUS = UsualRange("surplus", "Surplus", "£m", -20_000, 20_000)
FUNDING_LEVEL = UsualRange("funding_level", "Funding level", "%", 60, 200, 40)
LEVEL_CHANGE = UsualRange("level_change", "Change in funding level", "%", -40, 40)
YEARLY_AMOUNT = UsualRange("yearly_amount", "A year's contributions", "£m", -1_500, 1_500)
PAYROLL = UsualRange("payroll", "Payroll", "£m", 0, 6_000, 40)
ASSUMED_RATE = UsualRange("assumed_rate", "Discount rate or inflation", "% pa", 0.5, 8, 2.5)
EMPLOYER_RATE = UsualRange("employer_rate", "Employer rate", "% of pay", 5, 45, 8)
ACCRUAL_COST = UsualRange("accrual_cost", "Cost of accrual", "% of pay", 10, 40, 8)
MEMBER_RATE = UsualRange("member_rate", "Member rate", "% of pay", 5, 8, 1)
LIFE = UsualRange("life", "Life expectancy at 65", "years", 17, 30, 3)

USUAL_RANGES = (
    FUND_SIZE,
    SURPLUS,
    FUNDING_LEVEL,
    LEVEL_CHANGE,
    YEARLY_AMOUNT,
    PAYROLL,
    ASSUMED_RATE,
    EMPLOYER_RATE,
    ACCRUAL_COST,
    MEMBER_RATE,
    LIFE,
)
