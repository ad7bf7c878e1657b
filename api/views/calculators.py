"""The calculators. Their inputs are declared with them, and may be numbers or text."""

from collections.abc import Sequence
from typing import Any

from rest_framework import serializers

from accounts.access import PARTICIPANTS
from api.access import View, operation, page_of, valid
from api.shapes import AFile, Exact, Shape
from calculators import records, unfunded_fields
from calculators.catalogue import CALCULATORS
from calculators.fields import Field
from calculators.lookup import find_guarantee_sheet, find_valuation
from calculators.models import UnfundedValuation
from calculators.sheets import unfunded
from calculators.sheets.sheet import Sheet
from core.responses import attachment
from reviews.viewing import Viewing


class Calculation(Shape):
    summary = serializers.ListField(
        child=serializers.CharField(),
        help_text="The result in sentences. Beside it are the keys that its command prints.",
    )


class Cases(Shape):
    results = serializers.ListField(child=serializers.DictField())


class Saved(Shape):
    id = serializers.IntegerField()
    scheme = serializers.CharField()
    date = serializers.DateField()


def _serializer_field(field: Field) -> serializers.BooleanField | serializers.CharField:
    if field.unit == "yes/no":
        return serializers.BooleanField(default=False, help_text=field.label)
    return serializers.CharField(
        required=field.required,
        allow_blank=True,
        allow_null=True,
        help_text=f"{field.label} ({field.unit}). {field.help}".strip(),
    )


def _shape(name: str, fields: Sequence[Field]) -> type[Shape]:
    declared = {field.name: _serializer_field(field) for field in fields}
    return type(name.title().replace("-", ""), (Exact,), declared)


def _answer(sheet: Sheet) -> Any:
    return sheet.data | {"summary": sheet.lines}


_SHAPES = {name: _shape(name, calculator.fields) for name, calculator in CALCULATORS.items()}
_UNFUNDED = _shape("unfunded", unfunded_fields.FIELDS)


def calculating(name: str, as_pdf: bool) -> View:
    def calculate(request: Any) -> Any:
        sheet = CALCULATORS[name].sheet(valid(_SHAPES[name], request))
        if as_pdf:
            return attachment(sheet.pdf(), f"{name}.pdf")
        return _answer(sheet)

    calculate.__name__ = name.replace("-", "_")
    calculate.__doc__ = f"Runs the calculator “{CALCULATORS[name].title}”. Nothing is kept."
    gives: type = Calculation
    if as_pdf:
        calculate.__name__ += "_pdf"
        gives = bytes
    return operation("POST", PARTICIPANTS, gives, _SHAPES[name])(calculate)


@operation("POST", PARTICIPANTS, Cases, AFile)
def avc_cases(request: Any) -> Any:
    """Gives a result or a message for each row of a file. Nothing is kept."""
    return {"results": records.avc_cases(valid(AFile, request)["file"])}


@operation("GET", PARTICIPANTS, Calculation, query=["edition"])
def get_guarantee(request: Any, slug: str, fund: str) -> Any:
    """Gives a guaranteed fund's payments, from its signed return."""
    return _answer(find_guarantee_sheet(Viewing.asked_for(request, slug, fund), fund))


@operation("GET", PARTICIPANTS, Saved(many=True))
def list_unfunded(request: Any) -> Any:
    """Lists the latest version of each unfunded scheme's valuation that you can see."""
    saved = UnfundedValuation.objects.visible_to(request.user).latest_versions()
    return page_of(request, saved, lambda valuation: Saved(valuation).data)


@operation("GET", PARTICIPANTS, Calculation)
def get_unfunded(request: Any, pk: int) -> Any:
    """Gives a saved valuation's inputs and results."""
    typed = find_valuation(request.user, pk).typed
    return {"id": pk, "inputs": typed} | _answer(unfunded.sheet(typed))


@operation("GET", PARTICIPANTS, bytes)
def get_unfunded_pdf(request: Any, pk: int) -> Any:
    """Gives a saved valuation as a PDF."""
    return attachment(unfunded.sheet(find_valuation(request.user, pk).typed).pdf(), "valuation.pdf")


@operation("POST", PARTICIPANTS, Calculation, _UNFUNDED, 201)
def save_unfunded(request: Any) -> Any:
    """Saves a version of a valuation for your organisation."""
    saved = records.save_unfunded(request.user, valid(_UNFUNDED, request))
    return get_unfunded(request, saved.pk)
