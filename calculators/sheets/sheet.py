"""A calculation's result with its workings, for a page, a PDF or a terminal."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from core.exhibits.documents.blocks import Document, Paragraph
from core.exhibits.documents.pdf import write_pdf
from core.exhibits.exhibit import Exhibit, exhibit_blocks
from core.exhibits.table import Column, Table
from reports.documents import words


@dataclass
class Sheet:
    title: str
    # The answer first, and then what must be said with it.
    lines: list[str]
    exhibits: list[Exhibit]
    source: str
    data: Any

    def pdf(self, notice: str = "") -> bytes:
        document = Document(self.title, "Result and workings", [words.INDEPENDENT], "", notice)
        document.blocks += [*map(Paragraph, self.lines), *exhibit_blocks(self.exhibits)]
        document.blocks.append(Paragraph(f"Source: {self.source}.", small=True))
        return write_pdf(document)


def workings(name: str, steps: Sequence[tuple[str, str, str]]) -> Exhibit:
    columns = [Column("Step"), Column("How"), Column("Result", 2)]
    return Exhibit(name, table=Table(name, columns, [[*step] for step in steps]))


def pounds(amount: Decimal) -> str:
    return f"£{amount:,.2f}"


def plain(figure: Decimal | None) -> float | None:
    return None if figure is None else float(figure)
