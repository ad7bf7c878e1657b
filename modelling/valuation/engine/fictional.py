"""Fictional members, drawn to match a summary."""

import csv
import io
from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

import numpy as np

_HEADINGS = (
    "id",
    "status",
    "sex",
    "date_of_birth",
    "pension",
    "pay",
    "pension_age",
    "service_60ths",
    "service_80ths",
)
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
    # Clipping moves the average, so shift the ages a few times to bring it back.
    for _ in range(8):
        drawn += summary.average_age - np.clip(drawn, youngest, oldest).mean()
    return np.clip(drawn, youngest, oldest)


def _pension_ages(ages: Any) -> Any:
    """Roughly the State Pension age."""
    return np.select([ages < 44, ages < 61], [68, 67], default=66)


def _rows(random: np.random.Generator, status: str, summary: Summary, day: date) -> Any:
    """In the order of _HEADINGS, without the id."""
    count = summary.number
    ages = _ages(random, status, summary)
    amounts = random.lognormal(0, 0.5 if status == "active" else 0.9, count)
    amounts = np.round(amounts * summary.amount / amounts.sum(), 2)
    born = np.datetime64(day) - (ages * 365.25).astype("timedelta64[D]")
    sexes = np.where(random.random(count) < summary.women, "F", "M")
    person: list[Any] = [[status] * count, sexes, born.astype(str)]
    blank = [""] * count
    if status == "deferred":
        return zip(*person, amounts, blank, _pension_ages(ages), blank, blank, strict=True)
    if status != "active":
        return zip(*person, amounts, blank, blank, blank, blank, strict=True)

    # The latest 8 years are career average, the 6 before are 60ths, and any earlier are 80ths.
    service = np.minimum(random.gamma(1.6, 7, count), ages - 17)
    career_average = np.minimum(service, 8)
    sixtieths = np.clip(service - 8, 0, 6)
    # Adding 0 turns -0.0 into 0.0.
    eightieths = np.round(service - career_average - sixtieths, 2) + 0
    pensions = np.round(career_average * amounts / 52, 2)
    benefits = [pensions, amounts, _pension_ages(ages), np.round(sixtieths, 2), eightieths]
    return zip(*person, *benefits, strict=True)


def fictional_members(summaries: Mapping[str, Summary], day: date, seed: int) -> bytes:
    """A membership file for the LGPS, as CSV."""
    random = np.random.default_rng(seed)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_HEADINGS)
    rows = (
        row
        for status, summary in summaries.items()
        if summary.number
        for row in _rows(random, status, summary, day)
    )
    writer.writerows((f"fictional-{number}", *row) for number, row in enumerate(rows, 1))
    return text.getvalue().encode()
