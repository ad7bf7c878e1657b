"""What an item of the return is, and the kinds of value that items take."""

from dataclasses import dataclass, replace

from funds import usual_ranges
from funds.usual_ranges import UsualRange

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
    # Where each round has a usual range of its own, this is it, and `usual` repeats its ends.
    by_round: UsualRange | None = None

    def with_range(self, usual: UsualRange) -> "Kind":
        return replace(self, usual=(usual.low, usual.high), by_round=usual)

    def is_large_move(self, was: float, now: float) -> bool:
        if self.by_round is None or self.by_round.largest_move is None:
            return False
        largest = self.by_round.largest_move
        if self.by_round.move_is_in_percent:
            largest *= abs(was) / 100
        return abs(now - was) > largest + 1e-9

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
    # An item added later is asked for only at valuations in this year or after it.
    first_year: int = 0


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
LIFE = Kind("years", (10, 45)).with_range(usual_ranges.LIFE)

FUND_SIZE = Kind("£m", (1, 200_000)).with_range(usual_ranges.FUND_SIZE)
PART_OF_FUND = Kind("£m", (0, 200_000), (0, 40_000))
SURPLUS = Kind("£m", (-200_000, 200_000)).with_range(usual_ranges.SURPLUS)
YEARLY_AMOUNT = Kind("£m", (-10_000, 10_000)).with_range(usual_ranges.YEARLY_AMOUNT)
PAYROLL = Kind("£m", (0, 50_000)).with_range(usual_ranges.PAYROLL)
PENSIONS = Kind("£m pa", (0, 10_000), (0, 2_000))

FUNDING_LEVEL = Kind("%", (20, 500)).with_range(usual_ranges.FUNDING_LEVEL)
LEVEL_CHANGE = Kind("%", (-300, 300)).with_range(usual_ranges.LEVEL_CHANGE)
SHARE = Kind("%", (0, 100))
CHANCE = Kind("%", (0, 100), (50, 100), fraction_below=1)
ASSUMED_RATE = Kind("% pa", (-5, 20), fraction_below=0.2).with_range(usual_ranges.ASSUMED_RATE)
EMPLOYER_RATE = Kind("% of pay", (-50, 200), fraction_below=1).with_range(
    usual_ranges.EMPLOYER_RATE
)
ACCRUAL_COST = Kind("% of pay", (0, 100), fraction_below=1).with_range(usual_ranges.ACCRUAL_COST)
MEMBER_RATE = Kind("% of pay", (0, 20), fraction_below=1).with_range(usual_ranges.MEMBER_RATE)
