"""A return of two figures, for tests of what stands around them."""

import docx

from submissions.reading.returns.files import read_returns
from tests.figures import expecting
from tests.submissions.files import saved

AVON = "Avon Pension Fund"
KENT = "Kent Pension Fund"
VALUES = [["Item", "Value"], ["local.assets", 4000], ["local.liabilities", 4100]]


def word(*parts):
    """A Word document. Each part is a paragraph's text, or the rows of a table of two columns."""
    document = docx.Document()
    for part in parts:
        if isinstance(part, str):
            document.add_paragraph(part)
            continue
        for row, cells in zip(document.add_table(len(part), 2).rows, part, strict=True):
            row.cells[0].text, row.cells[1].text = map(str, cells)
    return saved(document.save)


def read(data, chosen=AVON):
    return read_returns(data, "f", expecting(chosen=chosen))
