"""What would make a flag green, in words."""

from collections import Counter
from typing import NamedTuple

from core.words import counted, listed
from measures.outcome import Flag, Outcome
from metrics.case import Case
from metrics.engine.headroom import ASSETS, CONTRIBUTIONS, Headroom, way_to_green
from metrics.engine.variation import Variation
from metrics.what_if import vary_fund
from metrics.workings.limits import green_range, reason_for
from metrics.yardstick import Yardstick

_MILDEST_LAST = (Flag.RED, Flag.AMBER, Flag.GREEN)


class Remedy(NamedTuple):
    """A sentence in three parts, of which the middle one is stressed, and a second sentence."""

    before: str
    stressed: str = ""
    after: str = ""
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.before}{self.stressed}{self.after} {self.detail}".strip()


def millions(amount: float) -> str:
    return f"£{amount:,.1f} million"


def _in_words(room: Headroom, case: Case) -> Remedy:
    fund = case.position
    if room.lever == ASSETS:
        return Remedy("Hold ", f"{millions(room.change)} more", " in assets.")
    if room.lever == CONTRIBUTIONS:
        rate = 100 * (fund.employer_rate.value or 0) + room.change
        cost = f"That is {millions(room.yearly)} more a year." if room.yearly else ""
        return Remedy("Raise contributions to ", f"{rate:.1f}% of pay", ".", cost)
    share = 100 * (fund.return_seeking_share.value or 0)
    return Remedy(
        "Cut return-seeking assets to ",
        f"{share + room.change:.1f}% of the total",
        ".",
        f"They are now {share:.1f}%, and fewer would earn less.",
    )


def remedy_for(
    yardstick: Yardstick, outcome: Outcome, case: Case | None, printed: bool = False
) -> Remedy:
    """For a flag that is not red or amber, it says why. `case` is None if the return is unseen."""
    if outcome.flag not in (Flag.RED, Flag.AMBER):
        return Remedy(reason_for(yardstick, outcome, printed))
    room = way_to_green(yardstick.measure, case.position, case.rules) if case else None
    if case and room:
        return _in_words(room, case)
    if yardstick.bands:
        return Remedy("It would be green ", green_range(yardstick), ".")
    return Remedy(reason_for(yardstick, outcome, printed))


def effect_of_earlier_rate(case: Case) -> Remedy | None:
    """For a fund that has cut contributions: the flags that going back would improve, if any."""
    now, before = case.position.employer_rate.value, case.position.previous_employer_rate.value
    if now is None or before is None or before <= now:
        return None
    improved: Counter[tuple[Flag, Flag]] = Counter()
    for shift in vary_fund(case, Variation(contributions=100 * (before - now))):
        if not shift.before or not shift.after or case.rules.is_proposed(shift.measure):
            continue
        if shift.flag_moves and {shift.before.flag, shift.after.flag} <= set(_MILDEST_LAST):
            improved[shift.before.flag, shift.after.flag] += 1
    if not improved:
        return None
    turns = [f"{counted(count, f'{old} flag')} {new}" for (old, new), count in improved.items()]
    going_back = f"Going back to contributions of {round(100 * before, 2):g}% of pay"
    return Remedy("", going_back, f" would turn {listed(turns)}.")
