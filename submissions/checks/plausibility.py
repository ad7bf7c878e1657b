"""Figures that can be read, but are unusual, have moved a long way or do not fit the fund."""

from collections.abc import Iterator, Mapping

from funds.reference import Reference
from funds.rulebook import RuleBook
from submissions.checks.agreement import severity_of
from submissions.findings import ERROR, WARNING, Finding
from submissions.reading.values import span, within
from submissions.returns import FundReturn, show
from submissions.spec import CURRENT, ITEMS, PREVIOUS, Item, name_of
from submissions.spec.items import FUNDING_LEVEL
from submissions.spec.rounds import specification_for

# Smoothing may put the assets used at the valuation this far from their market value.
_SMOOTHING = 0.15
# The first year's payroll may be this far from active members' pay at the valuation date.
_PAY_GAP = 0.3
_SHOWING_ACTIVE_MEMBERS = (
    "members.active.all.number",
    "members.active.male.number",
    "members.active.all.amount",
    "members.active.male.amount",
    "contributions.payroll_1",
)
_ADVICE = {WARNING: "correct it, or explain it when you sign", ERROR: "correct it"}


def _finding(
    fund_return: FundReturn,
    key: str,
    code: str,
    says: str,
    severity: str = WARNING,
    period: str = CURRENT,
) -> Finding:
    figure = fund_return.figures[key, period]
    value = show(figure.value, ITEMS[key].kind)
    message = f"“{name_of(key, period)}” is {value}, {says}: {_ADVICE[severity]}."
    return Finding(severity, code, message, figure.place, key, period, figure.seen)


def members(fund_return: FundReturn, status: str, what: str) -> float | None:
    """The "number" or "amount" for all members of a status, as given or as male plus female."""
    whole = fund_return.number(f"members.{status}.all.{what}")
    if whole is not None:
        return whole
    male = fund_return.number(f"members.{status}.male.{what}")
    female = fund_return.number(f"members.{status}.female.{what}")
    if male is None or female is None:
        return None
    return male + female


def pay_of(fund_return: FundReturn) -> float | None:
    pay = members(fund_return, "active", "amount")
    if pay is not None:
        return pay
    return fund_return.number("contributions.payroll_1")


def has_no_active_members(fund_return: FundReturn) -> bool:
    return 0 in (members(fund_return, "active", "number"), pay_of(fund_return))


def _unusual(fund_return: FundReturn, items: Mapping[str, Item]) -> Iterator[Finding]:
    has_no_actives = has_no_active_members(fund_return)
    for (key, period), figure in fund_return.figures.items():
        if figure.number is None or key not in items:
            continue
        kind = items[key].kind
        # Nil is what people give for the rates and ages of members who do not exist.
        expected_nil = figure.number == 0 and (has_no_actives or key.endswith("average_age"))
        if not within(figure.number, kind.usual) and not expected_nil:
            says = f"outside the usual {span(kind.usual, kind)}"
            yield _finding(fund_return, key, "unusual", says, period=period)


def _large_moves(fund_return: FundReturn, items: Mapping[str, Item]) -> Iterator[Finding]:
    for key, period in fund_return.figures:
        was, now = fund_return.number(key, PREVIOUS), fund_return.number(key)
        if period != PREVIOUS or was is None or now is None or key not in items:
            continue
        if items[key].kind.is_large_move(was, now):
            says = f"a large move from {show(was, items[key].kind)} at the previous valuation"
            yield _finding(fund_return, key, "large-move", says)


def _open_fund_rates(fund_return: FundReturn, reference: Reference | None) -> Iterator[Finding]:
    is_open = reference.open if reference else not has_no_active_members(fund_return)
    if not is_open:
        return
    for key in ("contributions.primary_rate", "contributions.employee_rate"):
        rate = fund_return.number(key)
        if rate is not None and rate < 1:
            says = "and under 1% is impossible for an open fund"
            yield _finding(fund_return, key, "impossible", says, ERROR)


def _implied_levels(fund_return: FundReturn) -> Iterator[Finding]:
    """Assets and liabilities in different units, where no funding level is there to show it."""
    for basis in ("local", "sab"):
        assets = fund_return.number(f"{basis}.assets")
        liabilities = fund_return.number(f"{basis}.liabilities")
        stated_level = fund_return.number(f"{basis}.funding_level")
        if not assets or not liabilities or stated_level is not None:
            continue
        level = 100 * assets / liabilities
        if not within(level, FUNDING_LEVEL.possible):
            says = f"which makes an impossible funding level of {level:,.1f}%"
            yield _finding(fund_return, f"{basis}.liabilities", "impossible", says, ERROR)


def _assets(fund_return: FundReturn) -> Iterator[Finding]:
    used = fund_return.number("local.assets")
    market = fund_return.number("sab.assets")
    if used and market and abs(market / used - 1) > _SMOOTHING:
        says = f"far from the £{used:,.10g}m used at the valuation"
        yield _finding(fund_return, "sab.assets", "assets-differ", says)


def _active_members(fund_return: FundReturn, reference: Reference | None) -> Iterator[Finding]:
    """A stray nil here would make most of the measures not applicable."""
    count = members(fund_return, "active", "number")
    pay = members(fund_return, "active", "amount")
    payroll = fund_return.number("contributions.payroll_1")
    if has_no_active_members(fund_return):
        key = next(key for key in _SHOWING_ACTIVE_MEMBERS if fund_return.number(key) == 0)
        if count or pay or payroll:
            says = "but other figures show that the fund has active members"
            yield _finding(fund_return, key, "active-members", says, ERROR)
        elif reference and reference.open:
            says = "but the fund is open to new members"
            yield _finding(fund_return, key, "active-members", says)
    elif pay and payroll is not None and abs(payroll / pay - 1) > _PAY_GAP:
        says = f"far from active members' pay of £{pay:,.10g}m"
        yield _finding(fund_return, "contributions.payroll_1", "pay-differs", says)


def _out_of_scale(fund_return: FundReturn) -> Iterator[Finding]:
    """Two inputs to the required return that no sum checks, so a slip of units would pass."""
    key = "contributions.employer_paid_first_year"
    paid = fund_return.number(key)
    due = fund_return.number("contributions.total_1")
    # Three years' contributions are sometimes paid in advance.
    if paid is not None and due and due > 0 and not 0.25 <= paid / due <= 4:
        says = f"far from the £{due:,.10g}m expected in the certificate's first year"
        yield _finding(fund_return, key, "out-of-scale", says)
    liabilities = fund_return.number("local.liabilities")
    for sex in ("all", "male", "female"):
        key = f"members.pensioner.{sex}.amount"
        pensions = fund_return.number(key)
        if pensions and liabilities and not 0.001 <= pensions / liabilities <= 0.2:
            says = f"out of scale with liabilities of £{liabilities:,.10g}m"
            yield _finding(fund_return, key, "out-of-scale", says)


def _end_years(fund_return: FundReturn, year: int) -> Iterator[Finding]:
    for key in ("plan.deficit_end_year", "plan.surplus_end_year", "plan.horizon_end_year"):
        end = fund_return.number(key)
        if end is not None and not year <= end <= year + 40:
            yield _finding(fund_return, key, "unusual", f"outside the usual {year} to {year + 40}")


def _small_share(fund_return: FundReturn) -> Iterator[Finding]:
    """A plain 0.3 may mean 0.3%, which is green, or be a fraction for 30%, which is amber."""
    key = "other.non_statutory_share"
    figure = fund_return.get(key)
    if figure and figure.number and 0.25 <= figure.number < 1 and "%" not in figure.seen:
        says = f"though as a fraction it would mean {100 * figure.number:.4g}%"
        yield _finding(fund_return, key, "may-be-fraction", says)


def check(
    fund_return: FundReturn, rules: RuleBook, reference: Reference | None
) -> Iterator[Finding]:
    items = specification_for(rules).items
    yield from _open_fund_rates(fund_return, reference)
    yield from _implied_levels(fund_return)
    yield from _active_members(fund_return, reference)
    yield from _unusual(fund_return, items)
    yield from _end_years(fund_return, rules.year)
    yield from _large_moves(fund_return, items)
    yield from _assets(fund_return)
    yield from _out_of_scale(fund_return)
    yield from _small_share(fund_return)


def against_last_round(fund_return: FundReturn, last: FundReturn) -> Iterator[Finding]:
    """Figures for the previous valuation that differ from those signed for it."""
    for (key, period), figure in fund_return.figures.items():
        signed = last.get(key)
        if period != PREVIOUS or signed is None:
            continue
        if figure.number is None or signed.number is None:
            continue
        kind = ITEMS[key].kind
        if kind.unit == "year":
            differs = figure.number != signed.number
        else:
            rounding = (figure.step + signed.step) / 2
            differs = severity_of(figure.number, signed.number, rounding) is not None
        if differs:
            says = f"but the return signed for the last round gave {show(signed.value, kind)}"
            yield _finding(fund_return, key, "differs-from-last-round", says, period=PREVIOUS)
