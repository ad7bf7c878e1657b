"""What a measure is given in order to put one fund's result into words."""

from typing import NamedTuple

from measures.outcome import Flag
from measures.rules import Rules


class Telling(NamedTuple):
    flag: Flag
    value: float | None
    status: str | None
    # The value with its unit, such as "−0.3% a year", and the same without its sign.
    amount: str
    size: str
    rules: Rules

    @property
    def standard_period(self) -> str:
        return f"{self.rules.number('valuation.spread_years'):g} years"

    @property
    def is_negative(self) -> bool:
        return self.value is not None and self.value < 0
