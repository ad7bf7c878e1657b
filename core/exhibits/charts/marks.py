"""The kinds of chart, as Vega-Lite. Shape or a letter repeats whatever colour says."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

Spec = dict[str, Any]
# Each has a "subject", which names what it is about, and the values that its chart plots.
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
LINK = {"href": {"field": "link"}}
DOT = {
    "type": "point",
    "filled": True,
    "size": 110,
    "opacity": 0.9,
    "stroke": "#fff",
    "strokeWidth": 0.6,
}
_GUIDE = {"color": "#484949", "strokeDash": [5, 4], "strokeWidth": 1.2}
DOWN_THE_SIDE = {"field": "subject", "type": "nominal", "sort": None, "title": None, "axis": None}
ROW_HEIGHT = 18


def _scale(values: Sequence[float]) -> Spec:
    """A little wider than the values, but not below zero unless one of them is."""
    room = (max(values) - min(values)) * 0.03 or 1
    low = min(values) - room
    if min(values) >= 0:
        low = max(low, 0)
    return {"domain": [low, max(values) + room], "nice": True, "zero": False}


def _number_axis(field: str, title: str, values: Sequence[float]) -> Spec:
    axis = {"tickCount": 8}
    return {
        "field": field,
        "type": "quantitative",
        "title": title,
        "scale": _scale(values),
        "axis": axis,
    }


def by_series(names: Sequence[str]) -> Spec:
    """A colour and a shape for each series, with a legend if there are several."""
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


def _rule(channel: str, at: float) -> Spec:
    encoding = {channel: {"datum": at, "type": "quantitative"}}
    return {"data": {"values": [{}]}, "mark": {"type": "rule", **_GUIDE}, "encoding": encoding}


def panels_of(points: Sequence[Point], most: int) -> list[list[Point]]:
    """The points, shared evenly among panels of at most `most` subjects each."""
    subjects = list(dict.fromkeys(point["subject"] for point in points))
    panel_count = math.ceil(len(subjects) / most)
    size = math.ceil(len(subjects) / panel_count)
    panel_of = {subject: place // size for place, subject in enumerate(subjects)}
    panels: list[list[Point]] = [[] for _ in range(max(panel_of.values()) + 1)]
    for point in points:
        panels[panel_of[point["subject"]]].append(point)
    return panels


@dataclass(frozen=True)
class Scatter:
    x: str
    y: str
    # Whether to give both axes one scale, and draw the line on which x equals y.
    equality: bool = False

    def specs(self, points: Sequence[Point], most: int) -> list[Spec]:
        xs = [point["x"] for point in points]
        ys = [point["y"] for point in points]
        if self.equality:
            xs = ys = xs + ys
        axes = {"x": _number_axis("x", self.x, xs), "y": _number_axis("y", self.y, ys)}
        series = by_series(sorted({point["series"] for point in points}))
        layers: list[Spec] = [{"mark": DOT, "encoding": axes | series | LINK}]
        if self.equality:
            ends = {"values": [{"x": end, "y": end} for end in axes["x"]["scale"]["domain"]]}
            layers.insert(0, {"data": ends, "mark": {"type": "line", **_GUIDE}, "encoding": axes})
        return [{"data": {"values": points}, "width": 680, "height": 440, "layer": layers}]


@dataclass(frozen=True)
class Dots:
    """A row for each subject, so that long names stay level."""

    x: str
    guide: float | None = None
    series: tuple[str, ...] = ()

    def specs(self, points: Sequence[Point], most: int) -> list[Spec]:
        guides = [] if self.guide is None else [self.guide]
        x = _number_axis("x", self.x, [point["x"] for point in points] + guides)
        y = DOWN_THE_SIDE | {
            "axis": {"grid": True, "labels": False, "ticks": False, "domain": False}
        }
        series = by_series(self.series or sorted({point["series"] for point in points}))
        mark = DOT
        if self.series:
            # Hollow where a row has several points, so that equal figures do not hide each other.
            mark = {"type": "point", "size": 70, "strokeWidth": 2, "opacity": 1}
        above = x | {"title": None, "axis": x["axis"] | {"orient": "top", "grid": False}}
        layers = [
            {"mark": mark, "encoding": {"x": x, "y": y} | series | LINK},
            *(_rule("x", at) for at in guides),
        ]
        # A tall chart has its scale at both ends.
        ruler = {"mark": {"type": "point", "opacity": 0}, "encoding": {"x": above}}
        return [
            {
                "data": {"values": panel},
                "width": 440,
                "height": {"step": ROW_HEIGHT},
                "layer": [ruler, {"layer": layers}],
                "resolve": {"axis": {"x": "independent"}},
            }
            for panel in panels_of(points, most)
        ]
