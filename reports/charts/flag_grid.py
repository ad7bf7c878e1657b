"""The chart of flags by fund and measure. A letter repeats whatever colour says."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.exhibits.charts.marks import DOWN_THE_SIDE, LINK, ROW_HEIGHT, Point, Spec, panels_of
from measures.outcome import Flag
from metrics.wording import FLAG_WORDS

FLAG_MARKS = {
    Flag.RED: ("R", "#b3261e"),
    Flag.AMBER: ("A", "#ffbf47"),
    Flag.WHITE: ("W", "#ffffff"),
    Flag.GREEN: ("G", "#cfe4dc"),
    Flag.NOT_ASSESSED: ("?", "#b1b4b6"),
    Flag.NOT_APPLICABLE: ("–", "#f3f3f3"),
    Flag.NONE: ("·", "#f3f3f3"),
}


@dataclass(frozen=True)
class FlagGrid:
    def specs(self, points: Sequence[Point], most: int) -> list[Spec]:
        letters = {flag: letter for flag, (letter, _) in FLAG_MARKS.items()}
        colours = [colour for _, colour in FLAG_MARKS.values()]
        names = {flag: f"{letter}  {FLAG_WORDS[flag]}" for flag, letter in letters.items()}
        marked = [
            point | {"name": names[point["flag"]], "letter": letters[point["flag"]]}
            for point in points
        ]
        axis = {"orient": "top", "labelAngle": -40, "domain": False}
        x = {"field": "series", "type": "nominal", "sort": None, "title": None, "axis": axis}
        fill = {
            "field": "name",
            "title": None,
            "scale": {"domain": [*names.values()], "range": colours},
            "legend": {"orient": "right", "symbolStrokeColor": "#767676", "symbolSize": 160},
        }
        ink = {"condition": {"test": "datum.letter == 'R'", "value": "#fff"}, "value": "#0b0c0c"}
        layers = [
            {"mark": {"type": "rect", "stroke": "#b1b4b6"}, "encoding": {"fill": fill}},
            {
                "mark": {"type": "text", "fontSize": 12},
                "encoding": {"text": {"field": "letter"}, "color": ink},
            },
        ]
        return [
            {
                "data": {"values": panel},
                "width": {"step": 34},
                "height": {"step": ROW_HEIGHT},
                "encoding": {"x": x, "y": DOWN_THE_SIDE} | LINK,
                "layer": layers,
            }
            for panel in panels_of(marked, most)
        ]
