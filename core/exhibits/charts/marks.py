"""The colours and shapes of series. A shape repeats whatever a colour says."""

from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import Any, NamedTuple

from core.exhibits.charts.canvas import Marker

# A Vega-Lite specification, and one row of its data.
Spec = dict[str, Any]
Point = dict[str, Any]

# Okabe and Ito's palette for colour-blind readers. With eight shapes, 56 series look distinct.
COLOURS = ["#0072b2", "#e69f00", "#000000", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"]
SHAPES = [
    "circle",
    "square",
    "triangle-up",
    "diamond",
    "cross",
    "triangle-down",
    "triangle-right",
    "triangle-left",
]
DOT = {
    "type": "point",
    "filled": True,
    "size": 110,
    "opacity": 0.9,
    "stroke": "#fff",
    "strokeWidth": 0.6,
}


class Dot(NamedTuple):
    """One figure, or pair of figures, on a chart that is drawn on a canvas."""

    subject: str
    series: str
    x: float
    y: float = 0
    # What the chart calls the subject. A scatter chart names only the dots that have one.
    label: str = ""
    is_stressed: bool = False
    # A chart with a row for each subject heads each run of one group.
    group: str = ""


def markers_for(names: Iterable[str], hollow: bool = False) -> dict[str, Marker]:
    looks = zip(names, cycle(SHAPES), cycle(COLOURS), strict=False)
    if hollow:
        return {name: Marker(shape, "none", colour, 4.2) for name, shape, colour in looks}
    return {name: Marker(shape, colour, radius=5) for name, shape, colour in looks}


def by_series(names: Sequence[str]) -> Spec:
    """For Vega-Lite: a colour and a shape for each series, with a legend if there are several."""
    legend = None
    if len(names) > 1:
        legend = {"orient": "top", "columns": 2, "labelExpr": "truncate(datum.label, 36)"}

    def channel(choices: list[str]) -> Spec:
        scale = {"domain": list(names), "range": choices}
        return {
            "field": "series",
            "type": "nominal",
            "title": None,
            "scale": scale,
            "legend": legend,
        }

    return {"color": channel(COLOURS), "shape": channel(SHAPES)}
