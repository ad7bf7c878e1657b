"""A document as plain blocks, which the PDF and the Word writers both lay out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from core.exhibits.charts.canvas import Drawing
from core.exhibits.spreadsheets.writers import column_width
from core.exhibits.table import Table

FLAG_FILLS = {"red": "f2b8b0", "amber": "ffd98a", "green": "d9ebe3", "white": "ffffff"}
# The most room that a picture has on an A4 page, in points.
_WIDTH, _HEIGHT = 490, 610


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    small: bool = False
    is_lead: bool = False


@dataclass(frozen=True)
class Bullets:
    items: list[str]


@dataclass(frozen=True)
class Cell:
    text: str
    flag: str = ""
    # Drawn in place of the text, which then describes it. Only the PDF has these.
    svg: str = ""
    # In small print under the text.
    note: str = ""


@dataclass(frozen=True)
class Grid:
    headings: list[str]
    # Shares of the page's width. A negative one is for a column that is aligned right.
    widths: list[float]
    rows: Sequence[Sequence[str | Cell]]


@dataclass(frozen=True)
class Picture:
    svg: str
    width: float
    height: float
    caption: str
    description: str


Block = Heading | Paragraph | Bullets | Grid | Picture


@dataclass
class Document:
    title: str
    subtitle: str
    # Lines under the title.
    front: list[str]
    # At the top and the foot of every page.
    status: str
    notice: str
    blocks: list[Block] = field(default_factory=list)
    contents: bool = False


def table_blocks(table: Table) -> Iterator[Block]:
    widths = []
    for at, column in enumerate(table.columns):
        if column.decimals is None:
            widths.append(min(3.2, column_width(table, at) / 11))
        else:
            widths.append(-1.0)
    rows = [
        [column.show(value) for column, value in zip(table.columns, row, strict=True)]
        for row in table.rows
    ]
    yield Grid([column.heading for column in table.columns], widths, rows)
    yield from (Paragraph(note, small=True) for note in table.notes)


def picture(drawing: Drawing, caption: str, description: str) -> Picture:
    svg, width, height = drawing
    scale = min(_WIDTH / width, _HEIGHT / height, 0.7)
    return Picture(svg, width * scale, height * scale, caption, description)


def paragraphs(text: str) -> Iterator[Paragraph]:
    return (Paragraph(line.strip()) for line in text.splitlines() if line.strip())
