"""A fund's position: the inputs from which its measures are worked out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from measures.inputs import Input, given, need
from measures.outcome import SURPLUS, surplus_or_deficit

MONEY = "money"
RATE = "rate"
YEAR = "year"


@dataclass(frozen=True)
class Figures:
    """A return's values by item key. Money is in £m, 4.8 means 4.8%, and answers are yes or no."""

    current: Mapping[str, float | str]
    previous: Mapping[str, float | str] = field(default_factory=dict)


@dataclass(slots=True)
class Position:
    """Money is in £m and rates are fractions. `INPUTS` below says what each input is."""

    figures: Figures
    open: bool
    guarantee: bool
    # Whether shocks are set against pay, and not against spending power.
    on_pay: bool
    has_active_members: bool
    assets: Input
    sab_liabilities: Input
    liabilities: Input
    pay: Input
    employer_rate: Input
    employer_cost: Input
    contributions: Input
    benefits: Input
    spending_power: Input
    non_statutory_share: Input
    tax_raising_share: Input
    return_seeking_share: Input
    expected_return: Input
    local_assets: Input
    local_liabilities: Input
    previous_employer_rate: Input
    deficit_end: Input
    previous_deficit_end: Input
    horizon_end: Input
    previous_horizon_end: Input

    def deficit(self) -> float:
        """On the best estimate basis. Nil or less is a surplus."""
        assets, liabilities = need(self.assets, self.liabilities)
        return liabilities - assets

    def is_in_surplus(self) -> bool:
        return surplus_or_deficit(self.deficit()) == SURPLUS

    @property
    def shock_base(self) -> Input:
        """What the cost of a shock is set against (EW C.16)."""
        return self.pay if self.on_pay else self.spending_power

    def item(self, key: str) -> Input:
        """An item of the return, in the return's own unit."""
        return given(key, self.figures.current.get(key))

    def input(self, name: str) -> Input:
        """By the name that a measure declares it under."""
        named: Input = getattr(self, name) if name in INPUTS else self.item(name)
        return named


class Described(NamedTuple):
    label: str
    unit: str


INPUTS = {
    "assets": Described("Assets", MONEY),
    "sab_liabilities": Described("SAB liabilities", MONEY),
    "liabilities": Described("Best estimate liabilities", MONEY),
    "pay": Described("Pay", MONEY),
    "employer_rate": Described("Employer rate", RATE),
    "employer_cost": Described("Best estimate employer cost", RATE),
    "contributions": Described("One year's contributions", MONEY),
    "benefits": Described("One year's benefits", MONEY),
    "spending_power": Described("Spending power", MONEY),
    "non_statutory_share": Described("Non-statutory share", RATE),
    "tax_raising_share": Described("Tax-raising share", RATE),
    "return_seeking_share": Described("Return-seeking share", RATE),
    "expected_return": Described("Expected return", RATE),
    "local_assets": Described("Assets, local basis", MONEY),
    "local_liabilities": Described("Liabilities, local basis", MONEY),
    "previous_employer_rate": Described("Previous employer rate", RATE),
    "deficit_end": Described("End of deficit recovery", YEAR),
    "previous_deficit_end": Described("Previous end of deficit recovery", YEAR),
    "horizon_end": Described("End of the time horizon", YEAR),
    "previous_horizon_end": Described("Previous end of the time horizon", YEAR),
}
