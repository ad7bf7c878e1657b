"""A measure as one rule book applies it to one fund: its unit, its thresholds and its words."""

from functools import cached_property
from typing import NamedTuple

from funds.rulebook import RuleBook
from measures.flagging import bands
from measures.measure import Measure
from measures.outcome import SURPLUS, TOLERANCE, Flag, Outcome
from measures.register import MEASURES
from measures.rules import per_rule_book
from measures.telling import Telling
from measures.thresholds import Band, Base

_MOST_DECIMALS = 6


class Shown(NamedTuple):
    """A result as it is printed, in parts that a page can set differently."""

    # Such as "2.4%", "32.3" or "In surplus".
    figure: str = ""
    # Such as "of spending power" or "years".
    per: str = ""
    # Such as "In deficit after the shock".
    after: str = ""

    @property
    def amount(self) -> str:
        return f"{self.figure} {self.per}".strip()

    def __str__(self) -> str:
        return f"{self.amount}. {self.after}" if self.after else self.amount

    def __bool__(self) -> bool:
        return bool(self.figure)


def with_minus_sign(digits: str) -> str:
    return digits.replace("-", "−")


class Yardstick:
    def __init__(self, measure: Measure, rules: RuleBook, on_pay: bool) -> None:
        self.measure = measure
        self.rules = rules
        self.on_pay = on_pay
        # With red before amber.
        self.bands: tuple[Band, ...] = bands(rules, measure, on_pay)
        self.sign = "%" if measure.unit == "%" else ""

    @cached_property
    def per(self) -> str:
        """The words that follow a figure, such as "of pay" or "years"."""
        if self.measure.is_a_shock:
            return f"of {Base.PAY if self.on_pay else Base.SPENDING_POWER}"
        if self.measure.unit == "%":
            return self.measure.per
        return self.measure.unit

    @property
    def unit(self) -> str:
        """Such as "% of pay"."""
        return f"{self.sign} {self.per}".strip()

    @cached_property
    def meaning(self) -> str:
        return self.measure.meaning_under(self.rules)

    @cached_property
    def title(self) -> str:
        """The measure's name, marked if the rule book only proposes it."""
        if self.rules.is_proposed(self.measure.key):
            return f"{self.measure.name} (proposed)"
        return self.measure.name

    def mark(self, value: float) -> str:
        """A threshold or the end of a scale, with no more decimals than it has."""
        return with_minus_sign(f"{round(value, 4):zg}{self.sign}")

    def threshold(self, band: Band) -> str:
        return f"{self.mark(band.edge)} {self.per}".strip()

    def _rounding_misleads(self, value: float, decimals: int) -> bool:
        """Whether, once rounded, it would seem to be on a threshold or on the other side of it."""
        rounded = round(value, decimals)
        for band in self.bands:
            if abs(value - band.edge) <= TOLERANCE:
                continue
            if abs(rounded - band.edge) <= TOLERANCE or band.holds(rounded) != band.holds(value):
                return True
        return False

    def digits(self, value: float, printed: bool = False) -> str:
        """To one decimal as GAD prints it, or more where that would hide a crossed threshold.

        A `printed` value was copied from GAD's tables, and no more of it is known than they show.
        """
        decimals = self.measure.printed_decimals if printed else 1
        while (
            not printed and decimals < _MOST_DECIMALS and self._rounding_misleads(value, decimals)
        ):
            decimals += 1
        return with_minus_sign(f"{value:z,.{decimals}f}")

    def _words_without_number(self, outcome: Outcome) -> str:
        status = outcome.status or ""
        if status in self.measure.words_without_number:
            return self.measure.words_without_number[status]
        if status == SURPLUS:
            return "In surplus"
        if status or self.measure.unit:
            return status.capitalize()
        if outcome.flag in (Flag.RED, Flag.AMBER):
            return "Not passed"
        return "Passed" if outcome.flag is Flag.GREEN else ""

    def show(self, outcome: Outcome, printed: bool = False) -> Shown:
        if outcome.value is None:
            return Shown(self._words_without_number(outcome))
        digits = self.digits(outcome.value, printed)
        per = "year" if (digits, self.per) == ("1", "years") else self.per
        after = f"In {outcome.status} after the shock" if self.measure.is_after_shock else ""
        return Shown(digits + self.sign, per, after)

    def clause(self, outcome: Outcome, printed: bool = False) -> str:
        """Completes "The flag is amber because ..."."""
        amount = self.show(outcome, printed).amount
        if self.measure.clause is None:
            return f"its {self.measure.name.lower()} is {amount}"
        size = amount.removeprefix("−")
        told = Telling(outcome.flag, outcome.value, outcome.status, amount, size, self.rules)
        return self.measure.clause(told)


@per_rule_book
def yardstick_for(rules: RuleBook, key: str, on_pay: bool) -> Yardstick:
    return Yardstick(MEASURES[key], rules, on_pay)
