"""What the reader takes a person to see in a file."""

from submissions.reading.cells import text_of
from submissions.reading.formats import read_sheets
from submissions.reading.limits import Budget


def sheets_of(data, tabular=False):
    return read_sheets(data, "f", Budget(), tabular)


def texts(sheet):
    """The text of each filled cell, by row and then by column."""
    return {
        number: {column: text_of(cell) for column, cell in row.items()}
        for number, row in sheet.filled_rows()
    }
