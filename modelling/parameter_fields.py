"""Form fields for a model's parameters. The model itself decides which values are possible."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from core.forms import FigureInput

_FIGURE = re.compile(
    r"[-+]?([1-9]\d{0,2}(,\d{3})+(\.\d*)?|\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?", re.ASCII | re.I
)
_AGE_AND_RATE = re.compile(r"(?P<age>\d{1,3})(?:\s*[:;=]\s*|\s+)(?P<rate>[^%].*)", re.ASCII)


def _figure(text: str, is_percentage: bool) -> float | None:
    """None if the text is not a number. A whole number is an int, so that it prints as typed."""
    text = text.replace("−", "-")
    if is_percentage:
        text = text.removesuffix("%").strip()
    if len(text) > 30 or not _FIGURE.fullmatch(text):
        return None
    figure = float(text.replace(",", ""))
    return int(figure) if figure.is_integer() else figure


class FigureField(forms.Field):
    def __init__(
        self, label: str, unit: str, hint: str = "", initial: Any = None, required: bool = True
    ) -> None:
        super().__init__(
            label=label,
            help_text=hint,
            initial=initial,
            required=required,
            widget=FigureInput(unit),
            error_messages={"required": f"“{label}” is empty: give a number."},
        )
        self.is_percentage = unit.startswith("%")

    def to_python(self, value: Any) -> float | None:
        text = "" if value is None else str(value).strip()
        if not text:
            return None
        figure = _figure(text, self.is_percentage)
        if figure is None:
            raise ValidationError(f"“{self.label}” is “{text[:40]}”, which is not a number.")
        return figure


class RatesByAgeField(forms.Field):
    """An age and its percentage on each line, as pasted from a spreadsheet, or one percentage."""

    def __init__(self, label: str, hint: str, rates: Mapping[str, float]) -> None:
        super().__init__(
            label=label,
            help_text=hint,
            initial="\n".join(f"{age}: {rate}%" for age, rate in rates.items()),
            widget=forms.Textarea({"rows": 5}),
            error_messages={"required": f"“{label}” is empty: give its rates, or 0 for none."},
        )

    def _age_and_rate(self, line: str) -> tuple[str, float]:
        match = _AGE_AND_RATE.fullmatch(line)
        rate = _figure(match["rate"], is_percentage=True) if match else None
        if match is None or rate is None:
            raise ValidationError(
                f"“{self.label}” has the line “{line[:40]}”: give an age and a rate, like 40: 6%."
            )
        return str(int(match["age"])), rate

    def to_python(self, value: Any) -> float | dict[str, float]:
        text = str(value or "").strip()
        flat_rate = _figure(text, is_percentage=True)
        if flat_rate is not None:
            return flat_rate
        rates = {}
        for line in filter(None, map(str.strip, text.splitlines())):
            age, rate = self._age_and_rate(line)
            if age in rates:
                raise ValidationError(f"“{self.label}” has age {age} twice: keep one.")
            rates[age] = rate
        return rates


def toml_field(label: str, hint: str, longest: int) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text=hint,
        required=False,
        max_length=longest,
        widget=forms.Textarea({"rows": 14, "class": "code wide"}),
    )
