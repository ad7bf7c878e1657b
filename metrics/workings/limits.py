"""A measure's thresholds and a fund's headroom, in words."""

import math
from typing import NamedTuple

from funds.parameters import PARAMETERS
from funds.rulebook import RuleBook
from measures.flagging import bands
from measures.measure import Measure
from measures.outcome import SURPLUS, TOLERANCE, Flag, Outcome
from measures.register import MEASURES
from measures.thresholds import Side
from metrics.case import Case
from metrics.engine.headroom import CONTRIBUTIONS, Headroom, headroom
from metrics.wording import outcome_note, show_value

_SIDES = {
    Side.OVER: "it is over {}",
    Side.FROM: "it is {} or more",
    Side.BELOW: "it is below {}",
    Side.UP_TO: "it is {} or less",
}
_BEST_ESTIMATE_PARAMETERS = (
    "best_estimate.discount_rate",
    "best_estimate.earnings_growth",
    "best_estimate.pension_increases",
    "valuation.spread_years",
)


class FlagRule(NamedTuple):
    flag: Flag
    # Completes "Amber if ...".
    when: str
    source: str


class Move(NamedTuple):
    """A change to the fund, and the flag that it would then have."""

    words: str
    flag: Flag


def thresholds(key: str, rules: RuleBook, on_pay: bool) -> list[FlagRule]:
    measure = MEASURES[key]
    flag_rules = [
        FlagRule(each.flag, each.when, rules.sources[measure.parameter_key(each.parameter)])
        for each in measure.conditions(rules)
    ]
    unit = " years" if measure.unit == "years" else measure.unit
    for band in bands(rules, measure, on_pay):
        when = _SIDES[band.side].format(f"{band.edge:g}{unit}")
        flag_rules.append(FlagRule(band.flag, when, rules.sources[band.parameter]))
    if measure.is_green_in_surplus:
        surplus = "in surplus after the shock" if measure.is_after_shock else "in surplus"
        when = f"it is {surplus}, regardless of the above"
        flag_rules.append(FlagRule(Flag.GREEN, when, rules.sources[measure.parameter_key("use")]))
    return flag_rules


def parameters(key: str, case: Case) -> list[tuple[str, str, str]]:
    """The rule book's numbers that the measure rests on: name, value and source."""
    measure = MEASURES[key]
    used = []
    if measure.uses_liabilities:
        used += [PARAMETERS[each] for each in _BEST_ESTIMATE_PARAMETERS]
    # A setting that can be switched off is a threshold, and is listed with those.
    used += [each for each in measure.settings if not each.choices and not each.may_be_off]
    lines = []
    for parameter in used:
        value = f"{case.rules.number(parameter.key):g} {parameter.unit}".replace(" %", "%")
        lines.append((parameter.label, value, case.rules.sources[parameter.key]))
    return lines


def rounded_away_from_nil(change: float, decimals: int = 2) -> float:
    """Rounds a change up in size, so that the figure shown is enough to change the flag."""
    return float(math.copysign(math.ceil(abs(change) * 10**decimals), change) / 10**decimals)


def _move_in_words(measure: Measure, room: Headroom) -> str:
    way = "rise" if room.change > 0 else "fall"
    size = abs(rounded_away_from_nil(room.change))
    if room.lever == CONTRIBUTIONS:
        words = f"employer contributions {way} by {size:.2f}% of pay"
        if room.yearly is not None:
            words += f" (£{abs(rounded_away_from_nil(room.yearly)):,.2f}m a year)"
        return words
    words = f"assets {way} by £{size:,.2f}m"
    if measure.is_after_shock and room.change > 0 and room.flag != Flag.GREEN:
        words += ", since there is then more to lose"
    return words


def moves(key: str, case: Case) -> list[Move]:
    if key in case.reference.exempt:
        return []
    measure = MEASURES[key]
    rooms = headroom(measure, case.position, case.rules)
    return [Move(_move_in_words(measure, room), room.flag) for room in rooms]


def _reason(measure: Measure, outcome: Outcome, flag_rules: list[FlagRule]) -> str:
    if outcome.flag == Flag.NONE and flag_rules:
        return "The fund is not ranked."
    if outcome.flag == Flag.NONE:
        return "No threshold applies."
    if outcome.status == SURPLUS and measure.is_green_in_surplus:
        surplus = "in surplus even after the shock" if measure.is_after_shock else "in surplus"
        return f"It is {surplus} ({flag_rules[-1].source})."
    worse = [rule for rule in flag_rules if rule.flag != Flag.GREEN]
    if outcome.flag != Flag.GREEN:
        met = next(rule for rule in worse if rule.flag == outcome.flag)
        return f"{met.flag.capitalize()} because {met.when} ({met.source})."
    if not worse:
        return ""
    nearest = worse[-1]
    return f"It would be {nearest.flag} if {nearest.when} ({nearest.source})."


def reason_for(key: str, outcome: Outcome, rules: RuleBook, on_pay: bool) -> str:
    """One line on why the initial flag is what it is."""
    note = outcome_note(outcome)
    if note:
        return note
    reason = _reason(MEASURES[key], outcome, thresholds(key, rules, on_pay))
    if outcome.value is not None:
        gaps = [abs(outcome.value - band.edge) for band in bands(rules, MEASURES[key], on_pay)]
        # At two decimals, such a value would seem to be exactly on its threshold.
        if any(TOLERANCE < gap < 0.005 for gap in gaps):
            return f"{reason} Before rounding it is {show_value(key, outcome.value, 6)}."
    return reason
