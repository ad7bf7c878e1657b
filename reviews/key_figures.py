"""A fund's headline figures, each with how it has moved since the previous valuation."""

from collections.abc import Iterator
from typing import NamedTuple

from submissions.returns import FundReturn, show
from submissions.spec import CURRENT, ITEMS, PREVIOUS

_RATE = "contributions.average_employer_rate"
_CONTRIBUTIONS = (_RATE, "contributions.primary_rate", "contributions.secondary_1")


class KeyFigure(NamedTuple):
    name: str
    value: str
    unit: str
    note: str


def movement(now: str, was: str, has_risen: bool, year: int) -> str:
    """`now` and `was` are the figures as they are printed."""
    if now == was:
        return f"The same as in {year}"
    return f"{'Up' if has_risen else 'Down'} from {was} in {year}"


def percentage_movement(now: float, was: float | None, year: int) -> str:
    return "" if was is None else movement(f"{now:.1f}%", f"{was:.1f}%", now > was, year)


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
    yield KeyFigure(name, f"{level:.1f}%", "", percentage_movement(level, was, year))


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
        moved = percentage_movement(rate, fund_return.number(_RATE, PREVIOUS), previous_year)
        figures.append(KeyFigure("Employer contributions", f"{rate:.1f}%", "of pay", moved))
    return [*figures, *_end_of_deficit(fund_return)]


def rates_then_and_now(fund_return: FundReturn) -> list[tuple[str, str, str]]:
    """Each contribution that bears on a surplus: its name, then its last and present values."""
    rows = []
    for key in _CONTRIBUTIONS:
        both = [fund_return.number(key, period) for period in (PREVIOUS, CURRENT)]
        was, now = ("Not given" if each is None else show(each, ITEMS[key].kind) for each in both)
        rows.append((ITEMS[key].label, was, now))
    return rows
