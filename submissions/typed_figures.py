"""The browser form's text, read by the same rules as a cell."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from submissions.findings import Finding, Place
from submissions.reading.cells import clean
from submissions.reading.values import read_value
from submissions.returns import TYPED, Figure, FundReturn
from submissions.spec import CURRENT, ITEMS, PERIODS, SECTIONS, Item, Section

FORM = "the browser form"


def field_name(key: str, period: str) -> str:
    return f"{key}-{period}"


def fields(section: Section, base: FundReturn) -> Iterator[tuple[Item, str]]:
    """A previous figure has a field where it is asked for, or where an upload gave one."""
    for item in section.items:
        for period in PERIODS:
            if period == CURRENT or item.asks_previous or base.get(item.key, period):
                yield item, period


def decimals_of(figure: Figure) -> int:
    """Enough to show every digit of the value, and any noughts that it was given with."""
    needed = -int(Decimal(repr(figure.value)).normalize().as_tuple().exponent)
    given = -Decimal(repr(figure.step)).adjusted() if figure.step else 0
    return max(needed, given, 0)


def as_typed(key: str, figure: Figure | None) -> str:
    """The text for a figure's box, which reads back as the same figure."""
    if figure is None:
        return ""
    if figure.unreadable:
        return figure.seen
    if figure.value is None:
        return "n/a"
    if isinstance(figure.value, str):
        return figure.value
    kind = ITEMS[key].kind
    digits = f"{Decimal(repr(figure.value)):.{decimals_of(figure)}f}"
    if kind.is_percent and 0 < figure.value < kind.fraction_below:
        # Without its sign, a very small percentage would be taken for a fraction.
        return f"{digits}%"
    return digits


def read_typed(key: str, period: str, text: str, by: str = "") -> FundReturn:
    """One figure, with anything that is wrong with it."""
    read = read_value(text, ITEMS[key].kind)
    place = Place(FORM)
    seen = text[:200]
    not_applicable = read.value is None and not read.failed
    figure = Figure(read.value, not_applicable, read.step, seen, place, TYPED, by)
    fund_return = FundReturn({(key, period): figure})
    if read.problem:
        fund_return.findings.append(Finding(*read.problem, place, key, period, seen))
    return fund_return


def read_section(
    section: Section, typed: Mapping[str, str], base: FundReturn, by: str = ""
) -> FundReturn:
    fund_return = FundReturn()
    for item, period in fields(section, base):
        text = clean(typed.get(field_name(item.key, period), "")).replace("\r\n", "\n")
        held = base.get(item.key, period)
        if held and not held.unreadable and text == as_typed(item.key, held):
            # Left alone, so it keeps its cell and its precision.
            fund_return.figures[item.key, period] = held
        elif text:
            fund_return.merge(read_typed(item.key, period, text, by))
    return fund_return


def read_draft(
    typed: Mapping[str, Mapping[str, str]], base: FundReturn, by: str = ""
) -> FundReturn:
    """A section that was never saved stays as the version behind the draft has it."""
    whole = FundReturn()
    for section in SECTIONS:
        keys = {item.key for item in section.items}
        if section.key in typed:
            whole.merge(read_section(section, typed[section.key], base, by))
        else:
            whole.figures |= {
                (key, period): figure
                for (key, period), figure in base.figures.items()
                if key in keys
            }
            whole.findings += [finding for finding in base.findings if finding.item in keys]
    # Rows still wait to be placed, unless their figures have now been typed.
    for row in base.open_rows:
        slots = [(key, value.period) for key in row.proposed for value in row.values]
        if not any(slot in whole.figures for slot in slots):
            whole.open_rows.append(row)
    return whole
