"""The form for one fund's reference data and firm."""

from typing import Any

from django import forms
from django.db.models import QuerySet

from accounts.models import Organisation
from funds.models import Entry
from funds.reference import LABELS, MEMBER_GROUPS, SHOCK_BASES, UNITS
from measures.register import MEASURES, measure_names
from submissions.reading.tables.reference import KINDS
from submissions.reading.values import read_value


def firms() -> QuerySet[Organisation]:
    return Organisation.objects.filter(kind=Organisation.Kind.FIRM)


def _field_for(key: str) -> forms.Field:
    label = LABELS[key]
    if KINDS[key].unit == "yes/no":
        return forms.BooleanField(label=label, required=False)
    if key == "shock_base":
        return forms.ChoiceField(label=label, choices=SHOCK_BASES)
    if key == "exempt":
        return forms.MultipleChoiceField(
            label=label, choices=measure_names, required=False, widget=forms.CheckboxSelectMultiple
        )
    if key in UNITS:
        label = f"{label}, {UNITS[key]}"
    widget = forms.TextInput({"class": "govuk-input--width-10"})
    return forms.CharField(label=label, required=False, widget=widget)


class ReferenceForm(forms.Form):
    """Figures are read by the same rules as the reference file's cells."""

    def __init__(self, entry: Entry, data: Any = None) -> None:
        super().__init__(data, initial=vars(entry.reference) | {"firm": entry.firm})
        self.fields["firm"] = forms.ModelChoiceField(
            firms(),
            label="Actuarial firm",
            required=False,
            empty_label="None",
            help_text=(
                "A new firm sees the fund's versions, signed or not, its draft and its queries."
            ),
        )
        for key in LABELS:
            self.fields[key] = _field_for(key)
            if UNITS.get(key) == "%" and self.initial[key] is not None:
                self.initial[key] = f"{self.initial[key]}%"
        self.fields["source"] = forms.CharField(
            label="Reason for the change, and where its figures come from",
            help_text=(
                "An exemption, a figure of GAD's own, or any change that softens a red or amber is "
                "published with this reason, and needs a second reviewer."
            ),
            max_length=1000,
            error_messages={"required": "Give the reason for the change."},
        )

    def _read_figure(self, key: str) -> None:
        """Replace the text in `cleaned_data` with its number, or report what is wrong with it."""
        text = self.cleaned_data[key]
        self.cleaned_data[key] = None
        reading = read_value(text, KINDS[key]) if text else None
        if reading:
            self.cleaned_data[key] = reading.value
            if reading.problem:
                self.add_error(key, reading.problem.message)

    def clean(self) -> None:
        data = self.cleaned_data
        for key in LABELS:
            # Only a number has a possible range.
            if KINDS[key].possible and key in data:
                self._read_figure(key)
        unbacked = data.get("members_without_backing")
        if unbacked and unbacked > sum(data.get(group) or 0 for group in MEMBER_GROUPS):
            self.add_error(
                "members_without_backing", "This is more than the four groups' members: correct it."
            )

    def values(self) -> dict[str, Any]:
        data = self.cleaned_data
        exempt = tuple(measure for measure in MEASURES if measure in data["exempt"])
        return {key: data[key] for key in LABELS} | {
            "exempt": exempt,
            "firm": data["firm"].name if data["firm"] else None,
        }
