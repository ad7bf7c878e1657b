from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.text import slugify

from accounts.models import Organisation
from core.forms import date_field, text_area
from funds.models import Entry, Round, Scheme
from funds.parameters import GROUPS, PARAMETERS, title_of
from funds.reference import LABELS, MEMBER_GROUPS, UNITS
from funds.rounds import REVIEWERS_OWN
from funds.rulebook import RuleBook, RuleBookError
from measures.parameter import OFF, Parameter
from measures.register import MEASURES, measure_names
from submissions.reading.tables.reference import KINDS
from submissions.reading.values import read_value

_NARROW = {"class": "govuk-input--width-10"}


def firms() -> Any:
    return Organisation.objects.filter(kind=Organisation.Kind.FIRM)


def _after(deadline: date | None, valuation: date | None) -> date | None:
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
        self.starts: dict[str, Round | Scheme] = {
            round.slug: round for round in Round.objects.all()
        }
        self.starts |= {f"scheme:{scheme.slug}": scheme for scheme in Scheme.objects.all()}
        self.fields["start"] = forms.ChoiceField(
            label="Copy the funds, reference data and rule book from",
            choices={
                key: str(s)
                if isinstance(s, Round)
                else f"{s}: its real funds and the shipped rule book"
                for key, s in self.starts.items()
            },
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
        if problem := PARAMETERS["valuation.date"].problem(day.isoformat()):
            raise forms.ValidationError(f"The valuation date {problem}.")
        return day

    def clean_deadline(self) -> date | None:
        return _after(self.cleaned_data["deadline"], self.cleaned_data.get("valuation_date"))


class SettingsForm(forms.Form):
    name = forms.CharField(max_length=200)
    deadline = date_field("Deadline for returns", required=False)

    def __init__(self, round: Round, data: Any = None) -> None:
        held = list(round.entries.values_list("fund", flat=True))
        super().__init__(
            data, initial={"name": round.name, "deadline": round.deadline, "funds": held}
        )
        self.fields["funds"] = forms.ModelMultipleChoiceField(
            round.scheme.funds.filter(Q(fictional=round.fictional) | Q(pk__in=held)),
            label="Funds in the round",
            help_text=(
                "A reference file can add funds that are not listed, and so can an administrator."
            ),
            widget=forms.CheckboxSelectMultiple,
        )
        self.valuation_date = round.rules.valuation_date

    def clean_deadline(self) -> date | None:
        return _after(self.cleaned_data["deadline"], self.valuation_date)


class RulesForm(forms.Form):
    def __init__(self, rules: RuleBook, data: Any, with_sources: bool) -> None:
        super().__init__(data)
        self.held = self.rules = rules
        for key, parameter in PARAMETERS.items():
            label = {"aria-label": title_of(key)}
            if parameter.choices:
                choices = {
                    choice: choice.replace("_", "-").capitalize() for choice in parameter.choices
                }
                self.fields[key] = forms.ChoiceField(choices=choices, widget=forms.Select(label))
            else:
                self.fields[key] = forms.CharField(
                    widget=forms.TextInput(label | _NARROW),
                    max_length=30,
                    error_messages={"required": f"{label['aria-label']} needs a value."},
                )
            self.initial.update({key: rules.values[key], f"source-{key}": rules.sources[key]})
            if with_sources:
                widget = forms.TextInput({"aria-label": f"Source of {label['aria-label']}"})
                self.fields[f"source-{key}"] = forms.CharField(
                    max_length=200, required=False, widget=widget
                )
        if with_sources:
            self.fields["reason"] = text_area(
                "Reason for the change", "Give the reason for the change.", rows=2
            )

    def groups(self) -> Iterator[tuple[str, list[Any]]]:
        for group, title in GROUPS.items():
            keys = [key for key, parameter in PARAMETERS.items() if parameter.group == group]
            yield (
                title,
                [
                    (
                        PARAMETERS[k],
                        self[k],
                        self[f"source-{k}"] if "reason" in self.fields else None,
                    )
                    for k in keys
                ],
            )

    @staticmethod
    def _value(parameter: Parameter, text: str) -> Any:
        if parameter.choices or parameter.unit == "date":
            return text
        try:
            number = float(text.removesuffix("%"))
        except ValueError:
            return OFF if text.casefold() == OFF else text
        return int(number) if number.is_integer() else number

    def clean(self) -> None:
        data, held = self.cleaned_data, self.held
        values = {key: self._value(p, data[key]) for key, p in PARAMETERS.items() if key in data}
        sources = {key: data.get(f"source-{key}", held.sources[key]) for key in values}
        # A new number must not keep the paragraph that gave the old one.
        sources |= {
            k: REVIEWERS_OWN
            for k, v in values.items()
            if v != held.values[k] and sources[k] == held.sources[k]
        }
        try:
            self.rules = held.changed(values, sources)
        except RuleBookError as error:
            for key, problem in error.problems.items():
                self.add_error(key, f"{title_of(key)} {problem}.")

    def changes(self) -> list[tuple[str, Any, Any, str]]:
        old, new = self.held, self.rules
        return [
            (title_of(key), old.values[key], new.values[key], new.sources[key])
            for key in PARAMETERS
            if (old.values[key], old.sources[key]) != (new.values[key], new.sources[key])
        ]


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
        for key, label in LABELS.items():
            if KINDS[key].unit == "yes/no":
                self.fields[key] = forms.BooleanField(label=label, required=False)
            elif key == "shock_base":
                self.fields[key] = forms.ChoiceField(
                    label=label, choices={"spending": "Spending power", "pay": "Pay"}
                )
            elif key == "exempt":
                self.fields[key] = forms.MultipleChoiceField(
                    label=label,
                    choices=measure_names,
                    required=False,
                    widget=forms.CheckboxSelectMultiple,
                )
            else:
                unit = f", {UNITS[key]}" if key in UNITS else ""
                self.fields[key] = forms.CharField(
                    label=label + unit, required=False, widget=forms.TextInput(_NARROW)
                )
                if unit == ", %" and self.initial[key] is not None:
                    self.initial[key] = f"{self.initial[key]}%"
        self.fields["source"] = forms.CharField(
            label="Where the changed figures come from",
            max_length=200,
            error_messages={"required": "Say where the changed figures come from."},
        )

    def clean(self) -> None:
        data = self.cleaned_data
        for key in (key for key in LABELS if KINDS[key].possible and key in data):
            value = read_value(data[key], KINDS[key]) if data[key] else None
            data[key] = value.value if value else None
            if value and value.problem:
                self.add_error(key, value.problem.message)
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
