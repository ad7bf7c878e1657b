"""Warnings about the rows of a file that are not in the return, because nobody has placed them."""

from collections.abc import Iterator

from submissions.findings import WARNING, Finding
from submissions.returns import FundReturn


def check(fund_return: FundReturn) -> Iterator[Finding]:
    count = len(fund_return.proposed_rows)
    if count:
        rows, they = ("1 row is", "It is") if count == 1 else (f"{count} rows are", "They are")
        message = (
            f"{rows} worded differently from GAD's form. {they} left out until you confirm what "
            "we proposed."
        )
        yield Finding(WARNING, "unconfirmed", message)
    for row in fund_return.unplaced_rows:
        label = row.label[:200]
        message = (
            f"“{label}” is not a known label here, so its value was not read: say which item it "
            "is, or that it is not needed."
        )
        yield Finding(WARNING, "unknown-label", message, row.place, seen=label)
