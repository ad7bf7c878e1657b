"""An axis with round numbers on it, and a key to the markers."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

from core.exhibits.charts.canvas import INK, Canvas, Marker, shortened, text_width

_KEY_LINE = 22


class Scale(NamedTuple):
    ticks: list[float]

    @classmethod
    def spanning(cls, values: Sequence[float], most_steps: int = 7) -> Self:
        low, high = min(values), max(values)
        if high - low < 1e-6:
            low, high = low - 1, high + 1
        rough_step = (high - low) / most_steps
        power = 10 ** math.floor(math.log10(rough_step))
        step = next(power * each for each in (1, 2, 5, 10) if power * each >= rough_step)
        counts = range(math.floor(low / step), math.ceil(high / step) + 1)
        return cls([round(count * step, 9) for count in counts])

    def place(self, value: float, start: float, end: float) -> float:
        """Where the value falls, on an axis that is drawn from `start` to `end`."""
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return start + share * (end - start)


def tick_label(tick: float) -> str:
    return f"{tick:z,g}".replace("-", "−")


def draw_key(canvas: Canvas, markers: Mapping[str, Marker], width: float) -> float:
    """Draw it across the top, and give its height. One series needs no key."""
    if len(markers) < 2:
        return 0
    x, y = 0.0, 14.0
    for series, marker in markers.items():
        name = shortened(series, 260)
        needed = text_width(name) + 40
        if x and x + needed > width:
            x, y = 0, y + _KEY_LINE
        canvas.mark(x + 8, y - 4, marker)
        canvas.text(x + 20, y, name, colour=INK)
        x += needed
    return y + 12
