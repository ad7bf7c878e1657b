"""Charts of a few series, as Vega-Lite."""

import json
from collections.abc import Sequence

from core.exhibits.charts.marks import COLOURS, DOT, Point, Spec, by_series

_DASHES = [[1, 0], [8, 4], [2, 3], [10, 3, 2, 3]]
_YEAR = {
    "field": "year",
    "type": "quantitative",
    "title": None,
    "scale": {"zero": False, "nice": False},
    "axis": {"format": "d", "tickCount": 5, "tickMinStep": 1},
}


def _up(field: str, title: str, zero: bool = True) -> Spec:
    return {"field": field, "type": "quantitative", "title": title, "scale": {"zero": zero}}


def fans(
    points: Sequence[Point], title: str, steps: bool = False, mark: float | None = None
) -> Spec:
    """One for each series, on one scale. Points have a year and p5, p25, p50, p75 and p95."""
    shape = {"interpolate": "step-after" if steps else "linear"}
    bands = [
        {
            "mark": {"type": "area", "color": colour, **shape},
            "encoding": {"y": _up(low, title), "y2": {"field": high}},
        }
        for low, high, colour in (("p5", "p95", "#cfe2f0"), ("p25", "p75", "#7fb0d6"))
    ]
    median = {
        "mark": {"type": "line", "color": "#0b0c0c", **shape},
        "encoding": {"y": _up("p50", title)},
    }
    if mark is not None:
        dashes = {"type": "line", "color": "#484949", "strokeDash": [4, 3], "strokeWidth": 1}
        bands.append({"mark": dashes, "encoding": {"y": {"datum": mark, "type": "quantitative"}}})
    order = list(dict.fromkeys(point["series"] for point in points))
    header = {"title": None, "labelFontSize": 14, "labelFontWeight": "bold"}
    return {
        "data": {"values": points},
        "facet": {"field": "series", "type": "nominal", "sort": order, "header": header},
        "columns": 2,
        "resolve": {"axis": {"x": "independent"}},
        "spec": {"width": 320, "height": 190, "encoding": {"x": _YEAR}, "layer": [*bands, median]},
    }


def lines(points: Sequence[Point], title: str, zero: bool = True, steps: bool = False) -> Spec:
    """Points have a series, a year and a value."""
    names = list(dict.fromkeys(point["series"] for point in points))
    legend = {"orient": "top", "columns": 2, "symbolType": "stroke", "symbolSize": 700}

    def channel(choices: Sequence[object]) -> Spec:
        return {
            "field": "series",
            "title": None,
            "scale": {"domain": names, "range": choices},
            "legend": legend,
        }

    encoding = {"x": _YEAR, "y": _up("value", title, zero), "color": channel(COLOURS)}
    few = len(points) < 40
    layers: list[Spec] = [
        {
            "mark": {
                "type": "line",
                "strokeWidth": 2.5,
                "interpolate": "step-after" if steps else "linear",
            },
            "encoding": {"strokeDash": channel(_DASHES)},
        }
    ]
    layers += [{"mark": {"type": "circle", "size": 45, "opacity": 1}}] * few
    return {
        "data": {"values": points},
        "width": 680,
        "height": 260,
        "encoding": encoding,
        "layer": layers,
    }


def histogram(points: Sequence[Point], across: str, up: str) -> Spec:
    """Points have from, to and share."""
    return {
        "data": {"values": points},
        "width": 680,
        "height": 240,
        "mark": {"type": "bar", "color": COLOURS[0], "stroke": "#fff"},
        "encoding": {
            "x": _up("from", across, False) | {"bin": "binned", "axis": {"tickCount": 10}},
            "x2": {"field": "to"},
            "y": _up("share", up),
        },
    }


def _down(points: Sequence[Point]) -> Spec:
    """By place and not by name, so that two rows of one name stay apart."""
    names = json.dumps([point["name"][:48] for point in points], ensure_ascii=False)
    axis = {
        "labelExpr": f"{names}[datum.value]",
        "ticks": False,
        "domain": False,
        "labelPadding": 8,
    }
    return {"field": "place", "type": "ordinal", "title": None, "axis": axis}


def waterfall(steps: Sequence[tuple[str, float]], title: str) -> Spec:
    """The first and last are totals, and each between them is a change."""
    points, level = [], 0.0
    for place, (name, amount) in enumerate(steps):
        total = place in (0, len(steps) - 1)
        start, level = (0, amount) if total else (level, level + amount)
        colour = "#484949" if total else COLOURS[0] if amount >= 0 else COLOURS[1]
        label = f"{amount:z,.1f}" if total else f"{amount:+z,.1f}"
        bar = {
            "from": start,
            "to": level,
            "end": max(start, level),
            "colour": colour,
            "label": label,
        }
        points.append({"place": place, "name": name, **bar})
    bars = {
        "x": _up("from", title),
        "x2": {"field": "to"},
        "color": {"field": "colour", "scale": None},
    }
    text = {"type": "text", "align": "left", "dx": 5, "fontSize": 13}
    layers = [
        {"mark": "bar", "encoding": bars},
        {"mark": text, "encoding": {"x": _up("end", title), "text": {"field": "label"}}},
    ]
    size = {"width": 440, "height": 26 * len(points)}
    return {"data": {"values": points}, **size, "encoding": {"y": _down(points)}, "layer": layers}


def corridor(points: Sequence[Point], cap: float, width: float, title: str) -> Spec:
    """Points have a name, a series and a value."""
    names = list(dict.fromkeys(point["name"] for point in points))
    placed = [point | {"place": names.index(point["name"])} for point in points]
    values = [cap - width, cap + width, *(point["value"] for point in points)]
    across = _up("value", title, False) | {"scale": {"domain": [min(values) - 1, max(values) + 1]}}
    across["axis"] = {"tickCount": 8}
    down = _down([{"name": name} for name in names])
    down["axis"]["grid"] = True
    band = {"values": [{"value": cap - width, "to": cap + width}]}
    layers = [
        {
            "data": band,
            "mark": {"type": "rect", "color": "#cfe2f0"},
            "encoding": {"x": across, "x2": {"field": "to"}},
        },
        {"data": {"values": [{"value": cap}]}, "mark": "rule", "encoding": {"x": across}},
        {
            "mark": DOT,
            "encoding": {"x": across, "y": down} | by_series(sorted({p["series"] for p in points})),
        },
    ]
    return {
        "data": {"values": placed},
        "width": 440,
        "height": 20 * len(names) + 30,
        "layer": layers,
    }
