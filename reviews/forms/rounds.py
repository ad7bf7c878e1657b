"""Forms for opening a round and changing its settings."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.text import slugify

from core.forms import date_field
from funds.models import Round, Scheme
from funds.parameters import PARAMETERS


def _checked_deadline(deadline: date | None, valuation: date | None) -> date | None:
    if deadline and valuation and deadline < valuation:
        raise forms.ValidationError("The deadline is before the valuation date: correct it.")
    return deadline


class OpeningForm(forms.Form):
    name = forms.CharField(
        max_length=200,
        help_text="Such as England and Wales 2025.",
        error_messages={"required": "Give the round a name."},
    )
    valuation_date = date_field("Valuation date")
    deadline = date_field("Deadline for returns", required=False)

    def __init__(self, data: Any = None) -> None:
        super().__init__(data)
        # What a round can be copied from, by the value of its choice.
        self.starts: dict[str, Round | Scheme] = {}
        choices = {}
        for round in Round.objects.all():
            self.starts[round.slug] = round
            choices[round.slug] = str(round)
        for scheme in Scheme.objects.all():
            key = f"scheme:{scheme.slug}"
            self.starts[key] = scheme
            choices[key] = f"{scheme}: its real funds and the shipped rule book"
        self.fields["start"] = forms.ChoiceField(
            label="Copy the funds, reference data and rule book from",
            help_text="A real round takes the shipped rule book for its date, if there is one.",
            choices=choices,
        )
        self.order_fields(["start"])

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        slug = slugify(name)[:50]
        if not slug or slug == "new" or Round.objects.filter(slug=slug).exists():
            raise forms.ValidationError(
                "Give a name, with letters or digits, that no other round has."
            )
        return name

    def clean_valuation_date(self) -> date:
        day: date = self.cleaned_data["valuation_date"]
        problem = PARAMETERS["valuation.date"].problem(day.isoformat())
        if problem:
            raise forms.ValidationError(f"The valuation date {problem}.")
        return day

    def clean_deadline(self) -> date | None:
        return _checked_deadline(
            self.cleaned_data["deadline"], self.cleaned_data.get("valuation_date")
        )


class SettingsForm(forms.Form):
    name = forms.CharField(max_length=200)
    deadline = date_field("Deadline for returns", required=False)

    def __init__(self, round: Round, data: Any = None) -> None:
        fund_ids = list(round.entries.values_list("fund", flat=True))
        super().__init__(
            data, initial={"name": round.name, "deadline": round.deadline, "funds": fund_ids}
        )
        self.fields["funds"] = forms.ModelMultipleChoiceField(
            round.scheme.funds.filter(
                Q(fictional=round.fictional, is_retired=False) | Q(pk__in=fund_ids)
            ),
            label="Funds in the round",
            help_text=(
                "A reference file can add funds that are not listed, and so can an administrator."
            ),
            widget=forms.CheckboxSelectMultiple,
        )
        self.valuation_date = round.rules.valuation_date

    def clean_deadline(self) -> date | None:
        return _checked_deadline(self.cleaned_data["deadline"], self.valuation_date)
