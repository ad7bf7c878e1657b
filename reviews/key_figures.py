"""A fund's headline figures, each with how it has moved since the previous valuation."""

from collections.abc import Iterator
from typing import NamedTuple

from measures.outcome import Flag
from metrics.wording import FLAG_WORDS
from reviews.snapshot import FundRecord
from submissions.returns import FundReturn
from submissions.spec import PREVIOUS

_RATE = "contributions.average_employer_rate"


class KeyFigure(NamedTuple):
    name: str
    value: str
    unit: str
    note: str


def _movement(now: float, was: float | None, year: int) -> str:
    if was is None:
        return ""
    if round(now - was, 1) == 0:
        return f"The same as in {year}"
    return f"{'Up' if now > was else 'Down'} from {was:.1f}% in {year}"


def _funding_level(
    fund_return: FundReturn, basis: str, name: str, year: int
) -> Iterator[KeyFigure]:
    assets = fund_return.number(f"{basis}.assets")
    liabilities = fund_return.number(f"{basis}.liabilities")
    if assets is None or not liabilities:
        return
    level = 100 * assets / liabilities
    was = fund_return.number(f"{basis}.funding_level", PREVIOUS)
    change = fund_return.number(f"{basis}.funding_level_change")
    if was is None and change is not None:
        was = level - change
    yield KeyFigure(name, f"{level:.1f}%", "", _movement(level, was, year))


def _surplus(fund_return: FundReturn) -> Iterator[KeyFigure]:
    assets = fund_return.number("sab.assets")
    liabilities = fund_return.number("sab.liabilities")
    if assets is not None and liabilities is not None:
        name = "Surplus" if assets >= liabilities else "Deficit"
        amount = f"£{abs(assets - liabilities):,.1f}"
        yield KeyFigure(
            f"{name}, SAB basis", amount, "million", f"Assets are £{assets:,.1f} million"
        )


def _end_of_deficit(fund_return: FundReturn) -> Iterator[KeyFigure]:
    end = fund_return.number("plan.deficit_end_year")
    was = fund_return.number("plan.deficit_end_year", PREVIOUS)
    if end is None:
        return
    note = ""
    if was == end:
        note = "The same as in the last plan"
    elif was is not None:
        note = f"{'Delayed' if end > was else 'Brought forward'} from {was:.0f}"
    yield KeyFigure("Planned end of the deficit", f"{end:.0f}", "", note)


def key_figures(fund_return: FundReturn, previous_year: int) -> list[KeyFigure]:
    figures = [
        *_funding_level(fund_return, "sab", "SAB funding level", previous_year),
        *_surplus(fund_return),
        *_funding_level(fund_return, "local", "Local funding level", previous_year),
    ]
    rate = fund_return.number(_RATE)
    if rate is not None:
        moved = _movement(rate, fund_return.number(_RATE, PREVIOUS), previous_year)
        figures.append(KeyFigure("Employer contributions", f"{rate:.1f}%", "of pay", moved))
    return [*figures, *_end_of_deficit(fund_return)]


def flag_counts(fund: FundRecord) -> list[tuple[Flag, int]]:
    """How many it has of each flag, worst first, among the measures that are reviewed."""
    flags = [verdict.flag for verdict in fund.verdicts.values() if verdict.state]
    return [(flag, flags.count(flag)) for flag in Flag if flag in flags]


def flags_in_words(fund: FundRecord) -> str:
    """Such as "1 red flag and 5 amber flags"."""
    parts = []
    for flag, count in flag_counts(fund):
        if flag in (Flag.RED, Flag.AMBER, Flag.WHITE):
            parts.append(f"{count} {FLAG_WORDS[flag].lower()} {'flag' if count == 1 else 'flags'}")
    if len(parts) > 1:
        return f"{', '.join(parts[:-1])} and {parts[-1]}"
    return parts[0] if parts else "no red or amber flag"
