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


def _number_axis(field: str, title: str, zero: bool = True) -> Spec:
    return {"field": field, "type": "quantitative", "title": title, "scale": {"zero": zero}}


def _interpolation(steps: bool) -> str:
    return "step-after" if steps else "linear"


def fans(
    points: Sequence[Point], title: str, steps: bool = False, mark: float | None = None
) -> Spec:
    """A fan chart for each series. Points have a year, and percentiles p5, p25, p50, p75, p95."""
    shape = {"interpolate": _interpolation(steps)}
    bands = [
        {
            "mark": {"type": "area", "color": colour, **shape},
            "encoding": {"y": _number_axis(low, title), "y2": {"field": high}},
        }
        for low, high, colour in (("p5", "p95", "#cfe2f0"), ("p25", "p75", "#7fb0d6"))
    ]
    median = {
        "mark": {"type": "line", "color": "#0b0c0c", **shape},
        "encoding": {"y": _number_axis("p50", title)},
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

    encoding = {"x": _YEAR, "y": _number_axis("value", title, zero), "color": channel(COLOURS)}
    layers: list[Spec] = [
        {
            "mark": {
                "type": "line",
                "strokeWidth": 2.5,
                "interpolate": _interpolation(steps),
            },
            "encoding": {"strokeDash": channel(_DASHES)},
        }
    ]
    if len(points) < 40:
        layers.append({"mark": {"type": "circle", "size": 45, "opacity": 1}})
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
            "x": _number_axis("from", across, False) | {"bin": "binned", "axis": {"tickCount": 10}},
            "x2": {"field": "to"},
            "y": _number_axis("share", up),
        },
    }


def _row_axis(points: Sequence[Point]) -> Spec:
    """Rows are keyed by position and not by name, so that two of one name stay apart."""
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
    points = []
    level = 0.0
    for place, (name, amount) in enumerate(steps):
        is_total = place in (0, len(steps) - 1)
        start: float
        if is_total:
            start = 0
            level = amount
            colour = "#484949"
            label = f"{amount:z,.1f}"
        else:
            start = level
            level += amount
            colour = COLOURS[0] if amount >= 0 else COLOURS[1]
            label = f"{amount:+z,.1f}"
        bar = {
            "from": start,
            "to": level,
            "end": max(start, level),
            "colour": colour,
            "label": label,
        }
        points.append({"place": place, "name": name, **bar})
    bars = {
        "x": _number_axis("from", title),
        "x2": {"field": "to"},
        "color": {"field": "colour", "scale": None},
    }
    text = {"type": "text", "align": "left", "dx": 5, "fontSize": 13}
    layers = [
        {"mark": "bar", "encoding": bars},
        {"mark": text, "encoding": {"x": _number_axis("end", title), "text": {"field": "label"}}},
    ]
    size = {"width": 440, "height": 26 * len(points)}
    return {
        "data": {"values": points},
        **size,
        "encoding": {"y": _row_axis(points)},
        "layer": layers,
    }


def corridor(points: Sequence[Point], centre: float, width: float, title: str) -> Spec:
    """Dots against a band of `width` either side of `centre`. Points have name, series, value."""
    names = list(dict.fromkeys(point["name"] for point in points))
    placed = [point | {"place": names.index(point["name"])} for point in points]
    values = [centre - width, centre + width, *(point["value"] for point in points)]
    across = _number_axis("value", title, False) | {
        "scale": {"domain": [min(values) - 1, max(values) + 1]}
    }
    across["axis"] = {"tickCount": 8}
    down = _row_axis([{"name": name} for name in names])
    down["axis"]["grid"] = True
    series = by_series(sorted({point["series"] for point in points}))
    band = {"values": [{"value": centre - width, "to": centre + width}]}
    layers = [
        {
            "data": band,
            "mark": {"type": "rect", "color": "#cfe2f0"},
            "encoding": {"x": across, "x2": {"field": "to"}},
        },
        {"data": {"values": [{"value": centre}]}, "mark": "rule", "encoding": {"x": across}},
        {
            "mark": DOT,
            "encoding": {"x": across, "y": down} | series,
        },
    ]
    return {
        "data": {"values": placed},
        "width": 440,
        "height": 20 * len(names) + 30,
        "layer": layers,
    }
