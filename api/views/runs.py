"""Projections, and other long calculations."""

from typing import Any

from rest_framework import serializers as s

from api.access import operation, valid
from api.shapes import Exact, Finding, Shape
from api.views.returns import PARTIES
from funds.lookup import find_entry, find_round
from modelling import runs
from modelling.lookup import find_run
from modelling.models import Run as Stored
from modelling.presenters import PRESENTERS
from modelling.projection import projections
from modelling.projection.engine.plan import Choices


class NewProjection(Exact):
    fund = s.SlugField(
        required=False, help_text="Its slug. Without one, a reviewer projects the scheme."
    )
    scenarios, seed = (
        s.IntegerField(default=Choices.scenarios),
        s.IntegerField(default=Choices.seed),
    )
    buffer, cap = s.FloatField(default=Choices.buffer), s.FloatField(default=Choices.cap)
    high_rate, first_year_return = (
        s.FloatField(default=Choices.high_rate),
        s.FloatField(required=False),
    )
    economy = s.CharField(
        required=False, max_length=10_000, help_text="The generator's parameters, as TOML."
    )
    file = s.FileField(required=False, help_text="Your own scenarios.")


class Run(Shape):
    id, kind, state = s.IntegerField(), s.CharField(), s.ChoiceField(Stored.State.values)
    parts, parts_done, findings = s.IntegerField(), s.IntegerField(), Finding(many=True)
    results = s.DictField(allow_null=True, help_text="With the inputs that made them.")


@operation("GET", PARTIES, Run)
def get_run(request: Any, pk: int) -> Any:
    """A run's progress, and then its results."""
    run = find_run(request.user, pk)
    return {
        **{name: getattr(run, name) for name in ("id", "kind", "state", "parts_done")},
        "parts": run.parts_in_all,
        "findings": [{"fund": None, **finding} for finding in run.finding_data],
        "results": PRESENTERS[run.kind][0](run) if run.is_done else None,
    }


@operation("POST", PARTIES, Run, NewProjection, 202)
def start_projection(request: Any, slug: str) -> Any:
    """Starts the asset-liability model."""
    round, given = find_round(request.user, slug), valid(NewProjection, request)
    entry = find_entry(request.user, slug, given.pop("fund")) if "fund" in given else None
    file = given.pop("file", None)
    return get_run(request, projections.start(request.user, round, entry, given, file).pk)


@operation("POST", PARTIES, Run)
def cancel_run(request: Any, pk: int) -> Any:
    """Cancels a run that has not finished."""
    runs.cancel(request.user, find_run(request.user, pk))
    return get_run(request, pk)
