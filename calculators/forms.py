from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from django import forms
from django.core.exceptions import ValidationError

from calculators.fields import Field, Impossible
from core.forms import FigureInput, Section, date_field, file_field

Result = TypeVar("Result")


# What is written before and after a box, by its field's unit.
_AFFIXES = {"£": ("£", ""), "£m": ("£", "million"), "%": ("", "%"), "years": ("", "years")}


def _widget(field: Field) -> forms.Widget:
    if field.columns:
        return forms.Textarea({"rows": 5, "class": "wide"})
    if field.unit == "text":
        return forms.TextInput({"class": "wide"})
    if field.unit in _AFFIXES:
        prefix, suffix = _AFFIXES[field.unit]
        return FigureInput(f"{suffix} {field.per}".strip(), prefix)
    return forms.TextInput({"class": "govuk-input--width-10"})


def _input(field: Field) -> forms.Field:
    if field.unit == "yes/no":
        return forms.BooleanField(label=field.label, required=False)
    hint = field.help
    if field.unit == "date":
        hint = f"{hint} Give the day, then the month and the year.".strip()
    return forms.CharField(label=field.label, help_text=hint, required=False, widget=_widget(field))


class CalculatorForm(forms.Form):
    """It only carries text. The calculator reads it, and its refusals come back as errors."""

    def __init__(self, fields: Sequence[Field], data: Any, initial: Mapping[str, Any] = {}) -> None:
        super().__init__(data or None, initial=dict(initial))
        self.fields |= {field.name: _input(field) for field in fields}

    def section(self, title: str, note: str, names: Iterable[str], is_folded: bool) -> Section:
        return Section(title, note, [self[name] for name in names], is_folded)

    def attempt(self, work: Callable[[dict[str, Any]], Result]) -> Result | None:
        if not self.is_valid():
            return None
        try:
            return work(dict(self.cleaned_data))
        except Impossible as refusal:
            self.add_error(None, ValidationError(refusal.problems))
            return None


class CasesForm(forms.Form):
    file = file_field("File of cases", "A spreadsheet or CSV file, with up to 20,000 cases.")


class FactorsForm(forms.Form):
    title = forms.CharField(
        help_text="It is quoted with every result that uses these factors.",
        max_length=200,
        error_messages={"required": "Give the edition a title."},
    )
    effective = date_field("Date that it applies from")
    file = file_field("Factors", "A spreadsheet or CSV file, with the columns below.")
