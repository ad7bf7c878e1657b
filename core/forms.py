"""Forms drawn with govuk-frontend's markup."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django import forms
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest

_CLASSES = {
    forms.Textarea: "govuk-textarea",
    forms.Select: "govuk-select",
    forms.FileInput: "govuk-file-upload",
    forms.CheckboxInput: "govuk-checkboxes__input",
}


def _class_of(widget: forms.Widget) -> str:
    for kind, name in _CLASSES.items():
        if isinstance(widget, kind):
            return name
    return "govuk-input"


class GovukField(forms.BoundField):
    def build_widget_attrs(
        self, attrs: dict[str, Any], widget: forms.Widget | None = None
    ) -> dict[str, Any]:
        attrs = super().build_widget_attrs(attrs, widget)
        widget = widget or self.field.widget
        name = _class_of(widget)
        classes = [name]
        if self.errors:
            classes.append(f"{name}--error")
        classes.append(widget.attrs.get("class", ""))
        # The server's messages are clearer than a browser's, and the same for everyone.
        attrs.pop("required", None)
        return attrs | {"class": " ".join(filter(None, classes))}


class GovukRenderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
    bound_field_class = GovukField


class FigureInput(forms.TextInput):
    """A short box with its unit beside it."""

    def __init__(self, suffix: str = "", prefix: str = "") -> None:
        super().__init__()
        self.prefix = prefix
        self.suffix = suffix


def is_changed(field: forms.BoundField) -> bool:
    """Whether the field differs from what it opened with, apart from spacing and line endings."""

    def words(value: Any) -> list[str]:
        return [] if value is None else str(value).split()

    return words(field.value()) != words(field.initial)


class Section(NamedTuple):
    """Some of a form's fields under a heading, for `forms/sections.html`."""

    title: str
    note: str
    fields: Sequence[forms.BoundField]
    is_folded: bool = False

    @property
    def is_open(self) -> bool:
        """A fold never hides an error, or something that was typed."""
        return any(field.errors or is_changed(field) for field in self.fields)


def text_area(
    label: str, missing: str = "", hint: str = "", rows: int = 3, longest: int = 4000
) -> forms.CharField:
    """Free text. It is required if `missing`, the message for an empty answer, is given."""
    return forms.CharField(
        label=label,
        help_text=hint,
        required=bool(missing),
        max_length=longest,
        error_messages={"required": missing},
        widget=forms.Textarea({"rows": rows}),
    )


def date_field(label: str, required: bool = True) -> forms.DateField:
    return forms.DateField(
        label=label if required else f"{label} (optional)",
        required=required,
        input_formats=["%Y-%m-%d", "%d %B %Y", "%d/%m/%Y"],
        error_messages={"required": f"Give the {label.lower()}."},
        widget=forms.DateInput({"type": "date", "class": "govuk-input--width-10"}, "%Y-%m-%d"),
    )


def file_field(label: str, hint: str, required: bool = True) -> forms.FileField:
    """An empty or oversized file gets through, so that the refusal can name the cause."""
    return forms.FileField(
        label=label,
        help_text=hint,
        required=required,
        allow_empty_file=True,
        error_messages={"required": "Choose a file."},
    )


def typed_reason(request: HttpRequest) -> str:
    """The text of a lone "reason" box, without the one character that a database cannot store."""
    return request.POST.get("reason", "").replace("\0", "").strip()
