"""Cross-checks: figures that must agree with each other, allowing for their rounding."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from funds.parameters import ASSET_CLASSES
from submissions.findings import ERROR, WARNING, Finding
from submissions.returns import Figure, FundReturn, show
from submissions.spec import ITEMS, PERIODS, PREVIOUS, name_of
from submissions.spec.fuller import BOND_TYPES, EQUITY_TYPES, STATUSES

FINEST = 0.001
# A gap beyond rounding is an error once it is this share of the figures involved.
LARGE = 0.02


@dataclass(frozen=True)
class Identity:
    code: str
    stated: str
    terms: Sequence[str]
    formula: Callable[..., float]
    words: str
    worst: str = ERROR
    # A surplus is small beside its terms, so its gap is judged against them.
    difference: bool = False
    # Further terms, from the previous valuation.
    earlier: Sequence[str] = ()


def _total(*terms: float) -> float:
    return sum(terms)


def _identities() -> Iterator[Identity]:
    for basis in ("local", "sab"):
        pair = f"{basis}.assets", f"{basis}.liabilities"
        yield Identity(
            "funding-level",
            f"{basis}.funding_level",
            pair,
            lambda a, b: 100 * a / b,
            "assets over liabilities",
        )
        # A small change is real, so only the two levels can show that it was typed as a fraction.
        level = f"{basis}.funding_level"
        yield Identity(
            "level-change",
            f"{level}_change",
            [level],
            lambda now, was: now - was,
            "the funding level less the previous one",
            WARNING,
            earlier=[level],
        )
        yield Identity(
            "surplus",
            f"{basis}.surplus",
            pair,
            lambda a, b: a - b,
            "assets less liabilities",
            difference=True,
        )
        split = [f"{basis}.liabilities_{status}" for status in ("active", "deferred", "pensioner")]
        yield Identity(
            "liability-split",
            pair[1],
            split,
            _total,
            "the sum for actives, deferreds and pensioners",
        )
    for year in "123":
        terms = [
            f"contributions.{key}"
            for key in ("primary_rate", f"payroll_{year}", f"secondary_{year}")
        ]
        words = "the primary rate on payroll plus the secondary contribution"
        yield Identity(
            "total-contributions",
            f"contributions.total_{year}",
            terms,
            lambda rate, pay, cash: rate * pay / 100 + cash,
            words,
        )
    terms = [f"contributions.{key}_{year}" for key in ("total", "payroll") for year in "123"]
    words = "the three years' contributions over their payroll"
    yield Identity(
        "average-rate",
        "contributions.average_employer_rate",
        terms,
        lambda *t: 100 * sum(t[:3]) / sum(t[3:]),
        words,
    )
    terms = ["contributions.employee_rate", "contributions.payroll_1"]
    words = "the employee rate on the first year's payroll"
    yield Identity(
        "employee-amount",
        "contributions.employee_amount",
        terms,
        lambda rate, pay: rate * pay / 100,
        words,
        WARNING,
    )
    for status in STATUSES:
        for what in ("number", "amount"):
            terms = [f"members.{status}.{sex}.{what}" for sex in ("male", "female")]
            yield Identity(
                "male-plus-female",
                f"members.{status}.all.{what}",
                terms,
                _total,
                "male plus female",
            )


IDENTITIES = tuple(_identities())
SHARES = (
    ("asset-mix", "The asset classes", [f"mix.{key}" for key in ASSET_CLASSES], ERROR),
    ("bond-split", "The kinds of bond", [f"bonds.{key}" for key in BOND_TYPES], WARNING),
    ("equity-split", "The kinds of equity", [f"equities.{key}" for key in EQUITY_TYPES], WARNING),
)


def severity_of(stated: float, worked: float, rounding: float, scale: float = 0) -> str | None:
    size = max(abs(stated), abs(worked))
    beyond = abs(stated - worked) - max(rounding, FINEST * size)
    if beyond <= 1e-9:
        return None
    return ERROR if beyond > LARGE * max(size, scale) else WARNING


def _rounding(formula: Callable[..., float], terms: list[Figure]) -> float:
    """How far the result could move if each term were half its last digit out."""
    values = [term.number or 0 for term in terms]
    worked = formula(*values)
    return sum(
        abs(formula(*values[:n], values[n] + term.step / 2, *values[n + 1 :]) - worked)
        for n, term in enumerate(terms)
    )


def _check_identity(identity: Identity, fund_return: FundReturn, period: str) -> Iterator[Finding]:
    if identity.earlier and period == PREVIOUS:
        return
    wanted = [(key, period) for key in (identity.stated, *identity.terms)]
    wanted += [(key, PREVIOUS) for key in identity.earlier]
    figures = [f for at in wanted if (f := fund_return.get(*at)) and f.number is not None]
    if len(figures) < len(wanted):
        return
    stated, *terms = figures
    values = [term.number or 0 for term in terms]
    try:
        worked = identity.formula(*values)
    except ZeroDivisionError:
        return
    rounding = stated.step / 2 + _rounding(identity.formula, terms)
    scale = max(values) if identity.difference else 0
    if severity := severity_of(stated.number or 0, worked, rounding, scale):
        kind = ITEMS[identity.stated].kind
        places = (term.place.beside(stated.place) for term in terms if term.place.is_exact)
        cells = ", ".join(dict.fromkeys(places))
        message = (
            f"“{name_of(identity.stated, period)}” is {show(stated.value, kind)}, but "
            f"{identity.words}{f' ({cells})' if cells else ''} is {show(round(worked, 2), kind)}: "
            "correct whichever is wrong."
        )
        severity = severity if identity.worst == ERROR else WARNING
        yield Finding(
            severity, identity.code, message, stated.place, identity.stated, period, stated.seen
        )


def _check_shares(fund_return: FundReturn, period: str) -> Iterator[Finding]:
    for code, what, keys, worst in SHARES:
        given = {
            key: f for key in keys if (f := fund_return.get(key, period)) and not f.not_applicable
        }
        if not given or any(figure.unreadable for figure in given.values()):
            continue
        total = sum(figure.number or 0 for figure in given.values())
        # A class held at nil is absent, not rounded.
        rounding = sum(figure.step / 2 for figure in given.values() if figure.number)
        if (severity := severity_of(100, total, rounding)) and (total or worst == ERROR):
            key, first = next(iter(given.items()))
            when = " at the previous valuation" if period == PREVIOUS else ""
            advice = (
                "they look like fractions, so multiply each by 100"
                if 0.9 < total < 1.1
                else "make them sum to 100%"
            )
            message = f"{what} sum to {total:.6g}%{when}: {advice}."
            yield Finding(
                severity if worst == ERROR else WARNING,
                code,
                message,
                first.place,
                key,
                period,
                first.seen,
            )


def check(fund_return: FundReturn) -> Iterator[Finding]:
    for period in PERIODS:
        for identity in IDENTITIES:
            yield from _check_identity(identity, fund_return, period)
        yield from _check_shares(fund_return, period)
