"""The tables of a Word document, each with the text that stands above it."""

import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from submissions.reading.cells import HIDDEN_ROW, UNDER_A_MERGE, Sheet, Unseen, filled, text_of
from submissions.reading.formats.appearance import Run, seen_text
from submissions.reading.formats.package import RELATIONSHIP_ID, Package, is_true, parse
from submissions.reading.formats.word_grid import place_cells
from submissions.reading.formats.word_text import (
    PARAGRAPH,
    TABLE,
    Text,
    W,
    empty_placeholders,
    find_within,
    setting,
)
from submissions.reading.limits import Budget
from submissions.reading.units import unit_of

# How many paragraphs may say whose a table is: those just above it, and as many at the start.
_NEAR = 20


def _rows(table: Element) -> list[tuple[Element, list[Element]]]:
    return [
        (row, list(find_within(row, [f"{W}tc"])))
        for row in find_within(table, [f"{W}tr"])
        if setting(row, "trPr", "del") is None
    ]


def _continues_merge(cell: Element, merge: str) -> bool:
    return setting(cell, "tcPr", merge) not in (None, "restart")


class _Document:
    def __init__(self, data: bytes, file: str, budget: Budget) -> None:
        self.file = file
        self.budget = budget
        self.package = Package(ZipFile(io.BytesIO(data)))
        self.text = Text(self.package.read_linked("styles"))
        self.sheets: list[Sheet] = []
        self.last_width = 0
        # For each nested table, the one value that it holds, or None where it holds more.
        self._lone_values: dict[Element, str | None] = {}

    def _part(self, path: str) -> Element:
        root = parse(self.package.read(path))
        empty_placeholders(root)
        return root

    def _line(self, paragraph: Element) -> str:
        line = seen_text(self.text.runs(paragraph))
        return line.strip() if isinstance(line, str) else ""

    def _content(self, cell: Element) -> str | Unseen:
        if setting(cell, "tcPr", "cellDel") is not None:
            return ""
        runs = []
        for block in self.text.blocks(cell):
            if block.tag == PARAGRAPH:
                runs += [*self.text.runs(block), Run("\n")]
            else:
                runs += [Run(self._lone_value(block) or ""), Run("\n")]
        content = seen_text(runs)
        return content.strip() if isinstance(content, str) else content

    def _tables_in(self, cell: Element) -> list[Element]:
        """Those that are tables in their own right, and not just a box around a value."""
        nested = (block for block in self.text.blocks(cell) if block.tag == TABLE)
        return [table for table in nested if self._lone_value(table) is None]

    def _lone_value(self, table: Element) -> str | None:
        """The text of a table that holds one value, perhaps with its unit in the next cell."""
        if table not in self._lone_values:
            cells = [cell for _, cells in _rows(table) for cell in cells]
            texts = [text for text in map(self._content, cells) if isinstance(text, str) and text]
            values = [text for text in texts if not unit_of(text)]
            is_lone = len(values) <= 1 and len(texts) <= 3 and not any(map(self._tables_in, cells))
            self._lone_values[table] = " ".join(texts) if is_lone else None
        return self._lone_values[table]

    def _blocks(self, parent: Element) -> Iterator[Element]:
        """A table of one column that holds other tables only frames them, so it is opened up."""
        for block in self.text.blocks(parent):
            rows = [cells for _, cells in _rows(block)] if block.tag == TABLE else []
            cells = [cell for row in rows for cell in row]
            if len(cells) == len(rows) and any(map(self._tables_in, cells)):
                for cell in cells:
                    yield from self._blocks(cell)
            else:
                yield block

    def _read_row(self, sheet: Sheet, number: int, row: Element, cells: dict[int, Element]) -> None:
        is_hidden = is_true(setting(row, "trPr", "hidden"))
        above = filled(sheet.rows.get(number - 1, ()))
        for column, cell in cells.items():
            content = self._content(cell)
            merged = text_of(above.get(column, "")) if _continues_merge(cell, "vMerge") else ""
            if isinstance(content, Unseen) or not content:
                sheet.put(number, column, content)
            elif is_hidden:
                sheet.put(number, column, Unseen(content, HIDDEN_ROW))
            elif (
                _continues_merge(cell, "vMerge") or _continues_merge(cell, "hMerge")
            ) and content != merged:
                sheet.put(number, column, Unseen(content, UNDER_A_MERGE))
            else:
                sheet.put(number, column, content)
            if not is_hidden and any(map(str.isalpha, merged)):
                sheet.put(number, column, merged)
        self.budget.fill(len(sheet.rows.get(number, ())))

    def _add_table(self, table: Element, header: list[str], paragraphs: list[str]) -> None:
        rows = _rows(table)
        placed = place_cells(table, rows)
        width = max((max(columns) + 1 for columns in placed if columns), default=0)
        sheet = Sheet(
            self.file,
            f"Table {len(self.sheets) + 1}",
            captions=[*header, *paragraphs[:-_NEAR][:_NEAR], *paragraphs[-_NEAR:]],
            continues=not header and not paragraphs and 0 < width == self.last_width,
        )
        self.sheets.append(sheet)
        self.last_width = width
        for number, ((row, cells), columns) in enumerate(zip(rows, placed, strict=True)):
            self._read_row(sheet, number, row, dict(zip(columns, cells, strict=True)))
            for cell in cells:
                for nested in self._tables_in(cell):
                    self._add_table(nested, [], [])

    def _page_header(self, section: Element) -> list[str]:
        """The lines at the top of a section's pages. It has none where it keeps the last one's."""
        kinds = ("first", "default") if is_true(setting(section, "titlePg")) else ("default",)
        links = self.package.links(self.package.main)
        lines: list[str] = []
        for reference in section.findall(f"{W}headerReference"):
            link = links.get(reference.get(RELATIONSHIP_ID, ""))
            if reference.get(f"{W}type") in kinds and link and self.package.has(link.path):
                lines += self._lines_in(self._part(link.path))
        return list(dict.fromkeys(filter(None, lines)))[:_NEAR]

    def _lines_in(self, parent: Element) -> Iterator[str]:
        for block in self.text.blocks(parent):
            if block.tag == PARAGRAPH:
                yield self._line(block)
            else:
                yield from self._lines_in(block)

    def read(self) -> list[Sheet]:
        root = self._part(self.package.main)
        # A section's settings come at its end: in its last paragraph, or last in the document.
        sections = iter(
            [*root.findall(f".//{W}pPr/{W}sectPr"), *root.findall(f"{W}body/{W}sectPr")]
        )
        header = self._page_header(next(sections, Element("none")))
        header_given: list[str] = []
        paragraphs: list[str] = []
        for block in self._blocks(root):
            if block.tag == TABLE:
                # A page's header is a caption of only the first table under it.
                new_header = [] if header == header_given else header
                self._add_table(block, new_header, paragraphs)
                header_given, paragraphs = header, []
                continue
            line = self._line(block)
            if line:
                paragraphs.append(line)
            if setting(block, "pPr", "sectPr") is not None:
                header = self._page_header(next(sections, Element("none"))) or header
        return self.sheets


def read_docx(data: bytes, file: str, budget: Budget) -> list[Sheet]:
    return _Document(data, file, budget).read()
