from typing import Any

from django import forms

from core.forms import file_field
from modelling.projection.engine.plan import MOST_SCENARIOS, Choices


def _figure(label: str, name: str, hint: str, kind: Any = forms.FloatField) -> Any:
    default = getattr(Choices, name)
    widget = forms.TextInput({"class": "govuk-input--width-10"})
    return kind(
        label=label, help_text=hint, initial=default, required=default is not None, widget=widget
    )


class ProjectionForm(forms.Form):
    scenarios = _figure("Scenarios", "scenarios", f"Up to {MOST_SCENARIOS:,}.", forms.IntegerField)
    seed = _figure("Seed", "seed", "The same seed gives the same scenarios.", forms.IntegerField)
    buffer = _figure(
        "Surplus buffer, %", "buffer", "Only surplus above this funding level is used."
    )
    cap = _figure(
        "Stability mechanism, % of pay", "cap", "The most that one valuation may change the rate."
    )
    high_rate = _figure(
        "A high rate, % of pay", "high_rate", "The results give the chance of passing it."
    )
    first_year_return = _figure(
        "Known return in the first year, % (optional)", "first_year_return", ""
    )
    file = file_field(
        "Your own scenarios (optional)",
        "A table with a row for each scenario and each of years 1 to 20, headed scenario, year, "
        "cpi or rpi, earnings, gilt_yield, return_seeking and defensive. Give 4.8 for 4.8%, and "
        "the yield at the valuation date as the start below.",
        required=False,
    )
    economy = forms.CharField(
        label="The generator's parameters",
        max_length=10_000,
        widget=forms.Textarea({"rows": 12, "class": "code", "wrap": "off"}),
    )
