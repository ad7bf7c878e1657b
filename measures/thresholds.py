"""A measure's thresholds: as they are declared, and with a rule book's numbers in them."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from measures.outcome import Flag, is_over

TIMES_DISCOUNT_RATE = "times the discount rate"


class Side(StrEnum):
    """Which values earn the flag."""

    OVER = "over"
    FROM = "from"
    BELOW = "below"
    UP_TO = "to"

    @property
    def flags_high_values(self) -> bool:
        return self in (Side.OVER, Side.FROM)


class Base(StrEnum):
    """What a fund's shocks are set against (EW C.16)."""

    SPENDING_POWER = "spending power"
    PAY = "pay"


@dataclass(frozen=True)
class Threshold:
    """Each becomes a parameter of the rule book, such as `asset_shock.amber_over`."""

    flag: Flag
    side: Side
    unit: str
    # Set where it applies only to the funds that are measured on this base.
    base: Base | None = None
    may_be_negative: bool = False

    @property
    def name(self) -> str:
        suffix = "_on_pay" if self.base is Base.PAY else ""
        return f"{self.flag}_{self.side}{suffix}"

    @property
    def label(self) -> str:
        side = "at or below" if self.side is Side.UP_TO else self.side
        base = f", on {self.base}" if self.base else ""
        return f"{self.flag.capitalize()} {side}{base}"


@dataclass(frozen=True, slots=True)
class Band:
    """The values that earn a flag under one rule book."""

    flag: Flag
    side: Side
    edge: float
    parameter: str

    def holds(self, value: float) -> bool:
        if self.side is Side.OVER:
            return is_over(value, self.edge)
        if self.side is Side.UP_TO:
            return not is_over(value, self.edge)
        if self.side is Side.BELOW:
            return is_over(self.edge, value)
        return not is_over(self.edge, value)


class Condition(NamedTuple):
    """A way to earn a flag that is not a band of values, in words."""

    flag: Flag
    # Completes "Amber if ...".
    when: str
    # The measure's own parameter whose source is cited for it.
    parameter: str = "use"
