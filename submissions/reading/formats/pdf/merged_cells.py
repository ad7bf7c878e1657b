"""Side headings that span several ruled rows, and are printed halfway down them."""

from dataclasses import replace

from submissions.reading.formats.pdf.geometry import Rectangle
from submissions.reading.formats.pdf.pieces import Page, Piece

# The top and bottom of the space between two rules.
Band = tuple[float, float]


def _band_around(piece: Piece, rules: list[Rectangle]) -> Band | None:
    across = [rule for rule in rules if rule.shared_width(piece.area) > 0.5 * piece.area.width]
    middle = (piece.area.top + piece.area.bottom) / 2
    above = [rule.bottom for rule in across if rule.bottom < middle]
    below = [rule.top for rule in across if rule.top > middle]
    return (max(above), min(below)) if above and below else None


def _first_row_beside(piece: Piece, band: Band, page: Page) -> Piece | None:
    """The first label to its right, if rules divide the band there and nothing is to its left."""
    top, bottom = band
    inside = [each for each in page.pieces if top < each.baseline < bottom]
    dividers = [
        rule
        for rule in page.rules
        if top + piece.size < rule.top < bottom - piece.size and rule.left > piece.area.right
    ]
    if not dividers or any(each.area.right < piece.area.left for each in inside):
        return None
    edge = min(rule.left for rule in dividers)
    return next((each for each in inside if each.area.left >= edge), None)


def with_side_headings_raised(page: Page) -> Page:
    """Each becomes one line, level with the first of the rows that it heads."""
    if not page.rules:
        return page
    cells: dict[Piece, list[Piece]] = {}
    for piece in page.pieces:
        band = None if piece.is_figure else _band_around(piece, page.rules)
        first_row = _first_row_beside(piece, band, page) if band else None
        if first_row:
            cells.setdefault(first_row, []).append(piece)
    moved = {piece for lines in cells.values() for piece in lines}
    pieces = [piece for piece in page.pieces if piece not in moved]
    for first_row, lines in cells.items():
        area = lines[0].area._replace(top=first_row.area.top, bottom=first_row.area.bottom)
        text = " ".join(line.text for line in lines)
        raised = replace(lines[0], text=text, area=area, baseline=first_row.baseline)
        place = pieces.index(first_row) if first_row in pieces else len(pieces)
        pieces.insert(place, raised)
    return replace(page, pieces=pieces)
