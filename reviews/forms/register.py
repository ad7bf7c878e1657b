"""Forms for renaming, merging and retiring a fund."""

from typing import Any

from django import forms

from funds.models import Fund


class RenamingForm(forms.Form):
    name = forms.CharField(
        max_length=200,
        help_text="Files that use the old name are still read, and published editions keep it.",
        error_messages={"required": "Give the fund a name."},
    )


class RetiringForm(forms.Form):
    def __init__(self, fund: Fund, data: Any) -> None:
        super().__init__(data)
        others = fund.scheme.funds.filter(fictional=fund.fictional, is_retired=False)
        self.fields["successor"] = forms.ModelChoiceField(
            others.exclude(pk=fund.pk),
            label="Merge it into",
            help_text="That fund takes on its history, its other names and its employers.",
            required=False,
            empty_label="No other fund: only retire it",
        )
