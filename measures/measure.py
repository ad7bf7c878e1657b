"""What is declared of a measure. Rule books, checks, pages and reports are all derived from it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, StrEnum
from functools import cached_property

from measures.outcome import Flag, Reading
from measures.parameter import OFF, Parameter
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import Condition, Threshold
from measures.working import Step, Working

# In a sorted table, these are the places of a result that has no number.
FIRST, LAST = float("-inf"), float("inf")


class Aim(StrEnum):
    SOLVENCY = "solvency"
    COST_EFFICIENCY = "cost-efficiency"

    @property
    def heading(self) -> str:
        return "Solvency" if self is Aim.SOLVENCY else "Long-term cost efficiency"

    @property
    def short_heading(self) -> str:
        return "Solvency" if self is Aim.SOLVENCY else "Cost efficiency"

    @property
    def question(self) -> str:
        if self is Aim.SOLVENCY:
            return "Can the fund pay pensions as they fall due, even after a shock?"
        return "Is the fund paying enough now, and not leaving the cost to future taxpayers?"


class Rank(Enum):
    LOWEST_FIRST = "lowest first"
    HIGHEST_FIRST = "highest first"


def _no_conditions(rules: Rules) -> list[Condition]:
    return []


def _amber(rules: Rules) -> Flag:
    return Flag.AMBER


@dataclass(frozen=True, kw_only=True, eq=False)
class Measure:
    key: str
    name: str
    aim: Aim
    # What it shows, in a plain sentence. "{years}" stands for the standard recovery period, and
    # a setting's own name in braces for that setting.
    meaning: str
    # "%" or "years". It is blank for a test that a fund passes or fails.
    unit: str
    # What a percentage is of, such as "of members". A shock's is its base, so it gives none.
    per: str = ""
    # Each is a field of `Position` or the key of an item of the return.
    inputs: tuple[str, ...]
    formula: Callable[[Position, Rules], Reading]
    # The formula written out with one fund's figures, for the page that explains the flag.
    steps: Callable[[Working], Iterator[Step]]

    # For the report: how it is worked out, and any step in that which GAD has not published.
    method: str = ""
    assumed: str = ""
    # One fund's result as a clause, which completes "The flag is amber because ...".
    clause: Callable[[Telling], str] | None = None
    # For a test that has no number: the fund's figures that decide it, in sentences.
    facts: Callable[[Position], list[str]] | None = None
    # The values at each end of its threshold bar. The bar is widened to take in the thresholds.
    bar_range: tuple[float, float] | None = None
    thresholds: tuple[Threshold, ...] = ()
    conditions: Callable[[Rules], list[Condition]] = _no_conditions
    flag_on_failure: Callable[[Rules], Flag] = _amber
    is_green_in_surplus: bool = False
    # Its parameters, apart from `use` and its thresholds.
    settings: tuple[Parameter, ...] = ()
    rank: Rank | None = None
    # A screen lists some funds for a reviewer to decide on, and gives no flag itself.
    is_a_screen: bool = False
    # Set for a measure added after the first release. Older rule books are taken to have it off.
    is_added_later: bool = False

    # The inputs for a fund that is measured on pay, where they differ.
    inputs_on_pay: tuple[str, ...] | None = None
    # Where it gives a red or amber with no number, a change in these makes a new result.
    # By default they are its inputs.
    judged_on: tuple[str, ...] | None = None
    needs_active_members: bool = True
    # Whether its status of surplus or deficit is the one after a shock.
    is_after_shock: bool = False

    # Whether the tables give its status a column.
    has_status: bool = False
    # For a result with no number, by its status: the words to show, and where it sorts.
    words_without_number: Mapping[str, str] = field(default_factory=dict)
    order_without_number: Mapping[str, float] = field(default_factory=dict)
    printed_decimals: int = 1
    # The edges of the fixed bands in which a fund is shown among the others.
    comparison_edges: tuple[float, ...] = ()

    def meaning_under(self, rules: Rules) -> str:
        numbers = {"years": f"{rules.number('valuation.spread_years'):g}"}
        for setting in self.settings:
            if not setting.choices and not setting.may_be_off:
                numbers[setting.key.partition(".")[2]] = f"{rules.number(setting.key):g}"
        return self.meaning.format(**numbers)

    @property
    def is_a_shock(self) -> bool:
        """Whether it is set against spending power for some funds, and against pay for others."""
        return self.inputs_on_pay is not None

    def inputs_for(self, on_pay: bool) -> tuple[str, ...]:
        if on_pay and self.inputs_on_pay is not None:
            return self.inputs_on_pay
        return self.inputs

    @cached_property
    def every_input(self) -> frozenset[str]:
        return frozenset((*self.inputs, *self.inputs_for(on_pay=True)))

    @cached_property
    def uses_liabilities(self) -> bool:
        """Whether it rests on the best estimate liabilities, and so on the best estimate basis."""
        return "liabilities" in self.every_input

    def parameter_key(self, name: str) -> str:
        return f"{self.key}.{name}"

    def parameters(self) -> Iterator[Parameter]:
        """All that a rule book says about it."""
        when_not_stated = OFF if self.is_added_later else None
        yield Parameter(
            self.parameter_key("use"),
            "Use",
            "choice",
            choices=("flagged", "proposed", OFF),
            when_not_stated=when_not_stated,
        )
        yield from self.settings
        for threshold in self.thresholds:
            yield Parameter(
                self.parameter_key(threshold.name),
                threshold.label,
                threshold.unit,
                low=-100 if threshold.may_be_negative else 0,
                may_be_off=True,
                when_not_stated=when_not_stated,
            )

    def ordered_parameters(self) -> Iterator[tuple[str, str]]:
        """Pairs of which the first must not exceed the second, or red would come before amber."""
        ambers = {each.base: each for each in self.thresholds if each.flag is Flag.AMBER}
        for red in self.thresholds:
            if red.flag is Flag.RED and red.base in ambers:
                amber_key = self.parameter_key(ambers[red.base].name)
                red_key = self.parameter_key(red.name)
                yield (amber_key, red_key) if red.side.flags_high_values else (red_key, amber_key)
