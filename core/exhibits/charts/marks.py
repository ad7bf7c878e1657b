"""The kinds of chart, as Vega-Lite. Shape or a letter repeats whatever colour says."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

Spec = dict[str, Any]
# Each has a "fund", and what its kind of chart plots.
Point = dict[str, Any]

# Okabe and Ito's palette for colour-blind readers. Seven and eight cycle into distinct pairs.
COLOURS = ["#0072b2", "#e69f00", "#000000", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"]
SHAPES = [
    *("circle", "square", "triangle-up", "diamond", "cross"),
    *("triangle-down", "triangle-right", "triangle-left"),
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
DOWN_THE_SIDE = {"field": "fund", "type": "nominal", "sort": None, "title": None, "axis": None}
ROW_HEIGHT = 18


def _scale(values: Sequence[float]) -> Spec:
    room = (max(values) - min(values)) * 0.03 or 1
    low = min(values) - room
    return {
        "domain": [max(low, 0) if min(values) >= 0 else low, max(values) + room],
        "nice": True,
        "zero": False,
    }


def _number(field: str, title: str, values: Sequence[float]) -> Spec:
    axis = {"tickCount": 8}
    return {
        "field": field,
        "type": "quantitative",
        "title": title,
        "scale": _scale(values),
        "axis": axis,
    }


def by_series(names: Sequence[str]) -> Spec:
    def channel(choices: list[str]) -> Spec:
        scale = {"domain": list(names), "range": choices}
        legend = (
            {"orient": "top", "columns": 2, "labelExpr": "truncate(datum.label, 36)"}
            if len(names) > 1
            else None
        )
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
    """Even shares of the funds, each with all its points."""
    funds = list(dict.fromkeys(point["fund"] for point in points))
    size = math.ceil(len(funds) / math.ceil(len(funds) / most))
    panel = {fund: place // size for place, fund in enumerate(funds)}
    return [[p for p in points if panel[p["fund"]] == n] for n in range(max(panel.values()) + 1)]


@dataclass(frozen=True)
class Scatter:
    x: str
    y: str
    equality: bool = False

    def specs(self, points: Sequence[Point], most: int) -> list[Spec]:
        xs, ys = ([point[axis] for point in points] for axis in "xy")
        if self.equality:
            xs = ys = xs + ys
        axes = {"x": _number("x", self.x, xs), "y": _number("y", self.y, ys)}
        series = by_series(sorted({point["series"] for point in points}))
        layers: list[Spec] = [{"mark": DOT, "encoding": axes | series | LINK}]
        if self.equality:
            ends = {"values": [{"x": end, "y": end} for end in axes["x"]["scale"]["domain"]]}
            layers.insert(0, {"data": ends, "mark": {"type": "line", **_GUIDE}, "encoding": axes})
        return [{"data": {"values": points}, "width": 680, "height": 440, "layer": layers}]


@dataclass(frozen=True)
class Dots:
    """Funds down the side, so that long names stay level."""

    x: str
    guide: float | None = None
    series: tuple[str, ...] = ()

    def specs(self, points: Sequence[Point], most: int) -> list[Spec]:
        guides = [] if self.guide is None else [self.guide]
        x = _number("x", self.x, [point["x"] for point in points] + guides)
        y = DOWN_THE_SIDE | {
            "axis": {"grid": True, "labels": False, "ticks": False, "domain": False}
        }
        series = by_series(self.series or sorted({point["series"] for point in points}))
        # Hollow where a fund has several, so that equal figures do not hide each other.
        mark = {"type": "point", "size": 70, "strokeWidth": 2, "opacity": 1} if self.series else DOT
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
