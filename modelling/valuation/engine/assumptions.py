"""A valuation basis, as data. What is left out is nil."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from modelling.parameters import BadParameter, from_toml, not_fractions, number, only, whole
from modelling.valuation.engine.benefits import Structure, plain_structure, read_structure
from modelling.valuation.engine.mortality import (
    AGES,
    EXPECTANCIES,
    OLDEST,
    Array,
    Mortality,
    fitted,
    from_table,
)

YEARS = OLDEST + 2
ILLUSTRATIVE = from_toml(Path(__file__).with_name("illustrative.toml").read_text(encoding="utf-8"))
FINANCIAL = ("discount_rate", "pension_increases", "earnings_growth")
BY_AGE = ("withdrawal", "ill_health", "early_retirement", "promotional_pay", "partnered")
# Percentages no larger than these were probably typed as fractions.
_MISTAKEN_FOR_FRACTION_UP_TO = {
    **dict.fromkeys((*FINANCIAL, "promotional_pay", "early_reduction"), 0.099),
    **dict.fromkeys(("withdrawal", "early_retirement"), 0.3),
    **dict.fromkeys(("partnered", "commutation"), 1),
}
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
)


@dataclass(frozen=True)
class Assumptions:
    """Rates are fractions. Financial ones are by year, and demographic ones by age."""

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


def _by_sex(name: str, given: Any, low: float, high: float) -> Array:
    sexes = ("male", "female")
    if not isinstance(given, dict):
        return np.full(len(sexes), number(name, given, low, high) / 100)
    only(name, given, sexes)
    return np.array([number(f"{name}.{sex}", given.get(sex), low, high) / 100 for sex in sexes])


def _mortality(given: Mapping[str, Any], year: int) -> Mortality:
    """From a table, as `read_mortality` gives it, or else from four life expectancies."""
    mortality = given.get("mortality")
    if isinstance(mortality, dict) and mortality.keys() == {
        "youngest",
        "male",
        "female",
        "year",
        "source",
    }:
        table_year = whole(
            "mortality_year", given.get("mortality_year", mortality["year"] or year), 1950, 2100
        )
        scaling = _by_sex("mortality_scaling", given.get("mortality_scaling", 100), 20, 500)
        improvement = _by_sex("mortality_improvement", given.get("mortality_improvement", 0), -3, 5)
        not_fractions("mortality_improvement", 100 * improvement, 0.05)
        return from_table(
            mortality["youngest"],
            (mortality["male"], mortality["female"]),
            scaling,
            improvement,
            year - table_year,
        )
    if not isinstance(mortality, dict):
        raise BadParameter(
            f"“mortality” needs a table of rates, or life expectancies: {', '.join(EXPECTANCIES)}."
        )
    extra = [key for key in given if key.startswith("mortality_")]
    if extra:
        message = (
            f"“{extra[0]}” applies only to a table of mortality: choose one, or leave this out."
        )
        raise BadParameter(message, extra[0])
    only("mortality", mortality, EXPECTANCIES)
    return fitted(
        {name: number(f"mortality.{name}", mortality.get(name), 10, 40) for name in EXPECTANCIES}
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


def _illustrative(given: Mapping[str, Any]) -> list[str]:
    """The assumptions that equal the illustrative defaults, whether asked for or copied in.

    A single figure may match by chance, so a copy is recognised only by a table by age.
    """
    same = [name for name, value in ILLUSTRATIVE.items() if given.get(name) == value]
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
    rates |= {name: _by_age(name, given.get(name, 0)) for name in BY_AGE}
    rates |= {
        name: number(name, given.get(name, 0), 0, 100) / 100
        for name in ("early_reduction", "commutation", "fifty_fifty")
    }
    for name, least in _MISTAKEN_FOR_FRACTION_UP_TO.items():
        not_fractions(name, 100 * np.atleast_1d(rates[name]), least)
    return Assumptions(
        valuation_date=day,
        monthly=_choice(given, "payments", "monthly", "annual-in-advance") == "monthly",
        benefits=_benefits(given),
        mortality=_mortality(given, day.year),
        partner_age_gap=whole("partner_age_gap", given.get("partner_age_gap", 0), -10, 10),
        illustrative=_illustrative(given),
        taken_as_nil=[name for name in (*FINANCIAL, *ILLUSTRATIVE) if name not in given],
        **rates,
    )
