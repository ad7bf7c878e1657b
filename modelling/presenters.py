"""How each kind of run is shown, on its page and through the API."""

from collections.abc import Callable
from typing import Any, NamedTuple

from core.exhibits.exhibit import Exhibit
from modelling.models import Run
from modelling.projection import exhibits as projection_exhibits
from modelling.projection import projections
from modelling.valuation import exhibits as valuation_exhibits
from modelling.valuation import valuations

Results = dict[str, Any]


class Presenter(NamedTuple):
    results: Callable[[Run], Results]
    description: Callable[[Results], list[str]]
    exhibits: Callable[[Results], list[Exhibit]]


PRESENTERS: dict[str, Presenter] = {
    Run.Kind.PROJECTION: Presenter(
        projections.as_data, projection_exhibits.description, projection_exhibits.exhibits
    ),
    Run.Kind.VALUATION: Presenter(
        valuations.as_data, valuation_exhibits.description, valuation_exhibits.exhibits
    ),
}
