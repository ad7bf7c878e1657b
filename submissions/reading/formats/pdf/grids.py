"""Gathering rows of blocks into tables, which may run over pages, with the text above each."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from submissions.reading.cells import Cell, Sheet
from submissions.reading.formats.pdf.blocks import Block
from submissions.reading.formats.pdf.columns import Columns, Span
from submissions.reading.text_shapes import is_phrase, is_sentence, is_year, starts_midway

Row = list[Block]
_MOST_CAPTIONS = 6
_MOST_ROWS_IN_A_GRID = 400


@dataclass
class _Chunk:
    """Rows of several cells that follow each other, and the lines of text before them."""

    text_before: list[Block]
    rows: list[Row]
    # Added to each position, to line the chunk up with the same table on an earlier page.
    shift: float = 0

    @property
    def page(self) -> int:
        return self.rows[0][0].page.number

    def spans(self, row: Row, number: int = 0) -> list[Span]:
        return [
            Span(block.area.left + self.shift, block.area.right + self.shift, number, block)
            for block in row
        ]


def _could_be_headings(row: Row) -> bool:
    beside = [block.text for block in row[1:]]
    if starts_midway(row[0].text) or any(len(text) > 45 for text in beside):
        return False
    if any(block.is_figure and not is_year(block.text) for block in row[1:]):
        return False
    return any(is_year(text) or is_phrase(text) for text in beside)


def _chunks(rows: Sequence[Row]) -> Iterator[_Chunk]:
    chunk = _Chunk([], [])
    for row in rows:
        last = chunk.rows[-1] if chunk.rows else None
        if last:
            new_headings = _could_be_headings(row) and not _could_be_headings(last)
            if len(row) == 1 or new_headings or row[0].page is not last[0].page:
                yield chunk
                chunk = _Chunk([], [])
        if len(row) == 1:
            chunk.text_before.append(row[0])
        else:
            chunk.rows.append(row)
    if chunk.rows or chunk.text_before:
        yield chunk


def _has_own_headings(chunk: _Chunk) -> bool:
    """Years beside a label may be its figures, but not in a row that has no label."""
    first = chunk.rows[0]
    words_or_dates = is_year(first[0].text) or any(is_phrase(block.text) for block in first[1:])
    return _could_be_headings(first) and words_or_dates


def _spans_by_row(chunks: Sequence[_Chunk]) -> list[list[Span]]:
    rows = [(chunk, row) for chunk in chunks for row in chunk.rows]
    return [chunk.spans(row, number) for number, (chunk, row) in enumerate(rows)]


def _columns_of(rows: list[list[Span]]) -> Columns:
    return Columns([span for row in rows for span in row])


@dataclass
class _Grid:
    """Chunks that share one set of columns."""

    chunks: list[_Chunk]
    text_after: list[Block] = field(default_factory=list)

    def _shift_for(self, chunk: _Chunk) -> float:
        """Facing pages have different margins, and a second panel starts further across."""
        last = self.chunks[-1]
        if chunk.rows[0][0].page is last.rows[0][0].page:
            return last.shift
        ours = [span for row in _spans_by_row(self.chunks)[-20:] for span in row]
        theirs = [block.area for row in chunk.rows[:20] for block in row]
        votes: Counter[int] = Counter()
        for area in theirs:
            shifts = {round(span.left - area.left) for span in ours}
            shifts |= {round(span.right - area.right) for span in ours}
            votes.update(shifts)
        first_edges = min(span.left for span in ours) - min(area.left for area in theirs)
        likely = [0, *(shift for shift in votes if abs(shift - first_edges) < 25)]
        return max(likely, key=lambda shift: votes[shift])

    def fits(self, chunk: _Chunk) -> bool:
        old = _spans_by_row(self.chunks)
        if chunk.page > self.chunks[-1].page + 1 or len(old) > _MOST_ROWS_IN_A_GRID:
            return False
        if _has_own_headings(chunk) and _starts_a_table(self.chunks[-1], _without_footnotes(chunk)):
            return False
        chunk.shift = self._shift_for(chunk)
        every = _spans_by_row([*self.chunks, chunk])
        columns, new = _columns_of(every), every[len(old) :]
        if any(len(set(columns.indexes_of(row))) < len(row) for row in new):
            return False
        used = {index for row in old for index in columns.indexes_of(row)}
        alone = _columns_of(old)
        # A table of other widths would part a heading from its figures.
        if len(used) > len({index for row in old for index in alone.indexes_of(row)}):
            return False
        if _could_be_headings(chunk.rows[0]) and not used.issuperset(
            columns.indexes_of(new[0][1:])
        ):
            return False
        figures = [span for row in new for span in row[1:] if span.block.is_figure]
        return used.issuperset(columns.indexes_of(figures))


def _grids(rows: Sequence[Row]) -> list[_Grid]:
    grids: list[_Grid] = []
    for chunk in _chunks(rows):
        if chunk.rows and grids and grids[-1].fits(chunk):
            grids[-1].chunks.append(chunk)
            continue
        # The rest of a label that a page break has cut.
        while grids and chunk.text_before and starts_midway(chunk.text_before[0].text):
            grids[-1].text_after.append(chunk.text_before.pop(0))
        if chunk.rows:
            chunk.shift = 0
            grids.append(_Grid([chunk]))
    return grids


def _belongs_above(block: Block, chunk: _Chunk) -> bool:
    if "continued" in block.text.casefold():
        return False
    if block.page.number == chunk.page:
        return True
    is_as_large_as_rows = block.size > chunk.rows[0][0].size - 0.3
    looks_like_a_heading = is_as_large_as_rows and not block.text.endswith(".")
    return block.page.number == chunk.page - 1 and looks_like_a_heading


def _without_footnotes(chunk: _Chunk) -> list[Block]:
    """Leaves out the foot of the page before, unless it is a heading that was left stranded."""
    return [block for block in chunk.text_before if _belongs_above(block, chunk)]


def _starts_a_table(before: _Chunk, text: list[Block]) -> bool:
    """Whether the text is a title between two tables, and not a heading within one."""
    if not text or starts_midway(text[0].text):
        return False
    size = before.rows[-1][0].size
    if any(block.size > 1.2 * size or is_sentence(block.text) for block in text):
        return True
    if text[0].page is not before.rows[-1][0].page:
        return False
    gaps = [
        min(block.area.top for block in below) - max(block.area.bottom for block in above)
        for above, below in pairwise([*before.rows, text[:1]])
    ]
    return gaps[-1] > min(gaps[:-1], default=2 * size) + 1.2 * size


def _add_row(sheet: Sheet, spans: Sequence[Span], columns: Columns) -> None:
    number = len(sheet.rows)
    cells: dict[int, Cell] = {}
    for span, column in zip(spans, columns.indexes_of(spans), strict=True):
        block = span.block
        if column in cells and span is spans[-1]:
            # An answer in words may start well to the left of the figures.
            column += 1
        if column in cells:
            cells[column] = f"{cells[column]} {block.text}"
        else:
            cells[column] = block.text
        sheet.positions[number, column] = block.page.number, block.page.frame.on_picture(block.area)
    sheet.rows[number] = cells


def sheets_from(rows: Sequence[Row], file: str) -> list[Sheet]:
    sheets: list[Sheet] = []
    for grid in _grids(rows):
        columns = _columns_of(_spans_by_row(grid.chunks))
        before = None
        for chunk in grid.chunks:
            text = _without_footnotes(chunk)
            if before is None or _starts_a_table(before, text):
                captions = [block.text for block in text[-_MOST_CAPTIONS:]]
                name = f"The table on page {chunk.page}"
                sheets.append(Sheet(file, name, captions=captions, continues=before is not None))
                text = []
            for row in (*([block] for block in text), *chunk.rows):
                _add_row(sheets[-1], chunk.spans(row), columns)
            before = chunk
        for block in grid.text_after:
            _add_row(sheets[-1], grid.chunks[-1].spans([block]), columns)
    return sheets
