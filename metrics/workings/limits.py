"""A measure's thresholds and a fund's headroom, in words."""

import math
from typing import NamedTuple

from funds.parameters import PARAMETERS
from funds.rulebook import RuleBook
from measures.measure import Measure
from measures.outcome import SURPLUS, Flag, Outcome
from measures.register import MEASURES
from measures.thresholds import Side
from metrics.case import Case
from metrics.engine.headroom import CONTRIBUTIONS, Headroom, headroom
from metrics.wording import outcome_note
from metrics.yardstick import Yardstick, yardstick_for

_SIDES = {
    Side.OVER: "it is over {}",
    Side.FROM: "it is {} or more",
    Side.BELOW: "it is below {}",
    Side.UP_TO: "it is {} or less",
}
# The values that are on the safe side of a threshold.
_SAFE_SIDES = {
    Side.OVER: "up to {}",
    Side.FROM: "below {}",
    Side.BELOW: "at {} or more",
    Side.UP_TO: "above {}",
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
    yardstick = yardstick_for(rules, key, on_pay)
    for band in yardstick.bands:
        when = _SIDES[band.side].format(yardstick.threshold(band))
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


def green_range(yardstick: Yardstick) -> str:
    """Such as "up to 3% of pay". The measure must have a threshold."""
    mildest = yardstick.bands[-1]
    return _SAFE_SIDES[mildest.side].format(yardstick.threshold(mildest))


def reason_for(yardstick: Yardstick, outcome: Outcome, printed: bool = False) -> str:
    """Why the initial flag is what it is, in a sentence."""
    measure = yardstick.measure
    note = outcome_note(outcome)
    if note:
        return note
    if outcome.flag == Flag.NONE:
        if measure.is_a_screen:
            return "Funds are compared once they are signed. The fund's page says if it is listed."
        if measure.conditions(yardstick.rules):
            return "The fund is left out of the ranks, so it has no flag on this measure."
        return "No threshold applies, so there is no flag."
    if outcome.status == SURPLUS and measure.is_green_in_surplus:
        even_then = " even after the shock" if measure.is_after_shock else ""
        return f"It is green because the fund is in surplus{even_then}."
    if outcome.value is None or not yardstick.bands:
        return f"It is {outcome.flag} because {yardstick.clause(outcome, printed)}."
    if outcome.flag == Flag.GREEN:
        return f"It stays green {green_range(yardstick)}."
    met = next(band for band in yardstick.bands if band.flag == outcome.flag)
    return f"It is {outcome.flag} because {_SIDES[met.side].format(yardstick.threshold(met))}."
