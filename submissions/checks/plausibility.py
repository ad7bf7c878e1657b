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

_SMOOTHING = 0.15
_PAY_GAP = 0.3
_ADVICE = "correct it, or explain it when you sign"


def _finding(
    fund_return: FundReturn,
    key: str,
    code: str,
    says: str,
    severity: str = WARNING,
    period: str = CURRENT,
) -> Finding:
    figure = fund_return.figures[key, period]
    advice = _ADVICE if severity == WARNING else "correct it"
    message = (
        f"“{name_of(key, period)}” is {show(figure.value, ITEMS[key].kind)}, {says}: {advice}."
    )
    return Finding(severity, code, message, figure.place, key, period, figure.seen)


def members(fund_return: FundReturn, status: str, what: str) -> float | None:
    whole = fund_return.number(f"members.{status}.all.{what}")
    male, female = (
        fund_return.number(f"members.{status}.{sex}.{what}") for sex in ("male", "female")
    )
    return whole if whole is not None or male is None or female is None else male + female


def pay_of(fund_return: FundReturn) -> float | None:
    pay = members(fund_return, "active", "amount")
    return fund_return.number("contributions.payroll_1") if pay is None else pay


def has_no_active_members(fund_return: FundReturn) -> bool:
    return 0 in (members(fund_return, "active", "number"), pay_of(fund_return))


def _unusual(fund_return: FundReturn, items: Mapping[str, Item]) -> Iterator[Finding]:
    idle = has_no_active_members(fund_return)
    for (key, period), figure in fund_return.figures.items():
        if figure.number is None or key not in items:
            continue
        kind = items[key].kind
        # Nil is what people give for the rates and ages of members who do not exist.
        expected_nil = figure.number == 0 and (idle or key.endswith("average_age"))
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
    for key in ("contributions.primary_rate", "contributions.employee_rate"):
        if is_open and (rate := fund_return.number(key)) is not None and rate < 1:
            yield _finding(
                fund_return, key, "impossible", "and under 1% is impossible for an open fund", ERROR
            )


def _implied_levels(fund_return: FundReturn) -> Iterator[Finding]:
    """Assets and liabilities in different units, where no funding level is there to show it."""
    for basis in ("local", "sab"):
        assets, owed = (
            fund_return.number(f"{basis}.assets"),
            fund_return.number(f"{basis}.liabilities"),
        )
        stated = fund_return.number(f"{basis}.funding_level")
        if (
            assets
            and owed
            and stated is None
            and not within(100 * assets / owed, FUNDING_LEVEL.possible)
        ):
            says = f"which makes an impossible funding level of {100 * assets / owed:,.1f}%"
            yield _finding(fund_return, f"{basis}.liabilities", "impossible", says, ERROR)


def _assets(fund_return: FundReturn) -> Iterator[Finding]:
    used, market = fund_return.number("local.assets"), fund_return.number("sab.assets")
    if used and market and abs(market / used - 1) > _SMOOTHING:
        yield _finding(
            fund_return,
            "sab.assets",
            "assets-differ",
            f"far from the £{used:,.10g}m used at the valuation",
        )


def _active_members(fund_return: FundReturn, reference: Reference | None) -> Iterator[Finding]:
    """A stray nil here would make most of the measures not applicable."""
    keys = [
        f"members.active.{sex}.{what}" for what in ("number", "amount") for sex in ("all", "male")
    ]
    count, pay = members(fund_return, "active", "number"), members(fund_return, "active", "amount")
    payroll = fund_return.number("contributions.payroll_1")
    if has_no_active_members(fund_return):
        key = next(k for k in (*keys, "contributions.payroll_1") if fund_return.number(k) == 0)
        if count or pay or payroll:
            yield _finding(
                fund_return,
                key,
                "active-members",
                "but other figures show that the fund has active members",
                ERROR,
            )
        elif reference and reference.open:
            yield _finding(
                fund_return, key, "active-members", "but the fund is open to new members"
            )
    elif pay and payroll is not None and abs(payroll / pay - 1) > _PAY_GAP:
        yield _finding(
            fund_return,
            "contributions.payroll_1",
            "pay-differs",
            f"far from active members' pay of £{pay:,.10g}m",
        )


def _out_of_scale(fund_return: FundReturn) -> Iterator[Finding]:
    """Two inputs to the required return that no sum checks, so a slip of units would pass."""
    paid = fund_return.number(key := "contributions.employer_paid_first_year")
    due = fund_return.number("contributions.total_1")
    # Three years' contributions are sometimes paid in advance.
    if paid is not None and due and due > 0 and not 0.25 <= paid / due <= 4:
        yield _finding(
            fund_return,
            key,
            "out-of-scale",
            f"far from the £{due:,.10g}m expected in the certificate's first year",
        )
    owed = fund_return.number("local.liabilities")
    for sex in ("all", "male", "female"):
        pensions = fund_return.number(key := f"members.pensioner.{sex}.amount")
        if pensions and owed and not 0.001 <= pensions / owed <= 0.2:
            yield _finding(
                fund_return, key, "out-of-scale", f"out of scale with liabilities of £{owed:,.10g}m"
            )


def _end_years(fund_return: FundReturn, year: int) -> Iterator[Finding]:
    for key in ("plan.deficit_end_year", "plan.surplus_end_year", "plan.horizon_end_year"):
        if (end := fund_return.number(key)) is not None and not year <= end <= year + 40:
            yield _finding(fund_return, key, "unusual", f"outside the usual {year} to {year + 40}")


def _small_share(fund_return: FundReturn) -> Iterator[Finding]:
    """0.3% is a real share, and 0.3 is also how a fraction would give an amber 30%."""
    figure = fund_return.get(key := "other.non_statutory_share")
    if figure and figure.number and 0.25 <= figure.number < 1 and "%" not in figure.seen:
        yield _finding(
            fund_return,
            key,
            "may-be-fraction",
            f"though as a fraction it would mean {100 * figure.number:.4g}%",
        )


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
    for (key, period), figure in fund_return.figures.items():
        signed = last.get(key)
        if (
            period == PREVIOUS
            and signed
            and figure.number is not None
            and signed.number is not None
        ):
            kind = ITEMS[key].kind
            if kind.unit == "year":
                differs = figure.number != signed.number
            else:
                differs = bool(
                    severity_of(figure.number, signed.number, (figure.step + signed.step) / 2)
                )
            if differs:
                says = f"but the return signed for the last round gave {show(signed.value, kind)}"
                yield _finding(fund_return, key, "differs-from-last-round", says, period=PREVIOUS)
