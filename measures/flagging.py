"""The flag that a measure's reading earns under a rule book."""

from measures.measure import Measure
from measures.outcome import DEFICIT, SURPLUS, Flag, Reading
from measures.rules import Rules, per_rule_book
from measures.thresholds import TIMES_DISCOUNT_RATE, Band, Base


@per_rule_book
def bands(rules: Rules, measure: Measure, on_pay: bool) -> tuple[Band, ...]:
    """The measure's bands that the rule book has switched on, with red before amber."""
    base = Base.PAY if on_pay else Base.SPENDING_POWER
    in_force = []
    for threshold in measure.thresholds:
        parameter = measure.parameter_key(threshold.name)
        edge = rules.limit(parameter)
        if edge is None or threshold.base not in (None, base):
            continue
        if threshold.unit == TIMES_DISCOUNT_RATE:
            edge *= rules.number("best_estimate.discount_rate")
        in_force.append(Band(threshold.flag, threshold.side, edge, parameter))
    return tuple(sorted(in_force, key=lambda band: band.flag is not Flag.RED))


def initial_flag(measure: Measure, reading: Reading, rules: Rules, on_pay: bool) -> Flag:
    """A measure with no bands gets no flag here, though ranking the round may give it one."""
    if reading.passed is not None:
        return Flag.GREEN if reading.passed else measure.flag_on_failure(rules)
    if reading.status == SURPLUS and measure.is_green_in_surplus:
        return Flag.GREEN
    if reading.value is None:
        # No period exists: a deficit that is never paid off, or a surplus that is never used up.
        return Flag.RED if reading.status == DEFICIT else Flag.GREEN
    in_force = bands(rules, measure, on_pay)
    for band in in_force:
        if band.holds(reading.value):
            return band.flag
    return Flag.GREEN if in_force else Flag.NONE
