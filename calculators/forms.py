from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from django import forms
from django.core.exceptions import ValidationError

from calculators.fields import Field, Impossible
from core.forms import date_field, file_field

Result = TypeVar("Result")


def _widget(field: Field) -> forms.Widget:
    if field.columns:
        return forms.Textarea({"rows": 5})
    if field.unit == "text":
        return forms.TextInput()
    return forms.TextInput({"class": "govuk-input--width-10"})


def _input(field: Field) -> forms.Field:
    if field.unit == "yes/no":
        return forms.BooleanField(label=field.label, required=False)
    label = field.label
    if field.shows_unit:
        label += f", {field.unit}"
    hint = field.help
    if not hint and field.unit == "date":
        hint = "Such as 18/05/1956, or 18 May 1956."
    return forms.CharField(label=label, help_text=hint, required=False, widget=_widget(field))


class CalculatorForm(forms.Form):
    """It only carries text. The calculator reads it, and its refusals come back as errors."""

    def __init__(self, fields: Sequence[Field], data: Any, initial: Mapping[str, Any] = {}) -> None:
        super().__init__(data or None, initial=dict(initial))
        self.fields |= {field.name: _input(field) for field in fields}

    def attempt(self, work: Callable[[dict[str, Any]], Result]) -> Result | None:
        if not self.is_valid():
            return None
        try:
            return work(dict(self.cleaned_data))
        except Impossible as refusal:
            self.add_error(None, ValidationError(refusal.problems))
            return None


class CasesForm(forms.Form):
    file = file_field(
        "File of cases",
        "A row for each, headed born, on and fund (in pounds), and perhaps reference, ill_health "
        "and member_only (yes or no). Neither the file nor its results are kept.",
    )


class FactorsForm(forms.Form):
    title = forms.CharField(
        max_length=200, error_messages={"required": "Give the edition a title."}
    )
    effective = date_field("Date that it applies from")
    file = file_field(
        "Factors",
        "Headed health, age_years, from_month, to_month, with_dependants and member_only.",
    )
