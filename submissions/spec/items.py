"""What an item of the return is, and the kinds of value that items take."""

from dataclasses import dataclass

CURRENT = "current"
PREVIOUS = "previous"
PERIODS = (CURRENT, PREVIOUS)

Range = tuple[float, float]


@dataclass(frozen=True)
class Kind:
    unit: str
    # Outside `possible` is an error, and outside `usual` a warning.
    possible: Range | None = None
    usual: Range | None = None
    # A plain number above 0 and below this can only be a fraction typed for a percentage.
    fraction_below: float = 0
    # A move since the last valuation beyond these is a warning: in the item's unit, or in %.
    large_step: float | None = None
    large_change: float | None = None

    @property
    def is_money(self) -> bool:
        return self.unit.startswith("£")

    @property
    def is_percent(self) -> bool:
        return self.unit.startswith("%")


@dataclass(frozen=True)
class Item:
    key: str
    label: str
    kind: Kind
    asks_previous: bool = False
    aliases: tuple[str, ...] = ()
    guidance: str = ""


@dataclass(frozen=True)
class Section:
    key: str
    part: str
    title: str
    items: tuple[Item, ...]
    aliases: tuple[str, ...] = ()
    # "local" or "sab", where the same labels appear under both.
    basis: str = ""


TEXT = Kind("text")
ANSWER = Kind("yes/no")
DATE = Kind("date")
BIRTH = Kind("date", (1890, 2150))
YEAR = Kind("year", (1990, 2150))
PERIOD = Kind("years", (0, 100), (0, 30))
COUNT = Kind("count", (0, 5_000_000), (0, 600_000))
AGE = Kind("years", (0, 110), (25, 90))
LIFE = Kind("years", (10, 45), (17, 30), large_step=3)

FUND_SIZE = Kind("£m", (1, 200_000), (50, 50_000), large_change=60)
PART_OF_FUND = Kind("£m", (0, 200_000), (0, 40_000))
SURPLUS = Kind("£m", (-200_000, 200_000), (-20_000, 20_000))
YEARLY_AMOUNT = Kind("£m", (-10_000, 10_000), (-1_500, 1_500))
PAYROLL = Kind("£m", (0, 50_000), (0, 6_000), large_change=40)
PENSIONS = Kind("£m pa", (0, 10_000), (0, 2_000))

FUNDING_LEVEL = Kind("%", (20, 500), (60, 200), large_step=40)
LEVEL_CHANGE = Kind("%", (-300, 300), (-40, 40))
SHARE = Kind("%", (0, 100))
CHANCE = Kind("%", (0, 100), (50, 100), fraction_below=1)
ASSUMED_RATE = Kind("% pa", (-5, 20), (0.5, 8), fraction_below=0.2, large_step=2.5)
EMPLOYER_RATE = Kind("% of pay", (-50, 200), (5, 45), fraction_below=1, large_step=8)
ACCRUAL_COST = Kind("% of pay", (0, 100), (10, 40), fraction_below=1, large_step=8)
MEMBER_RATE = Kind("% of pay", (0, 20), (5, 8), fraction_below=1, large_step=1)
