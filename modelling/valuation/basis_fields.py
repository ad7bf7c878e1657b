"""A valuation basis, as labelled boxes."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms

from core.forms import date_field
from modelling.parameter_fields import FigureField, RatesByAgeField
from modelling.valuation.engine.benefits import SHIPPED

# What an assumption is called, in the form and in the results.
LABELS = {
    "valuation_date": "Valuation date",
    "discount_rate": "Discount rate",
    "pension_increases": "Pension increases",
    "earnings_growth": "Earnings growth",
    "benefits": "Benefits",
    "payments": "How pensions are paid",
    "withdrawal": "Leaving before retirement",
    "ill_health": "Retiring in ill health",
    "early_retirement": "Retiring early",
    "early_reduction": "Reduction for retiring early",
    "promotional_pay": "Promotional pay rises",
    "partnered": "Members with a partner",
    "partner_age_gap": "Age gap between partners",
    "commutation": "Pension exchanged for cash",
    "fifty_fifty": "Members in the 50/50 section",
    "mortality_improvement": "Improvement in mortality",
    "sab_mortality_improvement": "Improvement on the SAB basis",
    "deferred_death_grant": "Death grant for deferred members",
    "pension_guarantee": "Guarantee on pensions",
    "pensioners_retired_at": "Age at which today's pensioners retired",
    "long_service_retirement": "Retiring after 25 years' service",
    "mortality_year": "Year that the table is for",
    "mortality_sheet": "Sheet of the workbook",
}
LIVES = {
    "pensioner_male": "Men now aged 65",
    "pensioner_female": "Women now aged 65",
    "future_male": "Men now aged 45",
    "future_female": "Women now aged 45",
}
BY_AGE = {
    "withdrawal": "The share of active members who leave in a year.",
    "ill_health": "The share of active members who retire in ill health in a year.",
    "early_retirement": "The share of active members who retire early in a year.",
    "promotional_pay": "The yearly rise in pay, on top of earnings growth.",
    "partnered": "The share who have a partner, by the member's age today.",
}
# Each one's unit and hint.
OPTIONS = {
    "early_reduction": ("%", "The cut in the pension for each year that it is taken early."),
    "commutation": ("% of the most", "The share of the largest lump sum allowed that is taken."),
    "partner_age_gap": ("years", "How much older the man is than the woman."),
    "fifty_fifty": ("%", "It applies where the membership file does not say."),
}
# These are nil unless they are given.
FURTHER_RULES = {
    "deferred_death_grant": (
        "years of pension",
        "The lump sum on death before a leaver's pension starts. There is none if left empty.",
    ),
    "pension_guarantee": (
        "years",
        "On death before 75, the part of so many years' pension that has not been paid is a lump "
        "sum. There is none if left empty.",
    ),
    "pensioners_retired_at": (
        "years",
        "It decides how much of their guarantee is left. If left empty, it is assumed to be 65.",
    ),
    "long_service_retirement": (
        "%",
        "For the firefighters' 1992 section: the share who retire as soon as they are 50 and have "
        "25 years' service. If left empty, all stay until 55.",
    ),
}
# The box for women's rates, for each assumption by age.
FOR_WOMEN = {name: f"{name}.female" for name in BY_AGE}
_FICTIONAL_RATES = {
    "discount_rate": (3.7, "Including inflation."),
    "pension_increases": (2.0, "For pensions that are deferred or being paid."),
    "earnings_growth": (3.8, "Including inflation, and before promotions."),
}
_FICTIONAL_LIVES = dict(zip(LIVES, (21, 23, 22.5, 24.5), strict=True))
_PAYMENTS = {"monthly": "Monthly", "annual-in-advance": "Yearly in advance"}


def _choice(name: str, choices: Mapping[str, str], initial: str) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=LABELS[name], choices=choices, initial=initial, widget=forms.RadioSelect
    )


def _mortality_table_boxes() -> dict[str, forms.Field]:
    boxes: dict[str, forms.Field] = {}
    for sex, people in (("male", "men"), ("female", "women")):
        boxes[f"mortality_scaling.{sex}"] = FigureField(
            f"Scaling for {people}", "% of the table", "It is 100% if left empty.", required=False
        )
    boxes["mortality_improvement"] = FigureField(
        LABELS["mortality_improvement"],
        "% a year",
        "If left empty, a mortality table has none, and life expectancies have the improvement "
        "that is fitted to them.",
        required=False,
    )
    boxes["mortality_year"] = FigureField(
        LABELS["mortality_year"],
        "",
        "If left empty, it is the middle of a national table's period, or the valuation year.",
        required=False,
    )
    boxes["mortality_sheet"] = forms.CharField(
        label=LABELS["mortality_sheet"],
        help_text="Such as 2018-2020. If left empty, the latest national table is used.",
        max_length=40,
        required=False,
    )
    return boxes


def _common_boxes(benefits: str, illustrative: Mapping[str, Any]) -> dict[str, forms.Field]:
    boxes: dict[str, forms.Field] = {
        "benefits": _choice("benefits", SHIPPED, benefits),
        "payments": _choice("payments", _PAYMENTS, "monthly"),
    }
    for name, hint in BY_AGE.items():
        boxes[name] = RatesByAgeField(LABELS[name], hint, illustrative[name])
    for name, (unit, hint) in OPTIONS.items():
        initial = illustrative.get(name)
        boxes[name] = FigureField(LABELS[name], unit, hint, initial, required=initial is not None)
    for name, (unit, hint) in FURTHER_RULES.items():
        boxes[name] = FigureField(LABELS[name], unit, hint, required=False)
    for name, box_name in FOR_WOMEN.items():
        boxes[box_name] = RatesByAgeField(f"{LABELS[name]}, for women", "", {})
        boxes[box_name].required = False
    return boxes | _mortality_table_boxes()


def fund_boxes(
    illustrative: Mapping[str, Any], lives_in_return: Mapping[str, float | None]
) -> dict[str, forms.Field]:
    """A fund's valuation date and financial assumptions come from the rule book."""
    boxes = _common_boxes("lgps", illustrative)
    boxes["sab_mortality_improvement"] = FigureField(
        LABELS["sab_mortality_improvement"],
        "% a year",
        "If this and its table are left empty, both bases have the same improvements.",
        required=False,
    )
    for name, label in LIVES.items():
        years = lives_in_return.get(name)
        hint = "The signed return does not give this."
        if years is not None:
            hint = f"Leave it empty to use the return's {years:g} years."
        boxes[f"mortality.{name}"] = FigureField(label, "years", hint, required=False)
    return boxes


def scheme_boxes(illustrative: Mapping[str, Any]) -> dict[str, forms.Field]:
    """For an unfunded scheme, which has no rule book or return."""
    boxes: dict[str, forms.Field] = {"valuation_date": date_field(LABELS["valuation_date"])}
    boxes["valuation_date"].initial = date(2020, 3, 31)
    for name, (rate, hint) in _FICTIONAL_RATES.items():
        boxes[name] = FigureField(LABELS[name], "% a year", hint, rate)
    for name, label in LIVES.items():
        years = _FICTIONAL_LIVES[name]
        boxes[f"mortality.{name}"] = FigureField(label, "years", initial=years, required=False)
    return boxes | _common_boxes("firefighters", illustrative)
