"""A fund's reference data, and the adjustments that changing it makes."""

from typing import Any

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from accounts.access import ACTUARY, PARTICIPANTS, REVIEWER
from api.access import operation, page_of, valid
from api.shapes import Exact, Reason, Shape
from funds import rounds
from funds.lookup import find_entry
from funds.models import Entry, Round
from funds.reference import LABELS, MEMBER_GROUPS, SHOCK_BASES
from measures.register import MEASURES
from reviews.adjustments import deciding
from reviews.adjustments.listing import ListedAdjustment, listed
from reviews.models import Adjustment
from reviews.viewing import Viewing
from submissions.reading.tables.reference import KINDS
from submissions.reading.values import read_value


def _field_for(name: str) -> serializers.Field[Any, Any, Any, Any]:
    options: dict[str, Any] = {"required": False, "help_text": LABELS[name]}
    if name == "exempt":
        return serializers.ListField(child=serializers.ChoiceField(list(MEASURES)), **options)
    if name == "shock_base":
        return serializers.ChoiceField(list(SHOCK_BASES), **options)
    if KINDS[name].unit == "yes/no":
        return serializers.BooleanField(**options)
    if KINDS[name].unit == "count":
        return serializers.IntegerField(allow_null=True, min_value=0, max_value=10**9, **options)
    return serializers.FloatField(allow_null=True, **options)


def _reference_fields() -> dict[str, Any]:
    return {name: _field_for(name) for name in LABELS}


ReferenceData: Any = type(
    "ReferenceData",
    (Shape,),
    {"fund": serializers.CharField(), "firm": serializers.CharField(allow_null=True)}
    | _reference_fields(),
)
ReferenceChange: Any = type(
    "ReferenceChange",
    (Exact,),
    {"reason": serializers.CharField(max_length=1000)} | _reference_fields(),
)


class MovedFlag(Shape):
    fund = serializers.CharField()
    measure = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class AdjustmentRow(Shape):
    id = serializers.IntegerField()
    fund = serializers.CharField(allow_null=True, help_text="Null for a change to the rule book.")
    kind = serializers.ChoiceField(Adjustment.Kind.values)
    change = serializers.CharField()
    reason = serializers.CharField()
    state = serializers.ChoiceField(Adjustment.State.values)
    moves = MovedFlag(many=True)


def _reference(entry: Entry) -> dict[str, Any]:
    names = {"fund": entry.fund.name, "firm": entry.firm.name if entry.firm else None}
    return names | vars(entry.reference)


@operation("GET", [ACTUARY, REVIEWER], ReferenceData)
def get_reference(request: Any, slug: str, fund: str) -> Any:
    """Gives a fund's reference data, under the reference file's names."""
    return _reference(find_entry(request.user, slug, fund))


def _check_figures(entry: Entry, values: dict[str, Any]) -> None:
    """By the same rules as the reference file's cells."""
    problems = {}
    for name, value in values.items():
        if value is not None and KINDS[name].possible:
            reading = read_value(repr(value), KINDS[name])
            if reading and reading.problem:
                problems[name] = reading.problem.message
    merged = vars(entry.reference) | values
    members = sum(merged[group] or 0 for group in MEMBER_GROUPS)
    if (values.get("members_without_backing") or 0) > members:
        problems["members_without_backing"] = "This is more than the four groups' members."
    if problems:
        raise ValidationError(problems)


@operation("PATCH", [REVIEWER], ReferenceData, ReferenceChange)
def change_reference(request: Any, slug: str, fund: str) -> Any:
    """Changes the fields that are given. An adjustment then needs a second reviewer."""
    entry = find_entry(request.user, slug, fund)
    given = valid(ReferenceChange, request)
    # A form's unticked boxes arrive as false, so only the keys that were sent are taken.
    values = {name: given[name] for name in LABELS if name in given and name in request.data}
    if "exempt" in values:
        values["exempt"] = tuple(key for key in MEASURES if key in values["exempt"])
    _check_figures(entry, values)
    rounds.change_reference(request.user, entry, values, given["reason"], seen=None)
    return _reference(entry)


def _row(adjustment: ListedAdjustment) -> dict[str, Any]:
    return dict(AdjustmentRow(adjustment).data)


@operation("GET", PARTICIPANTS, AdjustmentRow(many=True), query=["edition"])
def list_adjustments(request: Any, slug: str) -> Any:
    """Lists the adjustments in force. Until publication, reviewers get the rejected too."""
    viewing = Viewing.asked_for(request, slug)
    rows = viewing.adjustments()
    if viewing.edition is None and request.user.is_reviewer:
        rejected = viewing.round.adjustments.filter(state=Adjustment.State.REJECTED)
        rows += listed(viewing.round, rejected)
    return page_of(request, sorted(rows, key=lambda row: row.id), _row)


def _find(request: Any, pk: int) -> Adjustment:
    rounds = Round.objects.all() if request.user.is_reviewer else Round.objects.none()
    return get_object_or_404(Adjustment, pk=pk, round__in=rounds)


def _as_it_stands(adjustment: Adjustment) -> dict[str, Any]:
    (row,) = listed(adjustment.round, Adjustment.objects.filter(pk=adjustment.pk))
    return _row(row)


@operation("POST", [REVIEWER], AdjustmentRow)
def approve_adjustment(request: Any, pk: int) -> Any:
    """Approves an adjustment that another reviewer made."""
    adjustment = _find(request, pk)
    deciding.approve(request.user, adjustment)
    return _as_it_stands(adjustment)


@operation("POST", [REVIEWER], AdjustmentRow, Reason)
def reject_adjustment(request: Any, pk: int) -> Any:
    """Rejects an adjustment, which undoes it."""
    adjustment = _find(request, pk)
    deciding.reject(request.user, adjustment, valid(Reason, request)["reason"])
    return _as_it_stands(adjustment)
