"""Fictional members, drawn to match a summary."""

import csv
import io
from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

import numpy as np

# For each status: the spread of ages, the youngest and the oldest.
_AGES = {
    "active": (11, 18, 66),
    "deferred": (10, 20, 66),
    "pensioner": (8, 55, 102),
    "dependant": (10, 45, 102),
}


class Summary(NamedTuple):
    number: int
    average_age: float
    # Pay for active members and pensions for others, in pounds a year.
    amount: float
    women: float = 0.7


def _ages(random: np.random.Generator, status: str, summary: Summary) -> Any:
    spread, youngest, oldest = _AGES[status]
    drawn = random.normal(summary.average_age, spread, summary.number)
    for _ in range(8):
        drawn += summary.average_age - np.clip(drawn, youngest, oldest).mean()
    return np.clip(drawn, youngest, oldest)


def _rows(random: np.random.Generator, status: str, summary: Summary, day: date) -> Any:
    count, ages = summary.number, _ages(random, status, summary)
    amounts = random.lognormal(0, 0.5 if status == "active" else 0.9, count)
    amounts = np.round(amounts * summary.amount / amounts.sum(), 2)
    born = np.datetime64(day) - (ages * 365.25).astype("timedelta64[D]")
    columns: list[Any] = [
        [status] * count,
        np.where(random.random(count) < summary.women, "F", "M"),
        born.astype(str),
    ]
    blank = [""] * count
    pension_age = (
        np.clip(66 + (ages < 61) + (ages < 44), 66, 68)
        if status in ("active", "deferred")
        else blank
    )
    if status != "active":
        return zip(*columns, amounts, blank, pension_age, blank, blank, strict=True)
    service = np.minimum(random.gamma(1.6, 7, count), ages - 17)
    recent, sixtieths = np.minimum(service, 8), np.clip(service - 8, 0, 6)
    earlier = np.round(sixtieths, 2), np.round(service - recent - sixtieths, 2) + 0
    return zip(
        *columns, np.round(recent * amounts / 52, 2), amounts, pension_age, *earlier, strict=True
    )


def fictional_members(summaries: Mapping[str, Summary], day: date, seed: int) -> bytes:
    """A membership file for the LGPS, as CSV."""
    random, writer = np.random.default_rng(seed), csv.writer(text := io.StringIO())
    writer.writerow(
        [
            "id",
            "status",
            "sex",
            "date_of_birth",
            "pension",
            "pay",
            "pension_age",
            "service_60ths",
            "service_80ths",
        ]
    )
    rows = (
        row
        for status, summary in summaries.items()
        if summary.number
        for row in _rows(random, status, summary, day)
    )
    writer.writerows((f"fictional-{number}", *row) for number, row in enumerate(rows, 1))
    return text.getvalue().encode()
