"""Rectangles on a page. They are turned so that the text reads across, and y runs down."""

from dataclasses import dataclass
from typing import NamedTuple

from submissions.findings import Box

# Left, bottom, right and top, as the PDF stores them.
Stored = tuple[float, float, float, float]


class Rectangle(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def union(self, other: "Rectangle") -> "Rectangle":
        """The smallest rectangle that holds both."""
        return Rectangle(
            min(self.left, other.left),
            min(self.top, other.top),
            max(self.right, other.right),
            max(self.bottom, other.bottom),
        )

    def shared_width(self, other: "Rectangle") -> float:
        return min(self.right, other.right) - max(self.left, other.left)

    def shared_height(self, other: "Rectangle") -> float:
        return min(self.bottom, other.bottom) - max(self.top, other.top)


def _turn_anticlockwise(area: Rectangle, width: float) -> Rectangle:
    return Rectangle(area.top, width - area.right, area.bottom, width - area.left)


@dataclass(frozen=True)
class Frame:
    """How a page's stored coordinates relate to its text and to its picture."""

    edges: Stored
    # Quarter turns clockwise: those that make the text read across, and those a viewer makes.
    text_turns: int
    display_turns: int

    def size(self, turns: int) -> tuple[float, float]:
        left, bottom, right, top = self.edges
        if turns % 2:
            return top - bottom, right - left
        return right - left, top - bottom

    def _turned(self, area: Rectangle, start: int, end: int) -> Rectangle:
        while start % 4 != end % 4:
            area = _turn_anticlockwise(area, self.size(start)[0])
            start -= 1
        return area

    def upright(self, stored: Stored) -> Rectangle:
        left, bottom, right, top = stored
        x, y = self.edges[0], self.edges[3]
        area = Rectangle(left - x, y - top, right - x, y - bottom)
        return self._turned(area, 0, self.text_turns) if self.text_turns else area

    def on_picture(self, area: Rectangle) -> Box:
        shown = self._turned(area, self.text_turns, self.display_turns)
        width, height = self.size(self.display_turns)
        shares = (
            shown.left / width,
            shown.top / height,
            shown.right / width,
            shown.bottom / height,
        )
        return Box(*(round(share, 4) for share in shares))
