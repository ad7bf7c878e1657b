"""Where each input to a measure came from, down to the uploaded cell."""

from typing import NamedTuple

from funds.reference import LABELS, show_reference
from metrics.case import Case
from metrics.engine.inputs import Given, Input
from metrics.wording import missing_names
from submissions.findings import Place
from submissions.returns import show
from submissions.spec import CURRENT, ITEMS, PREVIOUS, name_of

MONEY, RATE, YEAR = "money", "rate", "year"
INPUTS = {
    "assets": ("Assets", MONEY),
    "sab_liabilities": ("SAB liabilities", MONEY),
    "liabilities": ("Best estimate liabilities", MONEY),
    "pay": ("Pay", MONEY),
    "employer_rate": ("Employer rate", RATE),
    "employer_cost": ("Best estimate employer cost", RATE),
    "contributions": ("One year's contributions", MONEY),
    "benefits": ("One year's benefits", MONEY),
    "spending_power": ("Spending power", MONEY),
    "non_statutory_share": ("Non-statutory share", RATE),
    "tax_raising_share": ("Tax-raising share", RATE),
    "return_seeking_share": ("Return-seeking share", RATE),
    "expected_return": ("Expected return", RATE),
    "local_assets": ("Assets, local basis", MONEY),
    "local_liabilities": ("Liabilities, local basis", MONEY),
    "previous_employer_rate": ("Previous employer rate", RATE),
    "deficit_end": ("End of deficit recovery", YEAR),
    "previous_deficit_end": ("Previous end of deficit recovery", YEAR),
    "horizon_end": ("End of the time horizon", YEAR),
    "previous_horizon_end": ("Previous end of the time horizon", YEAR),
}
_ON_COST = ("assets", "liabilities", "employer_rate", "employer_cost", "pay")
_PROJECTED = ("assets", "liabilities", "employer_cost", "pay", "contributions", "benefits")


class Origin(NamedTuple):
    name: str
    value: str
    where: str


class InputLine(NamedTuple):
    name: str
    value: str
    how: str
    ours: bool
    origins: list[Origin]


def money(amount: float) -> str:
    return f"{'-' * (round(amount, 2) < 0)}£{abs(amount):,.2f}m"


def rate(fraction: float) -> str:
    return f"{100 * fraction:z,.3f}".rstrip("0").rstrip(".") + "%"


def show_input(name: str, held: Input) -> str:
    if held.value is None:
        return "missing"
    unit = INPUTS[name][1]
    return (
        money(held.value)
        if unit == MONEY
        else rate(held.value)
        if unit == RATE
        else f"{held.value:.0f}"
    )


def place_words(place: Place) -> str:
    return f"{place} of {place.file}" if place.cell else place.file


def reference_origin(case: Case, key: str) -> Origin:
    source = case.sources.get(key, "the default")
    value = show_reference(key, getattr(case.reference, key))
    return Origin(LABELS[key], value, f"GAD's reference data ({source})")


def _origin(case: Case, given: Given) -> Origin:
    if given.key not in ITEMS:
        return reference_origin(case, given.key)
    period = PREVIOUS if given.previous else CURRENT
    figure = case.found.figures[given.key, period]
    value = show(given.value, ITEMS[given.key].kind)
    return Origin(name_of(given.key, period), value, place_words(figure.place))


def _names(measure: str, on_pay: bool) -> tuple[str, ...]:
    base = ("pay",) if on_pay else ("spending_power",)
    borne = base if on_pay else ("tax_raising_share", *base)
    return {
        "open_fund": (),
        "sab_funding_level": ("assets", "sab_liabilities"),
        "non_statutory": ("non_statutory_share",),
        "asset_shock": ("assets", "liabilities", "return_seeking_share", *borne),
        "employer_default": ("assets", "liabilities", "non_statutory_share", *base),
        "required_return": _PROJECTED,
        "return_scope": (*_PROJECTED, "expected_return"),
        "deficit_reconciliation": ("employer_rate", *list(INPUTS)[-7:]),
    }.get(measure, _ON_COST)


def input_lines(measure: str, case: Case) -> list[InputLine]:
    if measure == "open_fund":
        origins = (reference_origin(case, key) for key in ("open", "guarantee"))
        return [InputLine(origin.name, origin.value, "", False, [origin]) for origin in origins]
    lines = []
    for name in _names(measure, case.position.on_pay):
        held: Input = getattr(case.position, name)
        how = f"It needs {'; '.join(missing_names(held.missing))}" if held.missing else held.how
        origins_ = [_origin(case, given) for given in dict.fromkeys(held.given)]
        lines.append(InputLine(INPUTS[name][0], show_input(name, held), how, held.ours, origins_))
    return lines
