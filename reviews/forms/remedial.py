"""Forms for recommending a remedial step, and adding to its record."""

from typing import Any

from django import forms
from django.db.models import QuerySet

from core.forms import date_field, text_area
from funds.models import Entry
from reviews.remedial import Kind


class RecommendationForm(forms.Form):
    recommendation = text_area("Recommendation", "Give the recommendation.")
    due = date_field("Due by", required=False)

    def __init__(self, entries: QuerySet[Entry], data: Any = None, fund: str = "") -> None:
        chosen = next((entry for entry in entries if entry.fund.slug == fund), None)
        super().__init__(data, initial={"entry": chosen})
        self.fields["entry"] = forms.ModelChoiceField(
            entries,
            label="Fund",
            empty_label="Choose",
            error_messages={"required": "Choose the fund."},
        )
        self.order_fields(["entry"])


class UpdateForm(forms.Form):
    text = text_area("Details", "Give the details.")

    def __init__(self, kinds: tuple[Kind, ...], data: Any = None) -> None:
        super().__init__(data, initial={"kind": kinds[0]})
        self.fields["kind"] = forms.ChoiceField(
            label="What are you recording?",
            choices={kind.value: kind.label for kind in kinds},
            widget=forms.RadioSelect,
        )
        self.order_fields(["kind"])
