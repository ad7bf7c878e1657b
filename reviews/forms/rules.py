"""The form for editing a rule book, or trying another without saving."""

from dataclasses import dataclass
from typing import Any

from django import forms

from core.forms import FigureInput, is_changed, text_area
from funds.citations import cited
from funds.parameters import GROUPS, PARAMETERS, title_of
from funds.rounds import REVIEWERS_OWN
from funds.rulebook import RuleBook, RuleBookError
from measures.parameter import OFF, Parameter
from reviews.rule_sections import Group, choice_in_words, in_parts, unit_of, value_in_words

_LONGEST_SOURCE = 200


@dataclass(frozen=True)
class Row:
    """One parameter's fields. Only a form with sources has the last two."""

    group: str
    parameter: Parameter
    value: forms.BoundField
    source: forms.BoundField | None
    confirmation: forms.BoundField | None

    @property
    def needs_attention(self) -> bool:
        fields = (field for field in (self.value, self.source) if field is not None)
        return any(field.errors or is_changed(field) for field in fields)


def _starts_open(group: Group) -> bool:
    # The best estimate basis is what reviewers most often come to change.
    return group.key == "best_estimate" or any(row.needs_attention for row in group.rows)


class RulesForm(forms.Form):
    """A field for each parameter. `with_sources` adds their sources and a reason, for saving."""

    def __init__(self, rules: RuleBook, data: Any, with_sources: bool) -> None:
        super().__init__(data)
        self.original = rules
        # Cleaning replaces this with the rule book as it was typed.
        self.rules = rules
        self.unconfirmed = rules.unconfirmed if with_sources else []
        for key, parameter in PARAMETERS.items():
            self.fields[key] = self._value_field(parameter)
            self.initial[key] = rules.values[key]
            if with_sources:
                self._add_source_field(key)
        for key in self.unconfirmed:
            self.fields[f"confirm-{key}"] = forms.BooleanField(required=False)
        if with_sources:
            self.fields["reason"] = text_area(
                "Reason for the change",
                "Give the reason for the change.",
                "It is kept with the new version of the rule book.",
                rows=2,
            )

    @staticmethod
    def _value_field(parameter: Parameter) -> forms.Field:
        if parameter.choices:
            choices = {choice: choice_in_words(choice) for choice in parameter.choices}
            return forms.ChoiceField(choices=choices)
        return forms.CharField(
            widget=FigureInput(unit_of(parameter)),
            max_length=30,
            error_messages={"required": f"{title_of(parameter.key)} needs a value."},
        )

    def _add_source_field(self, key: str) -> None:
        source = cited(self.original.sources[key])
        self.initial[f"source-{key}"] = source
        self.fields[f"source-{key}"] = forms.CharField(
            # Writing a citation out may take it over the usual limit.
            max_length=max(_LONGEST_SOURCE, len(source)),
            required=False,
            widget=forms.TextInput({"aria-label": f"Source of {title_of(key)}"}),
        )

    def _optional_field(self, name: str) -> forms.BoundField | None:
        return self[name] if name in self.fields else None

    def _row(self, key: str) -> Row:
        parameter = PARAMETERS[key]
        source = self._optional_field(f"source-{key}")
        confirmation = self._optional_field(f"confirm-{key}")
        return Row(GROUPS[parameter.group], parameter, self[key], source, confirmation)

    def rows_to_confirm(self) -> list[Row]:
        return [self._row(key) for key in PARAMETERS if key in self.unconfirmed]

    def parts(self) -> dict[str, list[tuple[Group, bool]]]:
        """The other rows, with whether each group starts unfolded."""
        rows = {key: self._row(key) for key in PARAMETERS if key not in self.unconfirmed}
        return {
            part: [(group, _starts_open(group)) for group in groups]
            for part, groups in in_parts(rows, self.original).items()
        }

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

    def _source(self, key: str, value: Any) -> str:
        old_source = self.original.sources[key]
        typed: str = self.cleaned_data.get(f"source-{key}", old_source)
        if typed not in (old_source, cited(old_source)):
            return typed
        # A new number must not keep the paragraph that gave the old one.
        if value != self.original.values[key]:
            return REVIEWERS_OWN
        if self.cleaned_data.get(f"confirm-{key}"):
            return f"confirmed by a reviewer, and {old_source}"[:_LONGEST_SOURCE]
        return old_source

    def clean(self) -> None:
        values = {
            key: self._read(parameter, self.cleaned_data[key])
            for key, parameter in PARAMETERS.items()
            if key in self.cleaned_data
        }
        sources = {key: self._source(key, value) for key, value in values.items()}
        try:
            self.rules = self.original.changed(values, sources)
        except RuleBookError as error:
            for key, problem in error.problems.items():
                self.add_error(key, f"{title_of(key)} {problem}.")

    def changes(self) -> list[tuple[str, str, str, str]]:
        """The title, old value, new value and new source of each parameter that was changed."""
        old, new = self.original, self.rules
        return [
            (
                title_of(key),
                value_in_words(parameter, old.values[key]),
                value_in_words(parameter, new.values[key]),
                cited(new.sources[key]),
            )
            for key, parameter in PARAMETERS.items()
            if (old.values[key], old.sources[key]) != (new.values[key], new.sources[key])
        ]
