"""Joining wrapped lines into blocks, each a cell or a paragraph, and blocks into rows."""

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import inf

from submissions.reading.formats.pdf.geometry import Rectangle
from submissions.reading.formats.pdf.pieces import Page, Piece
from submissions.reading.text_shapes import carries_on, is_figure, is_phrase, is_year

# In multiples of the font's size.
_WIDEST_LINE_SPACING = 1.75
_FEWEST_ROWS_IN_A_PANEL = 4


@dataclass(eq=False)
class Block:
    page: Page
    lines: list[Piece]
    area: Rectangle
    # The figures that stand level with it, to its right.
    beside: list[Piece] = field(default_factory=list)

    @property
    def text(self) -> str:
        text = self.lines[0].text
        for line in self.lines[1:]:
            split_word = text.endswith(("-", "/")) and text[-2:-1].isalnum()
            text += line.text if split_word else f" {line.text}"
        return text

    @property
    def size(self) -> float:
        return self.lines[0].size

    @property
    def is_figure(self) -> bool:
        return is_figure(self.text)


def _is_plain_figure(piece: Piece) -> bool:
    """Not a year, which may be one line of a column's heading."""
    return piece.is_figure and not is_year(piece.text)


def _figures_beside(piece: Piece, figures: list[Piece]) -> list[Piece]:
    return [
        figure
        for figure in figures
        if figure.area.left > piece.area.right
        and figure.area.shared_height(piece.area) > 0.25 * piece.size
    ]


class _Joiner:
    """Decides whether a line is the rest of the block above it."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.figures = [piece for piece in page.pieces if piece.is_figure]
        baselines = sorted(piece.baseline for piece in self.figures if _is_plain_figure(piece))
        steps = [below - above for above, below in pairwise(baselines) if below - above > 5]
        self.row_spacing = min(steps, default=inf)
        self.line_spacing: dict[float, float] = {}
        for above, below in pairwise(sorted(page.pieces, key=lambda piece: piece.drawn_from)):
            step = below.baseline - above.baseline
            if above.size == below.size and step > 0.9 * above.size:
                self.line_spacing[above.size] = min(step, self.line_spacing.get(above.size, inf))

    def _is_ruled_between(self, above: Piece, below: Piece) -> bool:
        return any(
            above.baseline < rule.bottom and rule.top < below.area.top + 0.2 * below.size
            for rule in self.page.rules
            if rule.shared_width(below.area) > 0.5 * below.area.width
        )

    def _is_another_row(self, block: Block, piece: Piece, beside: list[Piece]) -> bool:
        above = block.lines[-1]
        if above.is_figure and piece.is_figure:
            return True
        if _is_plain_figure(above) or _is_plain_figure(piece):
            return not carries_on(block.text, piece.text) or piece.text.casefold() == "n/a"
        return any(
            abs(ours.baseline - theirs.baseline) > 0.6 * piece.size
            for ours in block.beside
            for theirs in beside
            if _is_plain_figure(ours) or is_year(theirs.text)
        )

    def _is_closely_spaced(self, above: Piece, below: Piece) -> bool:
        step = below.baseline - above.baseline
        tightest = self.line_spacing.get(below.size, inf)
        return step < 0.93 * self.row_spacing and step < 1.12 * tightest

    def continues(self, block: Block, piece: Piece, beside: list[Piece]) -> bool:
        above = block.lines[-1]
        step = piece.baseline - above.baseline
        if not 0.5 * piece.size < step < _WIDEST_LINE_SPACING * piece.size:
            return False
        if self._is_ruled_between(above, piece) or self._is_another_row(block, piece, beside):
            return False
        if abs(above.size - piece.size) > 0.3 or above.bold != piece.bold:
            # A label's second line may be an aside in lighter type.
            return bool(block.beside) and not beside and piece.size <= above.size and not piece.bold
        # A PDF draws all of a cell's lines before it draws the next cell.
        drawn_together = piece.drawn_from == above.drawn_to + 1 and any(
            figure.drawn_from > piece.drawn_to for figure in block.beside
        )
        is_prose = above.area.width > 30 * above.size and not beside and not block.beside
        if drawn_together or is_prose or self._is_closely_spaced(above, piece):
            return True
        as_tight_as_any = step < 1.12 * self.line_spacing.get(piece.size, inf)
        return as_tight_as_any and carries_on(block.text, piece.text)


def blocks_in(page: Page) -> list[Block]:
    joiner = _Joiner(page)
    blocks: list[Block] = []
    for piece in page.pieces:
        beside = _figures_beside(piece, joiner.figures)
        just_above = [
            block
            for block in blocks[-40:]
            if block.area.shared_width(piece.area) > 0
            and piece.baseline - block.lines[-1].baseline < _WIDEST_LINE_SPACING * piece.size
        ]
        if len(just_above) == 1 and joiner.continues(just_above[0], piece, beside):
            block = just_above[0]
            block.lines.append(piece)
            block.area = block.area.union(piece.area)
            block.beside += beside
        else:
            blocks.append(Block(page, [piece], piece.area, beside))
    return blocks


def rows_of(blocks: list[Block]) -> list[list[Block]]:
    """Blocks that stand level with each other, from left to right."""
    rows: list[list[Block]] = []
    for block in sorted(blocks, key=lambda each: each.area.top):
        row = rows[-1] if rows else []
        level = any(other.area.shared_height(block.area) > 0.25 * block.size for other in row)
        if level and all(other.area.shared_width(block.area) <= 0 for other in row):
            row.append(block)
        else:
            rows.append([block])
    return [sorted(row, key=lambda each: each.area.left) for row in rows]


def _second_panel(page: Page) -> Rectangle | None:
    """The area of a second table's labels, where it stands to the right of another's figures."""
    figures = [piece for piece in page.pieces if _is_plain_figure(piece)]
    labels = [
        piece for piece in page.pieces if is_phrase(piece.text) and _figures_beside(piece, figures)
    ]
    starts = Counter(round(label.area.left) for label in labels)
    for left, count in sorted(starts.items()):
        if count < _FEWEST_ROWS_IN_A_PANEL:
            continue
        own = [label.area for label in labels if round(label.area.left) == left]
        area = Rectangle(left - 8, own[0].top, inf, own[-1].bottom)
        earlier = [
            label
            for label in labels
            if label.area.shared_height(area) > 0
            and any(figure.area.right < area.left for figure in _figures_beside(label, figures))
        ]
        if len(earlier) >= _FEWEST_ROWS_IN_A_PANEL - 1:
            return area
    return None


def _extent_beside(page: Page, second: Rectangle) -> tuple[float, float]:
    """The top and bottom of two tables side by side: the nearest lines that run across both."""
    across = [piece for piece in page.pieces if piece.area.left < second.left < piece.area.right]
    above = (piece.baseline for piece in across if piece.baseline < second.top)
    below = (piece.area.top for piece in across if piece.area.top > second.bottom)
    return max(above, default=0.0), min(below, default=inf)


def panels_of(page: Page) -> list[Page]:
    """The page in reading order, as several pages where it has tables side by side."""
    second = _second_panel(page)
    if second is None:
        return [page]
    top, bottom = _extent_beside(page, second)
    above: list[Piece] = []
    left: list[Piece] = []
    right: list[Piece] = []
    below: list[Piece] = []
    for piece in page.pieces:
        if piece.baseline <= top + 1:
            above.append(piece)
        elif piece.area.top >= bottom - 1:
            below.append(piece)
        elif piece.area.left < second.left:
            left.append(piece)
        else:
            right.append(piece)
    if not left or not right:
        return [page]
    parts = [replace(page, pieces=pieces) for pieces in (above, left, right, below) if pieces]
    return [panel for part in parts for panel in panels_of(part)]
