"""From a reading to its initial flag. Computed and published values both come this way."""

from dataclasses import dataclass

from funds.rulebook import RuleBook, per_rule_book
from metrics.engine.outcome import DEFICIT, SURPLUS, Flag, Reading, over

# Worst first. A name says its colour and its side, as in the rule book.
_BANDS = {
    "non_statutory": ("red_over", "amber_from"),
    "asset_shock": ("red_over", "amber_over"),
    "employer_default": ("amber_over",),
    "deficit_period": ("amber_from",),
    "required_return": ("red_over", "amber_over"),
    "repayment_shortfall": ("red_below", "amber_to"),
    "return_scope": ("red_below", "amber_below"),
    "surplus_retention": ("amber_to",),
}
SHOCKS = ("asset_shock", "employer_default")
GREEN_IN_SURPLUS = (*SHOCKS, "deficit_period", "repayment_shortfall")


@dataclass(frozen=True, slots=True)
class Band:
    flag: Flag
    side: str
    threshold: float
    parameter: str

    def holds(self, value: float) -> bool:
        if self.side in ("over", "to"):
            return over(value, self.threshold) == (self.side == "over")
        return over(self.threshold, value) == (self.side == "below")


@per_rule_book
def bands(rules: RuleBook, measure: str, on_pay: bool) -> tuple[Band, ...]:
    suffix = "_on_pay" if on_pay and measure in SHOCKS else ""
    scale = rules.number("best_estimate.discount_rate") if measure == "required_return" else 1
    found = []
    for name in _BANDS.get(measure, ()):
        parameter = f"{measure}.{name}{suffix}"
        if (limit := rules.limit(parameter)) is not None:
            colour, _, side = name.partition("_")
            found.append(Band(Flag(colour), side, limit * scale, parameter))
    return tuple(found)


def initial_flag(measure: str, reading: Reading, rules: RuleBook, on_pay: bool) -> Flag:
    """The SAB funding level has no bands: ranking the round gives it its flag."""
    if reading.passed is not None:
        failure = Flag(rules.choice("open_fund.closed")) if measure == "open_fund" else Flag.AMBER
        return Flag.GREEN if reading.passed else failure
    if reading.status == SURPLUS and measure in GREEN_IN_SURPLUS:
        return Flag.GREEN
    if reading.value is None:
        # No period exists: a deficit that is never paid off, or a surplus that is never used up.
        return Flag.RED if reading.status == DEFICIT else Flag.GREEN
    if not (found := bands(rules, measure, on_pay)):
        return Flag.NONE
    for band in found:
        if band.holds(reading.value):
            return band.flag
    return Flag.GREEN
