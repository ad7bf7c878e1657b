"""A form that takes a model's parameters either in labelled boxes or as TOML."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from core.forms import Section, is_changed
from core.words import listed
from modelling.parameters import BadParameter


def refusal_of(error: BadParameter) -> ValidationError:
    """Its code is the parameter's name, which `ParameterForm.show_refusal` looks for."""
    return ValidationError(str(error), code=error.name or "parameters")


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """Names such as "inflation.drift" become tables. Empty values are left out."""
    parameters: dict[str, Any] = {}
    for name, value in values.items():
        if value in (None, ""):
            continue
        table, _, key = name.partition(".")
        if key:
            parameters.setdefault(table, {})[key] = value
        else:
            parameters[name] = value
    return parameters


class ParameterForm(forms.Form):
    """The boxes and the text open with the same figures, and whichever was changed is used."""

    # The fields that hold the TOML, and the optional file.
    text_name: str
    file_name: str

    def add_boxes(self, boxes: Mapping[str, forms.Field], text: str) -> None:
        """Each box has its parameter's name. One that a post leaves out keeps its default."""
        self.box_names = list(boxes)
        self.fields.update(boxes)
        self.initial[self.text_name] = text
        if self.is_bound:
            data = self.data.copy()  # type: ignore[attr-defined]
            for name, box in boxes.items():
                data.setdefault(name, box.initial)
            self.data = data

    def section(self, title: str, note: str, *names: str, is_folded: bool = True) -> Section:
        """A name also stands for every box in the table of that name."""
        fields = [self[each] for name in names for each in self._names_under(name)]
        return Section(title, note, fields, is_folded)

    def _names_under(self, name: str) -> list[str]:
        if name in self.fields:
            return [name]
        return [each for each in self.fields if each.startswith(f"{name}.")]

    @property
    def uses_text(self) -> bool:
        text = self[self.text_name]
        return bool(str(text.value() or "").strip()) and is_changed(text)

    def changed_boxes(self) -> list[forms.BoundField]:
        """Compared by value, so that 3 is not a change from 3.0."""
        boxes = (self[name] for name in self.box_names)
        return [
            box
            for box in boxes
            if box.errors or self.cleaned_data[box.name] != box.field.clean(box.initial)
        ]

    def box_values(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.box_names}

    def clean(self) -> None:
        changed = self.changed_boxes()
        if self.uses_text and changed:
            labels = listed(f"“{box.label}”" for box in changed[:3])
            self.add_error(
                self.text_name,
                f"You changed both the text and the boxes, including {labels}. Only one can be "
                "used: empty the text to use the boxes, or put the boxes back to use the text.",
            )
        if self.errors:
            self._ask_for_file_again()

    def show_refusal(self, error: ValidationError) -> None:
        """Put the model's refusal beside the box at fault, in the words of its label."""
        name = getattr(error, "code", None) or ""
        at_fault = self._names_under(name)
        message = " ".join(error.messages)
        is_outside_the_text = bool(at_fault) and at_fault[0] not in self.box_names
        if self.uses_text and name and not is_outside_the_text:
            self.add_error(self.text_name, message)
        elif at_fault:
            label = self.fields[at_fault[0]].label
            self.add_error(at_fault[0], message.replace(f"“{name}”", f"“{label}”"))
        else:
            self.add_error(None, message)
        self._ask_for_file_again()

    def _ask_for_file_again(self) -> None:
        """A browser empties the file box, so a second try would quietly run without the file."""
        file = self.files.get(self.file_name)
        if file and self.file_name not in self.errors:
            self.add_error(self.file_name, f"Choose {file.name} again, since it was not kept.")
