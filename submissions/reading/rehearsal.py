"""Loading and warming the readers in the fork server, so that no child has to."""

import csv
import io

import scipy.optimize  # noqa: F401

import submissions.reading.formats.ods
import submissions.reading.formats.pdf
import submissions.reading.formats.word
import submissions.reading.formats.xls
import submissions.reading.formats.xlsx
import submissions.reading.tables.schedule  # noqa: F401
from funds.names import Directory
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.files import read_returns
from submissions.spec import ITEMS

_FUND = "Rehearsal Pension Fund"


def rehearse() -> None:
    """Read a made-up return, which compiles the reader's patterns and fills its caches."""
    rows = [["item", "2022", "2019"], ["Words that are no item's label", "1", "2"]]
    for item in ITEMS.values():
        rows += [[item.label, "1.5", "2"], [item.key, "1.5", "2"]]
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    expected = Expected(2022, 2019, Directory({_FUND: []}), chosen=_FUND)
    read_returns(text.getvalue().encode(), "rehearsal.csv", expected)
