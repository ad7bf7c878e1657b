"""A document as plain blocks, which the PDF, Word and web writers all lay out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from core.exhibits.charts.canvas import Drawing, text_width
from core.exhibits.spreadsheets.writers import column_width
from core.exhibits.table import Table

# Green has no fill, so that red and amber stand out.
FLAG_FILLS = {"red": "f2b8b0", "amber": "ffd98a", "white": "ffffff"}
# The room on an A4 page, in points.
PAGE_WIDTH, _PICTURE_HEIGHT = 490, 620
TABLE_TEXT_SIZE = 8
_CELL_PADDING = 13


@dataclass
class Span:
    """A run of words. One with a `target` is a cross-reference, and numbering fills in its text."""

    text: str
    bold: bool = False
    italic: bool = False
    target: str = ""


Text = str | Sequence[str | Span]


def spans_of(text: Text) -> list[Span]:
    parts = [text] if isinstance(text, str) else text
    return [Span(part) if isinstance(part, str) else part for part in parts]


def plain_text(text: Text) -> str:
    return "".join(span.text for span in spans_of(text))


def see(anchor: str) -> Span:
    """A reference to the chapter, table or chart that has this anchor."""
    return Span("", target=anchor)


@dataclass
class Heading:
    text: str
    level: int = 2
    new_page: bool = False
    anchor: str = ""
    # Only a first-level heading can be one.
    is_appendix: bool = False
    # Such as "3" or "B". Numbering fills it in.
    number: str = ""

    @property
    def prefix(self) -> str:
        if not self.number:
            return ""
        return f"Appendix {self.number}: " if self.is_appendix else f"{self.number}. "


@dataclass
class Paragraph:
    text: Text
    small: bool = False
    is_lead: bool = False
    # Whether its sentences were worked out from figures.
    is_drafted: bool = False
    # Such as "3.2". Numbering fills it in.
    number: str = ""


@dataclass
class Bullets:
    items: Sequence[Text]
    # The first item's number, for a numbered list.
    start: int | None = None
    # How many lists it is inside.
    depth: int = 0
    is_drafted: bool = False


@dataclass
class Callout:
    """Words that are set apart, such as an opinion."""

    title: str
    text: str


@dataclass(frozen=True)
class Cell:
    text: str
    flag: str = ""
    # Drawn in place of the text, which then describes it. Only the PDF has these.
    svg: str = ""
    # In small print under the text.
    note: str = ""


@dataclass
class Grid:
    headings: list[str]
    # Shares of the page's width. A negative one is for a column that is aligned right.
    widths: list[float]
    rows: Sequence[Sequence[str | Cell]]
    caption: str = ""
    anchor: str = ""
    # In small print under the caption, where it cannot be left alone on a page.
    note: str = ""
    # Numbering fills it in.
    number: str = ""

    def widths_in_points(self) -> list[float]:
        """No column is so narrow that a word of its heading would break."""
        least = [
            _CELL_PADDING
            + max(text_width(word, TABLE_TEXT_SIZE, True) for word in name.split() or [""])
            for name in self.headings
        ]
        shares = [abs(share) for share in self.widths]
        wanted = [PAGE_WIDTH * share / sum(shares) for share in shares]
        spare = [max(want - low, 0) for want, low in zip(wanted, least, strict=True)]
        room = PAGE_WIDTH - sum(least)
        if room <= 0 or not sum(spare):
            return [PAGE_WIDTH * low / sum(least) for low in least]
        return [low + room * own / sum(spare) for low, own in zip(least, spare, strict=True)]


@dataclass
class Picture:
    svg: str
    width: float
    height: float
    caption: str
    description: str
    anchor: str = ""
    # The web page gives these under the picture.
    figures: Grid | None = None
    # Numbering fills it in.
    number: str = ""


Block = Heading | Paragraph | Bullets | Callout | Grid | Picture


def label_of(block: Grid | Picture) -> str:
    """Such as "Table 4". It is blank in a document that is not numbered."""
    if not block.number:
        return ""
    return f"{'Table' if isinstance(block, Grid) else 'Chart'} {block.number}"


def full_caption(block: Grid | Picture) -> str:
    return ": ".join(filter(None, (label_of(block), block.caption)))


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
    # Whether it has a cover and a contents page.
    contents: bool = False
    # On the cover: each is a label, such as "Authors", and its words.
    particulars: list[tuple[str, str]] = field(default_factory=list)
    author: str = ""


def grid_of(table: Table, caption: str = "", anchor: str = "") -> Grid:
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
    return Grid([column.heading for column in table.columns], widths, rows, caption, anchor)


def table_blocks(table: Table, caption: str = "", anchor: str = "") -> Iterator[Block]:
    yield replace(grid_of(table, caption, anchor), note=" ".join(table.notes))


def picture(drawing: Drawing, caption: str, description: str) -> Picture:
    svg, width, height = drawing
    scale = min(PAGE_WIDTH / width, _PICTURE_HEIGHT / height, 0.7)
    return Picture(svg, width * scale, height * scale, caption, description)


def paragraphs(text: str) -> Iterator[Paragraph]:
    return (Paragraph(line.strip()) for line in text.splitlines() if line.strip())
