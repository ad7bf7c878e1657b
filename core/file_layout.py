"""The columns of a table that people upload. Its page and its template are both drawn from this."""

from collections.abc import Sequence
from typing import NamedTuple

from django.http import FileResponse, Http404

from core.exhibits.spreadsheets.writers import write_csv, write_xlsx
from core.exhibits.table import Column, Table, Value
from core.responses import attachment

REQUIRED = "Required"
OPTIONAL = "Optional"
_FICTIONAL = "The rows in this template are fictional. Replace them all with your own."


class ColumnGuide(NamedTuple):
    heading: str
    # When it must be filled in.
    need: str
    # Empty where an earlier column's explanation covers this one.
    meaning: str


class FileLayout(NamedTuple):
    name: str
    columns: Sequence[ColumnGuide]
    fictional_rows: list[list[Value]]
    notes: Sequence[str] = ()

    @property
    def explained_columns(self) -> list[ColumnGuide]:
        return [column for column in self.columns if column.meaning]

    def written(self, format: str) -> bytes:
        headings = [Column(column.heading) for column in self.columns]
        table = Table(self.name, headings, self.fictional_rows)
        if format == "csv":
            return write_csv(table)
        guides = [
            f"{column.heading}. {column.need}. {column.meaning}"
            for column in self.explained_columns
        ]
        return write_xlsx("How to fill this in", [table], [_FICTIONAL, *guides, *self.notes])

    def download(self, format: str) -> FileResponse:
        if format not in ("xlsx", "csv"):
            raise Http404
        return attachment(self.written(format), f"{self.name.lower()}-template.{format}")
