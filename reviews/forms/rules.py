"""The form for editing a rule book, or trying another without saving."""

from collections.abc import Iterator
from typing import Any

from django import forms

from core.forms import text_area
from funds.parameters import GROUPS, PARAMETERS, title_of
from funds.rounds import REVIEWERS_OWN
from funds.rulebook import RuleBook, RuleBookError
from measures.parameter import OFF, Parameter


class RulesForm(forms.Form):
    """A field for each parameter. `with_sources` adds their sources and a reason, for saving."""

    def __init__(self, rules: RuleBook, data: Any, with_sources: bool) -> None:
        super().__init__(data)
        self.with_sources = with_sources
        self.original = rules
        # Cleaning replaces this with the rule book as it was typed.
        self.rules = rules
        for key, parameter in PARAMETERS.items():
            self.fields[key] = self._value_field(parameter)
            self.initial[key] = rules.values[key]
            self.initial[f"source-{key}"] = rules.sources[key]
            if with_sources:
                widget = forms.TextInput({"aria-label": f"Source of {title_of(key)}"})
                self.fields[f"source-{key}"] = forms.CharField(
                    max_length=200, required=False, widget=widget
                )
        if with_sources:
            self.fields["reason"] = text_area(
                "Reason for the change", "Give the reason for the change.", rows=2
            )

    @staticmethod
    def _value_field(parameter: Parameter) -> forms.Field:
        title = title_of(parameter.key)
        if parameter.choices:
            choices = {
                choice: choice.replace("_", "-").capitalize() for choice in parameter.choices
            }
            return forms.ChoiceField(choices=choices, widget=forms.Select({"aria-label": title}))
        return forms.CharField(
            widget=forms.TextInput({"aria-label": title, "class": "govuk-input--width-10"}),
            max_length=30,
            error_messages={"required": f"{title} needs a value."},
        )

    def groups(self) -> Iterator[tuple[str, list[Any]]]:
        """Each group's title, with the parameter, value field and source field of each row."""
        for group, title in GROUPS.items():
            rows = []
            for key, parameter in PARAMETERS.items():
                if parameter.group == group:
                    source = self[f"source-{key}"] if self.with_sources else None
                    rows.append((parameter, self[key], source))
            yield title, rows

    @staticmethod
    def _read(parameter: Parameter, text: str) -> Any:
        """Text that is not a number is passed on, for the rule book to refuse in its own words."""
        if parameter.choices or parameter.unit == "date":
            return text
        if text.casefold() == OFF:
            return OFF
        try:
            number = float(text.removesuffix("%"))
        except ValueError:
            return text
        return int(number) if number.is_integer() else number

    def clean(self) -> None:
        data = self.cleaned_data
        original = self.original
        values = {}
        sources = {}
        for key, parameter in PARAMETERS.items():
            if key not in data:
                continue
            values[key] = self._read(parameter, data[key])
            sources[key] = data.get(f"source-{key}", original.sources[key])
            # A new number must not keep the paragraph that gave the old one.
            if values[key] != original.values[key] and sources[key] == original.sources[key]:
                sources[key] = REVIEWERS_OWN
        try:
            self.rules = original.changed(values, sources)
        except RuleBookError as error:
            for key, problem in error.problems.items():
                self.add_error(key, f"{title_of(key)} {problem}.")

    def changes(self) -> list[tuple[str, Any, Any, str]]:
        """The title, old value, new value and new source of each parameter that was changed."""
        old, new = self.original, self.rules
        return [
            (title_of(key), old.values[key], new.values[key], new.sources[key])
            for key in PARAMETERS
            if (old.values[key], old.sources[key]) != (new.values[key], new.sources[key])
        ]
