"""A government's guarantee of a fund, on the terms of the Scottish Homes agreement of 2005."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from calculators.fields import Field, Impossible, as_json, pence, read
from calculators.rounding import could_sum
from calculators.shipped import shipped

AGREEMENT = (
    "Lothian Pension Fund, Scottish Homes Pensioner Transfer: Operation of Scottish Executive "
    "Guarantee, 29 June 2005"
)
Lines = Sequence[tuple[str, Decimal]]

_YEAR = Field("year", "Valuation year", "year", 1990, 2200)
POSITION = (
    replace(_YEAR, hint="One of the years that has a target, or any year after the last."),
    Field("assets", "Assets", "£m", 0, 200_000),
    Field(
        "liabilities", "Liabilities", "£m", 0.001, 200_000, hint="Valued on government bond yields."
    ),
)
TERMS = (
    Field(
        "bond_yield",
        "Bond yield",
        "%",
        -5,
        20,
        required=False,
        hint="It is needed only if a payment is due. Give 4.7 for 4.7%.",
        fraction_below=0.2,
        per="a year",
    ),
    Field(
        "current_monthly",
        "Monthly payment now being made",
        "£",
        0,
        1e9,
        required=False,
        hint="Leave it empty if the guarantor is paying nothing.",
    ),
    Field(
        "years",
        "Years to spread a shortfall over",
        "years",
        1,
        8,
        required=False,
        hint="It is 8 if left empty, which is the most that the agreement allows.",
    ),
    Field(
        "expenses", "Expenses a year", "£", 0, 1e9, required=False, hint="Any that are paid on top."
    ),
    Field(
        "surplus",
        "Change in surplus",
        "table",
        required=False,
        hint="This is optional. Start with the last valuation's surplus, and end with this one's.",
        columns=(Field("", "Item", "text"), Field("", "Amount", "£m", -200_000, 200_000)),
    ),
)
TARGETS = Field(
    "targets",
    "Target funding levels",
    "table",
    required=False,
    hint=(
        "Start with the agreement's first valuation, when nothing is due. The last target "
        "applies to every later year."
    ),
    columns=(_YEAR, Field("", "Target", "%", 20, 200)),
)
_PREVIOUS_LEVEL = Field(
    "previous_level",
    "Funding level at the previous valuation",
    "%",
    1,
    500,
    required=False,
    hint="It changes no payment, but shows whether another reading of the agreement would.",
    fraction_below=5,
)
FIELDS = (*POSITION, _PREVIOUS_LEVEL, *TERMS, TARGETS)


def annuity(rate: Decimal, years: int) -> Decimal:
    """Of 1 a year, paid continuously. The agreement's 6.69 for 8 years at 4.7% is this."""
    if abs(rate) <= 1e-12:
        return Decimal(years)
    return (1 - (1 + rate) ** -years) / (1 + rate).ln()


def checked_targets(rows: Sequence[tuple[int, Decimal]]) -> dict[int, Decimal]:
    targets = dict(sorted(rows))
    if len(targets) < len(rows):
        raise Impossible(targets="A year has two targets: keep one.")
    return targets


def check_surplus(lines: Lines) -> None:
    if not lines:
        return
    if len(lines) < 3:
        raise Impossible(
            surplus="Give the opening surplus, at least one item, and the closing surplus."
        )
    *parts, closing = (amount for _, amount in lines)
    if not could_sum(parts, closing):
        raise Impossible(
            surplus=(
                f"The items take the surplus to £{sum(parts)}m, and not to £{closing}m: check them."
            )
        )


@dataclass(frozen=True)
class Payments:
    """Levels are percentages, the shortfall is in £m, and payments are in pounds."""

    year: int
    actual: Decimal
    target: Decimal
    previous_target: Decimal | None
    # "first", "met", "between" or "below".
    case: str
    shortfall: Decimal
    annuity: Decimal | None = None
    formula: Decimal | None = None
    monthly: Decimal = Decimal(0)

    @property
    def needs_gilts(self) -> bool:
        return self.actual > 100

    def to_data(self) -> Any:
        return as_json(
            {
                "actual_funding_level": self.actual,
                "target_funding_level": self.target,
                "previous_target": self.previous_target,
                "case": self.case,
                "shortfall": self.shortfall,
                "monthly": self.monthly,
                "index_linked_gilts": self.needs_gilts,
            }
        )


def _targets_for(targets: Mapping[int, Decimal], year: int) -> tuple[Decimal, Decimal | None]:
    """The year's target, and the previous valuation's. The last target holds thereafter."""
    last_year = max(targets)
    if year not in targets and year < last_year:
        years = ", ".join(map(str, targets))
        raise Impossible(year=f"{year} has no target: give one of {years}, or a later year.")
    target = targets[min(year, last_year)]
    earlier_years = [earlier for earlier in targets if earlier < year]
    if not earlier_years:
        return target, None
    return target, targets[max(earlier_years)]


def payments(
    targets: Mapping[int, Decimal],
    year: int,
    assets: Decimal,
    liabilities: Decimal,
    bond_yield: Decimal | None = None,
    current_monthly: Decimal = Decimal(0),
    years: int = 8,
) -> Payments:
    """Today's level is set against both targets, as the agreement's worked examples do."""
    target, previous_target = _targets_for(targets, year)
    actual = 100 * assets / liabilities
    if actual > 500 or 0 < actual < 1:
        raise Impossible(
            assets=f"That is a funding level of {actual:,.1f}%: give both figures in £m."
        )
    shortfall = max(target * liabilities / 100 - assets, Decimal(0))
    if previous_target is None:
        case = "first"
    elif not shortfall:
        case = "met"
    elif 100 * assets >= previous_target * liabilities:
        case = "between"
    else:
        case = "below"

    nothing_due = Payments(year, actual, target, previous_target, case, shortfall)
    if case in ("first", "met"):
        return nothing_due
    if bond_yield is None:
        if case == "between" and not current_monthly:
            return nothing_due
        raise Impossible(bond_yield="A payment is due, so the bond yield is needed: give it.")
    annuity_factor = annuity(bond_yield / 100, years)
    # Payments start a year after the valuation, so the shortfall has a year's interest.
    formula = pence(shortfall.scaleb(6) * (1 + bond_yield / 100) / (12 * annuity_factor))
    monthly = formula
    if case == "between":
        monthly = min(formula, pence(current_monthly))
    return replace(nothing_due, annuity=annuity_factor, formula=formula, monthly=monthly)


@dataclass(frozen=True)
class OtherReading:
    """The payment if the previous valuation's level, not today's, is tested against its target."""

    # None if a payment is due but there is no bond yield to work it out with.
    monthly: Decimal | None
    # None if it is not known, so that the readings only may differ.
    previous_level: Decimal | None


def other_reading(
    due: Payments, current_monthly: Decimal, previous_level: Decimal | None
) -> OtherReading | None:
    """The agreement's table can be read this way, though its annex is not. None if they agree."""
    if due.previous_target is None or due.case == "met":
        return None
    meets_previous_target = due.case == "between"
    if previous_level and (previous_level >= due.previous_target) == meets_previous_target:
        return None
    monthly = due.formula
    if monthly is not None and not meets_previous_target:
        monthly = min(monthly, pence(current_monthly))
    return None if monthly == due.monthly else OtherReading(monthly, previous_level)


def calculate(given: Mapping[str, Any]) -> tuple[dict[str, Any], Payments]:
    """From inputs as they were typed. With no targets, Scottish Homes' apply."""
    inputs = read(FIELDS, given)
    inputs["targets"] = checked_targets(
        inputs["targets"] or TARGETS.read(shipped("guarantee")["targets"])
    )
    inputs["years"] = inputs["years"] or 8
    check_surplus(inputs["surplus"])
    names = ("targets", "year", "assets", "liabilities", "bond_yield", "current_monthly", "years")
    return inputs, payments(**{name: inputs[name] for name in names if inputs[name] is not None})
