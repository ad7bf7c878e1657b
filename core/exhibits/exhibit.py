"""A chart with its table, for a page or a document."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from django.utils.safestring import SafeString

from core.exhibits.charts.marks import Spec
from core.exhibits.charts.vega import drawn
from core.exhibits.documents.blocks import Block, Heading, paragraphs, picture, table_blocks
from core.exhibits.table import Table


class Exhibit(NamedTuple):
    title: str
    note: str = ""
    chart: Spec | None = None
    table: Table | None = None

    @property
    def svg(self) -> SafeString | None:
        return drawn(self.chart).inline if self.chart else None


def exhibit_blocks(exhibits: Iterable[Exhibit], chart_tables: bool = True) -> Iterator[Block]:
    for title, note, chart, table in exhibits:
        if chart:
            yield picture(drawn(chart), title, note)
        else:
            yield Heading(title)
            yield from paragraphs(note)
        if table and (chart_tables or not chart):
            yield from table_blocks(table)
