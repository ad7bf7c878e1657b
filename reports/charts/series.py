"""Charts of a few series, as Vega-Lite."""

from collections.abc import Sequence

from reports.charts.marks import COLOURS, Point, Spec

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


def fans(points: Sequence[Point], title: str, steps: bool = False) -> Spec:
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
    order = list(dict.fromkeys(point["series"] for point in points))
    header = {"title": None, "labelFontSize": 14, "labelFontWeight": "bold"}
    return {
        "data": {"values": points},
        "facet": {"field": "series", "type": "nominal", "sort": order, "header": header},
        "columns": 2,
        "resolve": {"axis": {"x": "independent"}},
        "spec": {"width": 320, "height": 190, "encoding": {"x": _YEAR}, "layer": [*bands, median]},
    }


def lines(points: Sequence[Point], title: str, zero: bool = True) -> Spec:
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
        {"mark": {"type": "line", "strokeWidth": 2.5}, "encoding": {"strokeDash": channel(_DASHES)}}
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
