"""A financial basis and its continuous annuity."""

import math
from dataclasses import dataclass

from measures.rules import Rules, per_rule_book


@dataclass(frozen=True, slots=True)
class Basis:
    """Annual rates, as fractions."""

    discount_rate: float
    earnings_growth: float
    pension_increases: float

    @staticmethod
    @per_rule_book
    def of(rules: Rules, name: str = "best_estimate") -> "Basis":
        return Basis(
            rules.fraction(f"{name}.discount_rate"),
            rules.fraction(f"{name}.earnings_growth"),
            rules.fraction(f"{name}.pension_increases"),
        )

    @property
    def force(self) -> float:
        """The force of interest net of earnings growth, which may be nil or negative."""
        return math.log((1 + self.discount_rate) / (1 + self.earnings_growth))

    @property
    def real_discount(self) -> float:
        return (1 + self.discount_rate) / (1 + self.pension_increases)

    @property
    def real_earnings(self) -> float:
        return (1 + self.earnings_growth) / (1 + self.pension_increases)

    def annuity(self, years: float) -> float:
        """The value of 1 a year, paid continuously and growing with earnings (EW C.41)."""
        force = self.force
        if force == 0:
            return years
        return -math.expm1(-force * years) / force

    def term(self, annuity: float) -> float | None:
        """The years for which the annuity has this value, or None if a perpetuity is worth less."""
        force = self.force
        if force == 0:
            return annuity
        if force * annuity < 1:
            return -math.log1p(-force * annuity) / force
        return None


@per_rule_book
def standard_annuity(rules: Rules) -> float:
    """For the standard recovery period, on the best estimate basis."""
    return Basis.of(rules).annuity(rules.number("valuation.spread_years"))
