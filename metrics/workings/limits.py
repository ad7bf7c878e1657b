"""A measure's thresholds and a fund's headroom, in words."""

import math
from typing import NamedTuple

from funds.parameters import PARAMETERS
from funds.rulebook import RuleBook
from metrics.case import Case
from metrics.engine.headroom import CONTRIBUTIONS, Headroom, headroom
from metrics.engine.outcome import SURPLUS, TOLERANCE, Flag, Outcome
from metrics.engine.thresholds import GREEN_IN_SURPLUS, bands
from metrics.wording import IN_YEARS, outcome_note, show_value

_SIDES = {
    "over": "it is over {}",
    "from": "it is {} or more",
    "below": "it is below {}",
    "to": "it is {} or less",
}
_ON_A_BASIS = ("best_estimate.discount_rate", "best_estimate.earnings_growth")
_ON_LIABILITIES = (*_ON_A_BASIS, "best_estimate.pension_increases")


class Threshold(NamedTuple):
    flag: Flag
    when: str
    source: str


class Move(NamedTuple):
    words: str
    flag: Flag


def thresholds(measure: str, rules: RuleBook, on_pay: bool) -> list[Threshold]:
    def fixed(flag: Flag | str, when: str, name: str = "use") -> Threshold:
        return Threshold(Flag(flag), when, rules.sources[f"{measure}.{name}"])

    found = []
    if measure == "open_fund":
        found.append(
            fixed(rules.choice("open_fund.closed"), "it is closed, with no guarantee", "closed")
        )
    elif measure == "sab_funding_level" and (lowest := rules.limit(f"{measure}.amber_lowest")):
        found.append(
            fixed(Flag.AMBER, f"it is among the {lowest:g} lowest ranked funds", "amber_lowest")
        )
    elif measure == "deficit_period":
        found.append(fixed(Flag.RED, "the deficit is never paid off"))
    elif measure == "deficit_reconciliation":
        found.append(fixed(Flag.AMBER, "contributions fell and the end point moved later"))
        if rules.choice(f"{measure}.in_surplus") == "green":
            found.append(
                fixed(Flag.GREEN, "it is in surplus, regardless of the above", "in_surplus")
            )
    unit = " years" if measure in IN_YEARS else "%"
    for band in bands(rules, measure, on_pay):
        when = _SIDES[band.side].format(f"{band.threshold:g}{unit}")
        found.append(Threshold(band.flag, when, rules.sources[band.parameter]))
    if measure in GREEN_IN_SURPLUS:
        after = " after the shock" if measure == "asset_shock" else ""
        found.append(fixed(Flag.GREEN, f"it is in surplus{after}, regardless of the above"))
    return found


def parameters(measure: str, case: Case) -> list[tuple[str, str, str]]:
    """The rule book's numbers that the measure rests on: name, value and source."""
    if measure in ("open_fund", "sab_funding_level", "non_statutory", "deficit_reconciliation"):
        return []
    keys = [*_ON_LIABILITIES, "valuation.spread_years"]
    keys += ["asset_shock.fall"] if measure == "asset_shock" else []
    rules = case.rules
    return [
        (
            PARAMETERS[key].label,
            f"{rules.number(key):g} {PARAMETERS[key].unit}".replace(" %", "%"),
            rules.sources[key],
        )
        for key in keys
    ]


def beyond(change: float, decimals: int = 2) -> float:
    """Rounded away from nil, so that the figure shown is enough to change the flag."""
    return float(math.copysign(math.ceil(abs(change) * 10**decimals), change) / 10**decimals)


def _words(measure: str, room: Headroom) -> str:
    way, size = "rise" if room.change > 0 else "fall", abs(beyond(room.change))
    if room.lever != CONTRIBUTIONS:
        odd = measure == "asset_shock" and room.change > 0 and room.flag != Flag.GREEN
        return f"assets {way} by £{size:,.2f}m" + ", since there is then more to lose" * odd
    yearly = "" if room.yearly is None else f" (£{abs(beyond(room.yearly)):,.2f}m a year)"
    return f"employer contributions {way} by {size:.2f}% of pay{yearly}"


def moves(measure: str, case: Case) -> list[Move]:
    if measure in case.reference.exempt:
        return []
    return [
        Move(_words(measure, room), room.flag)
        for room in headroom(measure, case.position, case.rules)
    ]


def reason_for(measure: str, outcome: Outcome, rules: RuleBook, on_pay: bool) -> str:
    """One line on why the initial flag is what it is."""
    if note := outcome_note(outcome):
        return note
    reason, value = _reason(measure, outcome, rules, on_pay), outcome.value
    edges = (band.threshold for band in bands(rules, measure, on_pay))
    if value is not None and any(TOLERANCE < abs(value - edge) < 0.005 for edge in edges):
        return f"{reason} Before rounding it is {show_value(measure, value, 6)}."
    return reason


def _reason(measure: str, outcome: Outcome, rules: RuleBook, on_pay: bool) -> str:
    limits = thresholds(measure, rules, on_pay)
    if outcome.flag == Flag.NONE:
        return "The fund is not ranked." if limits else "No threshold applies."
    if outcome.status == SURPLUS and measure in GREEN_IN_SURPLUS:
        return (
            f"It is in surplus{' even after the shock' * (measure == 'asset_shock')} "
            f"({limits[-1].source})."
        )
    worse = [limit for limit in limits if limit.flag != Flag.GREEN]
    if outcome.flag == Flag.GREEN:
        return (
            f"It would be {worse[-1].flag} if {worse[-1].when} ({worse[-1].source})."
            if worse
            else ""
        )
    met = next(limit for limit in worse if limit.flag == outcome.flag)
    return f"{met.flag.capitalize()} because {met.when} ({met.source})."
