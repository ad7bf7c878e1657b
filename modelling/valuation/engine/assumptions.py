"""A valuation basis, as data. What is left out is nil."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from modelling.parameters import BadParameter, from_toml, not_fractions, number, only, whole
from modelling.valuation.engine import improvements
from modelling.valuation.engine.benefits import Structure, plain_structure, read_structure
from modelling.valuation.engine.mortality import (
    AGES,
    EXPECTANCIES,
    SEXES,
    YEARS,
    Array,
    Mortality,
    fitted,
    from_table,
)

ILLUSTRATIVE = from_toml(Path(__file__).with_name("illustrative.toml").read_text(encoding="utf-8"))
FINANCIAL = ("discount_rate", "pension_increases", "earnings_growth")
BY_AGE = ("withdrawal", "ill_health", "early_retirement", "promotional_pay", "partnered")
# Percentages no larger than these were probably typed as fractions.
_MISTAKEN_FOR_FRACTION_UP_TO = {
    **dict.fromkeys((*FINANCIAL, "promotional_pay", "early_reduction"), 0.099),
    **dict.fromkeys(("withdrawal", "early_retirement"), 0.3),
    **dict.fromkeys(("partnered", "commutation", "long_service_retirement"), 1),
}
_SHARES = ("early_reduction", "commutation", "fifty_fifty", "long_service_retirement")
# Assumed here, since a membership file does not say when a pension began.
_USUAL_RETIREMENT_AGE = 65
_KEYS = (
    *("valuation_date", *FINANCIAL, "rates", "payments"),
    *("benefits", "accrual_denominator", "partner_share", "defaults"),
    *(
        "mortality",
        "mortality_sheet",
        "mortality_year",
        "mortality_scaling",
        "mortality_improvement",
    ),
    *(*BY_AGE, "early_reduction", "partner_age_gap", "commutation", "fifty_fifty"),
    *("deferred_death_grant", "pension_guarantee", "pensioners_retired_at"),
    "long_service_retirement",
)


@dataclass(frozen=True)
class Assumptions:
    """Rates are fractions. Financial ones are by year, and demographic ones by sex and age."""

    valuation_date: date
    discount_rate: Array
    pension_increases: Array
    earnings_growth: Array
    monthly: bool
    benefits: Structure
    mortality: Mortality
    withdrawal: Array
    ill_health: Array
    early_retirement: Array
    promotional_pay: Array
    partnered: Array
    early_reduction: float
    partner_age_gap: int
    commutation: float
    fifty_fifty: float
    # The share who retire as soon as long service lets them.
    long_service_retirement: float
    # Both are in years of pension.
    deferred_death_grant: float
    pension_guarantee: float
    pensioners_retired_at: int
    # The names of the assumptions that are our illustrative defaults.
    illustrative: list[str]
    taken_as_nil: list[str]
    # Multiples of the rates: for those not yet retired and then for pensioners, each by sex.
    mortality_scales: Array = field(default_factory=lambda: np.ones((2, 2)))

    def varied(self, change: Mapping[str, float]) -> "Assumptions":
        """Rates move by points, and life expectancies at 65 by years."""
        moved: dict[str, Any] = {
            name: getattr(self, name) + change.get(name, 0) / 100 for name in FINANCIAL
        }
        moved["commutation"] = min(1, max(0, self.commutation + change.get("commutation", 0) / 100))
        scales = []
        for age_now, name in ((45, "future_life"), (65, "pensioner_life")):
            more_years = change.get(name, 0)
            scales.append([self.mortality.scale_for(sex, age_now, more_years) for sex in (0, 1)])
        return replace(self, mortality_scales=np.array(scales), **moved)


def _by_year(name: str, given: Any, spot: bool) -> Array:
    """Forward rates for every year, from one rate or a list whose last rate holds thereafter."""
    listed = given if isinstance(given, list) and 0 < len(given) <= YEARS else [given]
    rates = np.array([number(name, rate, -5, 20) for rate in listed]) / 100
    rates = np.append(rates, [rates[-1]] * (YEARS - len(rates)))
    if spot:
        growth = np.append(1, (1 + rates) ** np.arange(1, YEARS + 1))
        rates = growth[1:] / growth[:-1] - 1
    return np.asarray(rates)


def _by_age(name: str, given: Any) -> Array:
    """Rates for every age, from one rate or a table that is interpolated in straight lines."""
    table = given if isinstance(given, dict) and given else {"0": given}
    if not all(age.isascii() and age.isdecimal() and len(age) < 4 for age in table):
        raise BadParameter(f"“{name}” must be a percentage, or a table like {{ 20 = 10, 60 = 2 }}.")
    ages = sorted(table, key=int)
    rates = [number(name, table[age], 0, 100) / 100 for age in ages]
    return np.interp(AGES, list(map(int, ages)), rates)


def _by_sex_and_age(name: str, given: Any) -> Array:
    """From rates for everyone, or a table with those for `male` and `female`."""
    if not isinstance(given, dict) or not given.keys() & set(SEXES):
        tables = [(name, given)] * len(SEXES)
    else:
        only(name, given, SEXES)
        tables = [(f"{name}.{sex}", given.get(sex)) for sex in SEXES]
    rows = []
    for table_name, table in tables:
        rates = _by_age(table_name, table)
        not_fractions(table_name, 100 * rates, _MISTAKEN_FOR_FRACTION_UP_TO.get(name, 0))
        rows.append(rates)
    return np.array(rows)


def _by_sex(name: str, given: Any, low: float, high: float) -> Array:
    if not isinstance(given, dict):
        return np.full(len(SEXES), number(name, given, low, high) / 100)
    only(name, given, SEXES)
    return np.array([number(f"{name}.{sex}", given.get(sex), low, high) / 100 for sex in SEXES])


def _steady_improvement(name: str, given: Any) -> Array:
    improvement = _by_sex(name, given, -3, 5)
    not_fractions(name, 100 * improvement, 0.05)
    return improvement


def check_improvement(name: str, given: Any) -> None:
    """For improvements given under another name, so that a refusal uses that name."""
    if improvements.varies_by_year(given):
        improvements.check_table(name, given)
    else:
        _steady_improvement(name, given)


def _mortality_from_table(given: Mapping[str, Any], year: int) -> Mortality:
    table = given["mortality"]
    table_year = whole(
        "mortality_year", given.get("mortality_year", table["year"] or year), 1950, 2100
    )
    scaling = _by_sex("mortality_scaling", given.get("mortality_scaling", 100), 20, 500)
    rates = (table["male"], table["female"])
    improvement = given.get(improvements.KEY, 0)
    if improvements.varies_by_year(improvement):
        base = from_table(table["youngest"], rates, scaling, np.zeros(len(SEXES)), 0)
        return improvements.improved(base, improvement, table_year, year)
    steady = _steady_improvement(improvements.KEY, improvement)
    return from_table(table["youngest"], rates, scaling, steady, year - table_year)


def _mortality_from_law(given: Mapping[str, Any], year: int) -> Mortality:
    """The basis's own improvements replace those fitted, and today's rates are kept."""
    extra = [key for key in given if key.startswith("mortality_") and key != improvements.KEY]
    if extra:
        message = (
            f"“{extra[0]}” applies only to a table of mortality: choose one, or leave this out."
        )
        raise BadParameter(message, extra[0])
    lives = only("mortality", given["mortality"], EXPECTANCIES)
    law = fitted(
        {name: number(f"mortality.{name}", lives.get(name), 10, 40) for name in EXPECTANCIES}
    )
    if improvements.KEY not in given:
        return law
    improvement = given[improvements.KEY]
    if improvements.varies_by_year(improvement):
        return improvements.improved(law, improvement, year, year)
    return replace(law, improvement=_steady_improvement(improvements.KEY, improvement))


def _mortality(given: Mapping[str, Any], year: int) -> Mortality:
    """From a table, as `read_mortality` gives it, or else from four life expectancies."""
    mortality = given.get("mortality")
    if not isinstance(mortality, dict):
        raise BadParameter(
            f"“mortality” needs a table of rates, or life expectancies: {', '.join(EXPECTANCIES)}."
        )
    if mortality.keys() == {"youngest", *SEXES, "year", "source"}:
        return _mortality_from_table(given, year)
    return _mortality_from_law(given, year)


def _death_grants(given: Mapping[str, Any]) -> dict[str, Any]:
    grants = {
        name: number(name, given.get(name, 0), 0, 15)
        for name in ("deferred_death_grant", "pension_guarantee")
    }
    name = "pensioners_retired_at"
    if name in given and not grants["pension_guarantee"]:
        message = f"“{name}” applies only to a guarantee on pensions: give one, or leave this out."
        raise BadParameter(message, name)
    return grants | {name: whole(name, given.get(name, _USUAL_RETIREMENT_AGE), 50, 75)}


def _check_long_service(share: float, benefits: Structure) -> None:
    if share and not any(section.long_service_years for section in benefits.sections):
        raise BadParameter(
            "“long_service_retirement” applies only to benefits with such a rule, as the "
            "firefighters' have: leave it out.",
            "long_service_retirement",
        )


def _choice(given: Mapping[str, Any], name: str, *choices: str) -> str:
    chosen = given.get(name, choices[0])
    if chosen not in choices:
        raise BadParameter(f"“{name}” must be {' or '.join(choices)}.")
    return str(chosen)


def _benefits(given: Mapping[str, Any]) -> Structure:
    if "benefits" not in given:
        return plain_structure(given.get("accrual_denominator"), given.get("partner_share", 0))
    if given.keys() & {"accrual_denominator", "partner_share"}:
        raise BadParameter(
            "With “benefits”, its sections give the accrual and the partner's share."
        )
    return read_structure(given["benefits"])


def _is_default(given: Any, default: Any) -> bool:
    """For everyone, or for either sex."""
    if isinstance(given, dict) and default in map(given.get, SEXES):
        return True
    return bool(given == default)


def _illustrative(given: Mapping[str, Any]) -> list[str]:
    """The assumptions that equal the illustrative defaults, whether asked for or copied in.

    A single figure may match by chance, so a copy is recognised only by a table by age.
    """
    same = [name for name, value in ILLUSTRATIVE.items() if _is_default(given.get(name), value)]
    if given.get("defaults") == "illustrative" or set(same) & set(BY_AGE):
        return same
    return []


def basis_from_toml(text: str) -> dict[str, Any]:
    """A table of rates is checked only by its reader, so it cannot be typed in."""
    given = from_toml(text)
    if isinstance(given.get("mortality"), dict) and "youngest" in given["mortality"]:
        raise BadParameter("Give a table of mortality as a file.")
    return given


def with_defaults(data: dict[str, Any]) -> dict[str, Any]:
    own = only("the basis", data, _KEYS)
    if _choice(own, "defaults", "nil", "illustrative") == "nil":
        return dict(own)
    return {**ILLUSTRATIVE, **own}


def read_assumptions(data: dict[str, Any]) -> Assumptions:
    given = with_defaults(data)
    try:
        day = date.fromisoformat(str(given.get("valuation_date")))
    except ValueError:
        raise BadParameter("“valuation_date” must be a date such as 2022-03-31.") from None
    spot = _choice(given, "rates", "forward", "spot") == "spot"
    rates: dict[str, Any] = {
        name: _by_year(name, given.get(name, None if name == "discount_rate" else 0), spot)
        for name in FINANCIAL
    }
    rates |= {name: number(name, given.get(name, 0), 0, 100) / 100 for name in _SHARES}
    for name, rate in rates.items():
        not_fractions(name, 100 * np.atleast_1d(rate), _MISTAKEN_FOR_FRACTION_UP_TO.get(name, 0))
    rates |= {name: _by_sex_and_age(name, given.get(name, 0)) for name in BY_AGE}
    benefits = _benefits(given)
    _check_long_service(rates["long_service_retirement"], benefits)
    return Assumptions(
        valuation_date=day,
        monthly=_choice(given, "payments", "monthly", "annual-in-advance") == "monthly",
        benefits=benefits,
        mortality=_mortality(given, day.year),
        partner_age_gap=whole("partner_age_gap", given.get("partner_age_gap", 0), -10, 10),
        illustrative=_illustrative(given),
        taken_as_nil=[name for name in (*FINANCIAL, *ILLUSTRATIVE) if name not in given],
        **rates,
        **_death_grants(given),
    )
