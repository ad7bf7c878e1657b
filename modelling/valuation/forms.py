from typing import Any

from django import forms

from core.forms import file_field


class MembersForm(forms.Form):
    file = file_field(
        "Membership file", "CSV or a spreadsheet, of up to 100 MB and a million members."
    )


class ValuationForm(forms.Form):
    basis = forms.CharField(
        label="Benefits and assumptions",
        help_text="Change any of the illustrative figures to use your own in its place.",
        max_length=20_000,
        widget=forms.Textarea({"rows": 14, "class": "code"}),
    )
    mortality = file_field(
        "Mortality table (optional)",
        "Headed age, male and female, or the ONS's national life tables as published. Without one, "
        "a law is fitted to the four life expectancies.",
        required=False,
    )

    def __init__(self, usable: Any, *arguments: Any, **named: Any) -> None:
        super().__init__(*arguments, **named)
        self.fields["files"] = forms.ModelMultipleChoiceField(
            usable,
            label="Files to value together",
            widget=forms.CheckboxSelectMultiple,
            error_messages={"required": "Choose the files to value."},
        )
        self.order_fields(["files"])
