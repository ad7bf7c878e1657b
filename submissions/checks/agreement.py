"""Cross-checks: figures that must agree with each other, allowing for their rounding."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from funds.parameters import ASSET_CLASSES
from submissions.findings import ERROR, WARNING, Finding
from submissions.returns import Figure, FundReturn, show
from submissions.spec import ITEMS, PERIODS, PREVIOUS, name_of
from submissions.spec.fuller import BOND_TYPES, EQUITY_TYPES, STATUSES

# A gap within this share of the figures always passes, however precisely they are given.
FINEST = 0.001
# A gap beyond rounding is an error once it is this share of the figures involved.
LARGE = 0.02


@dataclass(frozen=True)
class Identity:
    """The item `stated` should equal `formula` applied to the items in `terms`."""

    code: str
    stated: str
    terms: Sequence[str]
    formula: Callable[..., float]
    # The formula, as a message gives it.
    words: str
    # The most severe finding that a gap can be.
    worst: str = ERROR
    # A surplus is small beside its terms, so its gap is judged against them.
    difference: bool = False
    # Further terms, from the previous valuation.
    earlier: Sequence[str] = ()


def _total(*terms: float) -> float:
    return sum(terms)


def _identities_on_basis(basis: str) -> Iterator[Identity]:
    assets = f"{basis}.assets"
    liabilities = f"{basis}.liabilities"
    level = f"{basis}.funding_level"
    yield Identity(
        code="funding-level",
        stated=level,
        terms=[assets, liabilities],
        formula=lambda held, owed: 100 * held / owed,
        words="assets over liabilities",
    )
    # A small change is real, so only the two levels can show that it was typed as a fraction.
    yield Identity(
        code="level-change",
        stated=f"{level}_change",
        terms=[level],
        earlier=[level],
        formula=lambda now, was: now - was,
        words="the funding level less the previous one",
        worst=WARNING,
    )
    yield Identity(
        code="surplus",
        stated=f"{basis}.surplus",
        terms=[assets, liabilities],
        formula=lambda held, owed: held - owed,
        words="assets less liabilities",
        difference=True,
    )
    yield Identity(
        code="liability-split",
        stated=liabilities,
        terms=[f"{liabilities}_{status}" for status in ("active", "deferred", "pensioner")],
        formula=_total,
        words="the sum for actives, deferreds and pensioners",
    )


def _contribution_identities() -> Iterator[Identity]:
    years = (1, 2, 3)
    for year in years:
        yield Identity(
            code="total-contributions",
            stated=f"contributions.total_{year}",
            terms=[
                "contributions.primary_rate",
                f"contributions.payroll_{year}",
                f"contributions.secondary_{year}",
            ],
            formula=lambda rate, pay, cash: rate * pay / 100 + cash,
            words="the primary rate on payroll plus the secondary contribution",
        )
    totals = [f"contributions.total_{year}" for year in years]
    payrolls = [f"contributions.payroll_{year}" for year in years]
    yield Identity(
        code="average-rate",
        stated="contributions.average_employer_rate",
        terms=[*totals, *payrolls],
        formula=lambda *amounts: 100 * sum(amounts[:3]) / sum(amounts[3:]),
        words="the three years' contributions over their payroll",
    )
    yield Identity(
        code="employee-amount",
        stated="contributions.employee_amount",
        terms=["contributions.employee_rate", "contributions.payroll_1"],
        formula=lambda rate, pay: rate * pay / 100,
        words="the employee rate on the first year's payroll",
        worst=WARNING,
    )


def _member_identities() -> Iterator[Identity]:
    for status in STATUSES:
        for what in ("number", "amount"):
            yield Identity(
                code="male-plus-female",
                stated=f"members.{status}.all.{what}",
                terms=[f"members.{status}.{sex}.{what}" for sex in ("male", "female")],
                formula=_total,
                words="male plus female",
            )


class Shares(NamedTuple):
    """Items that should sum to 100%."""

    code: str
    name: str
    keys: list[str]
    worst: str


IDENTITIES = (
    *_identities_on_basis("local"),
    *_identities_on_basis("sab"),
    *_contribution_identities(),
    *_member_identities(),
)
SHARES = (
    Shares("asset-mix", "The asset classes", [f"mix.{key}" for key in ASSET_CLASSES], ERROR),
    Shares("bond-split", "The kinds of bond", [f"bonds.{key}" for key in BOND_TYPES], WARNING),
    Shares(
        "equity-split", "The kinds of equity", [f"equities.{key}" for key in EQUITY_TYPES], WARNING
    ),
)


def severity_of(stated: float, worked: float, rounding: float, scale: float = 0) -> str | None:
    """How serious the gap between two figures is, or None where rounding explains it."""
    size = max(abs(stated), abs(worked))
    beyond = abs(stated - worked) - max(rounding, FINEST * size)
    if beyond <= 1e-9:
        return None
    return ERROR if beyond > LARGE * max(size, scale) else WARNING


def _rounding(formula: Callable[..., float], terms: list[Figure]) -> float:
    """How far the result could move if each term were half its last digit out."""
    values = [term.number or 0 for term in terms]
    worked = formula(*values)
    moves = []
    for index, term in enumerate(terms):
        nudged = list(values)
        nudged[index] += term.step / 2
        moves.append(abs(formula(*nudged) - worked))
    return sum(moves)


def _figures_for(identity: Identity, fund_return: FundReturn, period: str) -> list[Figure] | None:
    """The stated figure and then its terms, or None unless every one is a number."""
    if identity.earlier and period == PREVIOUS:
        return None
    slots = [(key, period) for key in (identity.stated, *identity.terms)]
    slots += [(key, PREVIOUS) for key in identity.earlier]
    figures = []
    for slot in slots:
        figure = fund_return.get(*slot)
        if figure is None or figure.number is None:
            return None
        figures.append(figure)
    return figures


def _formula_in_words(identity: Identity, stated: Figure, terms: list[Figure]) -> str:
    places = [term.place.beside(stated.place) for term in terms if term.place.is_exact]
    if not places:
        return identity.words
    return f"{identity.words} ({', '.join(dict.fromkeys(places))})"


def _check_identity(identity: Identity, fund_return: FundReturn, period: str) -> Iterator[Finding]:
    figures = _figures_for(identity, fund_return, period)
    if figures is None:
        return
    stated, *terms = figures
    values = [term.number or 0 for term in terms]
    try:
        worked = identity.formula(*values)
    except ZeroDivisionError:
        return
    rounding = stated.step / 2 + _rounding(identity.formula, terms)
    scale = max(values) if identity.difference else 0
    severity = severity_of(stated.number or 0, worked, rounding, scale)
    if severity is None:
        return
    if identity.worst == WARNING:
        severity = WARNING
    kind = ITEMS[identity.stated].kind
    message = (
        f"“{name_of(identity.stated, period)}” is {show(stated.value, kind)}, but "
        f"{_formula_in_words(identity, stated, terms)} is {show(round(worked, 2), kind)}: "
        "correct whichever is wrong."
    )
    yield Finding(
        severity, identity.code, message, stated.place, identity.stated, period, stated.seen
    )


def _shares_given(shares: Shares, fund_return: FundReturn, period: str) -> dict[str, Figure]:
    given = {}
    for key in shares.keys:
        figure = fund_return.get(key, period)
        if figure and not figure.not_applicable:
            given[key] = figure
    return given


def _wrong_total_message(shares: Shares, total: float, period: str) -> str:
    problem = f"{shares.name} sum to {total:.6g}%"
    if period == PREVIOUS:
        problem += " at the previous valuation"
    if 0.9 < total < 1.1:
        return f"{problem}: they look like fractions, so multiply each by 100."
    return f"{problem}: make them sum to 100%."


def _check_shares(shares: Shares, fund_return: FundReturn, period: str) -> Iterator[Finding]:
    given = _shares_given(shares, fund_return, period)
    if not given or any(figure.unreadable for figure in given.values()):
        return
    total = sum(figure.number or 0 for figure in given.values())
    # A class held at nil is absent, not rounded.
    rounding = sum(figure.step / 2 for figure in given.values() if figure.number)
    severity = severity_of(100, total, rounding)
    if severity is None:
        return
    if shares.worst == WARNING:
        if not total:
            # The fund holds no bonds, or no equities, to split.
            return
        severity = WARNING
    key, first = next(iter(given.items()))
    message = _wrong_total_message(shares, total, period)
    yield Finding(severity, shares.code, message, first.place, key, period, first.seen)


def check(fund_return: FundReturn) -> Iterator[Finding]:
    for period in PERIODS:
        for identity in IDENTITIES:
            yield from _check_identity(identity, fund_return, period)
        for shares in SHARES:
            yield from _check_shares(shares, fund_return, period)
