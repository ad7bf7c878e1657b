"""Forms for what is written during a review: decisions, reasons and messages."""

from typing import Any

from django import forms

from core.forms import text_area
from measures.register import measure_names
from metrics.wording import FLAG_WORDS
from reviews.decisions import proposable


class DecisionForm(forms.Form):
    """Which fields are needed depends on the action, so `decisions.decide` checks them."""

    flag = forms.ChoiceField(required=False, widget=forms.RadioSelect)
    reason = text_area("Reason, which the fund and the report will show once it is approved")

    def __init__(self, initial_flag: str, data: Any = None) -> None:
        super().__init__(data, initial={"flag": initial_flag})
        choices = {}
        for flag in proposable(initial_flag):
            choices[flag] = FLAG_WORDS[flag]
            if flag == initial_flag:
                choices[flag] += " (unchanged)"
        self.fields["flag"] = forms.ChoiceField(
            choices=choices, required=False, widget=forms.RadioSelect
        )


class ReasonForm(forms.Form):
    reason = text_area("Reason", "Give the reason.")


class MessageForm(forms.Form):
    measure = forms.ChoiceField(
        label="About", choices={"": "The fund or its return", **measure_names()}, required=False
    )
    text = text_area("Text", "Write something first.")
