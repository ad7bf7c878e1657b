"""All that a run of the model is made from, so that it can be run again."""

from dataclasses import asdict, dataclass, replace
from typing import Any, Self

from funds.rulebook import RuleBook
from measures.basis import Basis
from modelling.parameters import BadParameter, number, whole
from modelling.projection.engine.calibrations import (
    DEFAULT,
    Calibration,
    calibration_of,
    calibrations_for,
    median_return,
)
from modelling.projection.engine.start import Start

MOST_SCENARIOS = 2_000_000
STRATEGIES = {
    "none": "No strategy",
    "buffer": "Surplus buffer",
    "cap": "Stability mechanism",
    "both": "Buffer and stability mechanism",
}


@dataclass(frozen=True)
class Choices:
    """In percentages. The appendix gives no parameters, so the defaults are ours."""

    scenarios: int = 10_000
    seed: int = 13
    # The funding level above which a surplus is used.
    buffer: float = 120
    # The most that one valuation may change the employer rate.
    cap: float = 2
    # The results give the chance of an employer rate above this.
    high_rate: float = 25
    first_year_return: float | None = None
    strategies: tuple[str, ...] = tuple(STRATEGIES)
    # The generator's parameters, as TOML. Empty for the calibration's own.
    economy: str = ""
    # A calibration's key. Empty for the rule book's default.
    calibration: str = ""

    def __post_init__(self) -> None:
        whole("scenarios", self.scenarios, 1, MOST_SCENARIOS)
        whole("seed", self.seed, 0, 2**32 - 1)
        number("buffer", self.buffer, 100, 300)
        number("cap", self.cap, 0, 100)
        number("high_rate", self.high_rate, 1, 200)
        if self.first_year_return is not None:
            number("first_year_return", self.first_year_return, -90, 100)
        if not self.strategies or not set(self.strategies) <= STRATEGIES.keys():
            raise BadParameter(f"Choose strategies from: {', '.join(STRATEGIES)}.")


@dataclass(frozen=True)
class Plan:
    start: Start
    choices: Choices
    year: int
    basis: Basis
    # Years between valuations, and over which a deficit or surplus is spread.
    cycle: int
    spread: float
    # How active and other liabilities, and the cost of accrual, respond to the discount rate.
    durations: tuple[float, float, float]
    # Both are None if the economic assumptions were changed. `beside` is run for comparison.
    calibration: Calibration | None = None
    beside: Calibration | None = None

    @classmethod
    def of(cls, start: Start, choices: Choices, rules: RuleBook) -> Self:
        def duration(name: str) -> float:
            return rules.number(f"restatement.{name}")

        # Assumed here: a third of non-active liabilities are deferred members'.
        other_duration = (duration("deferred") + 2 * duration("pensioner")) / 3
        chosen = calibration_of(rules, choices.calibration)
        economy = choices.economy or chosen.economy
        calibration = beside = None
        if not chosen.is_changed_by(economy):
            calibration = chosen
            beside = next((each for each in calibrations_for(rules) if each != chosen), None)
        return cls(
            start=start,
            choices=replace(choices, economy=economy, calibration=chosen.key),
            year=rules.year,
            basis=Basis.of(rules),
            cycle=int(rules.number("valuation.cycle")),
            spread=rules.number("valuation.spread_years"),
            durations=(duration("active"), other_duration, duration("accrual")),
            calibration=calibration,
            beside=beside,
        )

    @property
    def discount_rate(self) -> float:
        """At the valuation date, as a fraction."""
        own_rate = self.start.discount_rate
        return self.basis.discount_rate if own_rate is None else own_rate

    @property
    def index_linked_return(self) -> float:
        """That of defensive assets, but a lower discount rate is taken to be a gilt yield."""
        defensive = median_return(self.choices.economy or DEFAULT, "defensive")
        return min(defensive / 100, self.discount_rate)

    def to_data(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        kinds: dict[str, Any] = {
            "choices": Choices,
            "basis": Basis,
            "calibration": Calibration,
            "beside": Calibration,
        }
        parts = {name: kind(**data[name]) for name, kind in kinds.items() if data.get(name)}
        parts["start"] = Start.from_data(data["start"])
        return cls(**data | parts)
