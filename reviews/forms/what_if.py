"""The form for trying other figures on one fund."""

from typing import Any, NamedTuple

from django import forms

from measures.position import Position
from metrics.engine.variation import Variation


class _Figure(NamedTuple):
    """A figure that can be varied."""

    # Its name in a `Position`.
    attribute: str
    label: str
    lowest: float
    highest: float
    # 100 for a fraction that is typed as a percentage.
    scale: int = 1


# By their names in a `Variation`.
_FIGURES = {
    "contributions": _Figure(
        "employer_rate", "Employer contributions, % of pay", -50, 200, scale=100
    ),
    "assets": _Figure("assets", "Assets, £m", 1, 200_000),
    "return_seeking_share": _Figure(
        "return_seeking_share", "Return-seeking share of assets, %", 0, 100, scale=100
    ),
}


class VariationForm(forms.Form):
    """A field for each figure that the fund has, holding its present value."""

    def __init__(self, fund: Position, data: Any) -> None:
        super().__init__(data or None)
        self.present: dict[str, float] = {}
        for name, figure in _FIGURES.items():
            value = getattr(fund, figure.attribute).value
            if value is None:
                continue
            self.present[name] = value * figure.scale
            self.initial[name] = f"{round(self.present[name], 2):.10g}"
            self.fields[name] = forms.FloatField(
                label=figure.label,
                min_value=figure.lowest,
                max_value=figure.highest,
                required=False,
                widget=forms.TextInput({"class": "govuk-input--width-10"}),
                help_text=f"Now {self.initial[name]}.",
            )

    def variation(self) -> Variation:
        """How far each figure was moved. One left at its rounded present value has not moved."""
        changes = {}
        for name, value in self.cleaned_data.items():
            if value is not None and value != float(self.initial[name]):
                changes[name] = value - self.present[name]
        return Variation(**changes)
