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
    own = -int(Decimal(repr(figure.value)).normalize().as_tuple().exponent)
    given = -Decimal(repr(figure.step)).adjusted() if figure.step else 0
    return max(own, given, 0)


def as_typed(key: str, figure: Figure | None) -> str:
    if figure is None:
        return ""
    if figure.value is None:
        return "n/a" if figure.not_applicable else figure.seen
    if isinstance(figure.value, str):
        return figure.value
    kind = ITEMS[key].kind
    # Without its sign, a very small percentage would be taken for a fraction.
    sign = "%" if kind.is_percent and 0 < figure.value < kind.fraction_below else ""
    return f"{Decimal(repr(figure.value)):.{decimals_of(figure)}f}{sign}"


def read_typed(key: str, period: str, text: str, by: str = "") -> FundReturn:
    """One figure, with anything that is wrong with it."""
    value, place, seen = read_value(text, ITEMS[key].kind), Place(FORM), text[:200]
    absent = value.value is None and not value.failed
    figure = Figure(value.value, absent, value.step, seen, place, TYPED, by)
    findings = [Finding(*value.problem, place, key, period, seen)] if value.problem else []
    return FundReturn({(key, period): figure}, findings)


def read_section(
    section: Section, typed: Mapping[str, str], base: FundReturn, by: str = ""
) -> FundReturn:
    found = FundReturn()
    for item, period in fields(section, base):
        text = clean(typed.get(field_name(item.key, period), "")).replace("\r\n", "\n")
        held = base.get(item.key, period)
        if held and not held.unreadable and text == as_typed(item.key, held):
            # Left alone, so it keeps its cell and its precision.
            found.figures[item.key, period] = held
        elif text:
            found.merge(read_typed(item.key, period, text, by))
    return found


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
            whole.figures |= {at: f for at, f in base.figures.items() if at[0] in keys}
            whole.findings += [finding for finding in base.findings if finding.item in keys]
    # Rows still wait to be placed, unless their figures have now been typed.
    whole.open_rows = [
        row
        for row in base.open_rows
        if not any(
            (key, value.period) in whole.figures for key in row.proposed for value in row.values
        )
    ]
    return whole
