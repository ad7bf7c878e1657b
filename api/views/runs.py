"""Projections, and other long calculations."""

from typing import Any

from rest_framework import serializers

from api.access import operation, valid
from api.shapes import Exact, Finding, Shape
from api.views.returns import PARTIES
from funds.lookup import find_entry, find_round
from modelling import runs
from modelling.lookup import find_run
from modelling.models import Run as StoredRun
from modelling.presenters import PRESENTERS
from modelling.projection import projections
from modelling.projection.engine.calibrations import CALIBRATIONS
from modelling.projection.engine.plan import Choices


class NewProjection(Exact):
    fund = serializers.SlugField(
        required=False, help_text="The fund's slug. Without one, a reviewer projects the scheme."
    )
    scenarios = serializers.IntegerField(default=Choices.scenarios)
    seed = serializers.IntegerField(default=Choices.seed)
    buffer = serializers.FloatField(default=Choices.buffer)
    cap = serializers.FloatField(default=Choices.cap)
    high_rate = serializers.FloatField(default=Choices.high_rate)
    first_year_return = serializers.FloatField(required=False)
    calibration = serializers.ChoiceField(
        CALIBRATIONS, required=False, help_text="Without one, the rule book's default is used."
    )
    economy = serializers.CharField(
        required=False, max_length=10_000, help_text="The generator's parameters, as TOML."
    )
    file = serializers.FileField(required=False, help_text="Your own scenarios.")


class Run(Shape):
    id = serializers.IntegerField()
    kind = serializers.CharField()
    state = serializers.ChoiceField(StoredRun.State.values)
    parts = serializers.IntegerField()
    parts_done = serializers.IntegerField()
    findings = Finding(many=True)
    results = serializers.DictField(
        allow_null=True, help_text="The results, with the inputs that made them."
    )


@operation("GET", PARTIES, Run)
def get_run(request: Any, pk: int) -> Any:
    """Gives a run's progress, and then its results."""
    run = find_run(request.user, pk)
    return {
        "id": run.pk,
        "kind": run.kind,
        "state": run.state,
        "parts_done": run.parts_done,
        "parts": run.parts_in_all,
        "findings": [{"fund": None, **finding} for finding in run.finding_data],
        "results": PRESENTERS[run.kind].results(run) if run.is_done else None,
    }


@operation("POST", PARTIES, Run, NewProjection, 202)
def start_projection(request: Any, slug: str) -> Any:
    """Starts the asset-liability model."""
    round = find_round(request.user, slug)
    given = valid(NewProjection, request)
    entry = find_entry(request.user, slug, given.pop("fund")) if "fund" in given else None
    file = given.pop("file", None)
    run = projections.start(request.user, round, entry, given, file)
    return get_run(request, run.pk)


@operation("POST", PARTIES, Run)
def cancel_run(request: Any, pk: int) -> Any:
    """Cancels a run that has not finished."""
    runs.cancel(request.user, find_run(request.user, pk))
    return get_run(request, pk)
