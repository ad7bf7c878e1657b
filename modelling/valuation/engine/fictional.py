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
    "pension_60ths",
    "pension_80ths",
    "rule_of_85_age",
)
# For each status: the spread of ages, the youngest and the oldest.
_AGES = {
    "active": (11, 18, 66),
    "deferred": (10, 20, 66),
    "pensioner": (8, 55, 102),
    "dependant": (10, 45, 102),
}
# In England and Wales: when 60ths and career average began, and the Rule of 85 closed to joiners.
_SIXTIETHS_FROM, _CAREER_AVERAGE_FROM, _RULE_OF_85_UNTIL = 2008.25, 2014.25, 2006.75
_YOUNGEST_JOINER = 17


class Summary(NamedTuple):
    number: int
    average_age: float
    # Pay for active members and pensions for others, in pounds a year.
    amount: float
    women: float = 0.7
    # For deferred members: the year by which all had left, and one Rule of 85 age for them all.
    left_by: float | None = None
    rule_of_85_age: int | None = None


def _ages(random: np.random.Generator, status: str, summary: Summary, now: float) -> Any:
    spread, usual_youngest, oldest = _AGES[status]
    youngest = usual_youngest + now - (summary.left_by or now)
    drawn = random.normal(summary.average_age, spread, summary.number)
    # Clipping moves the average, so shift the ages a few times to bring it back.
    for _ in range(8):
        drawn += summary.average_age - np.clip(drawn, youngest, oldest).mean()
    return np.clip(drawn, youngest, oldest)


def _pension_ages(ages: Any) -> Any:
    """Roughly the State Pension age."""
    return np.select([ages < 44, ages < 61], [68, 67], default=66)


def _years_by_section(joined: Any, left: Any) -> Any:
    """In 80ths, 60ths and career average."""
    changes = [np.clip(year, joined, left) for year in (_SIXTIETHS_FROM, _CAREER_AVERAGE_FROM)]
    return np.diff([joined, *changes, left], axis=0)


def _rule_of_85_ages(joined: Any, born: Any) -> Any:
    """When age and the years since joining add up to 85. It is 0 for those who joined too late."""
    ages = np.clip(np.ceil((85 + joined - born) / 2), 60, 65).astype(int)
    return np.where(joined < _RULE_OF_85_UNTIL, ages, 0)


def _blank_if_nil(figures: Any) -> list[Any]:
    return [figure or "" for figure in np.round(figures, 2).tolist()]


def _active(random: np.random.Generator, ages: Any, pay: Any, now: float) -> dict[str, Any]:
    joined = now - np.minimum(random.gamma(1.6, 7, len(ages)), ages - _YOUNGEST_JOINER)
    eightieths, sixtieths, career_average = _years_by_section(joined, np.full(len(ages), now))
    return {
        "pension": np.round(career_average * pay / 52, 2),
        "pay": pay,
        "pension_age": _pension_ages(ages),
        "service_60ths": _blank_if_nil(sixtieths),
        "service_80ths": _blank_if_nil(eightieths),
        "rule_of_85_age": _blank_if_nil(_rule_of_85_ages(joined, now - ages)),
    }


def _deferred(
    random: np.random.Generator, ages: Any, pensions: Any, now: float, summary: Summary
) -> dict[str, Any]:
    """Each pension is split between the sections by what the years in them would have earned."""
    earliest = now - ages + _YOUNGEST_JOINER
    latest = summary.left_by or now
    service = np.minimum(0.5 + random.gamma(1.3, 4, len(ages)), latest - earliest)
    left = latest - np.minimum(random.gamma(1.5, 6, len(ages)), latest - earliest - service)
    joined = left - service
    earned = _years_by_section(joined, left) / [[80], [60], [49]]
    eightieths, sixtieths, career_average = np.round(pensions * earned / earned.sum(axis=0), 2)
    protected_from = summary.rule_of_85_age or _rule_of_85_ages(joined, now - ages)
    return {
        "pension": career_average,
        "pension_age": np.where(career_average > 0, _pension_ages(ages), 65),
        "pension_60ths": _blank_if_nil(sixtieths),
        "pension_80ths": _blank_if_nil(eightieths),
        "rule_of_85_age": _blank_if_nil(np.where(eightieths > 0, protected_from, 0)),
    }


def _rows(random: np.random.Generator, status: str, summary: Summary, day: date) -> Any:
    """In the order of _HEADINGS, without the id."""
    count = summary.number
    now = day.year + day.month / 12
    ages = _ages(random, status, summary, now)
    amounts = random.lognormal(0, 0.5 if status == "active" else 0.9, count)
    amounts = np.round(amounts * summary.amount / amounts.sum(), 2)
    born = np.datetime64(day) - (ages * 365.25).astype("timedelta64[D]")
    columns: dict[str, Any] = {
        "status": [status] * count,
        "sex": np.where(random.random(count) < summary.women, "F", "M"),
        "date_of_birth": born.astype(str),
        "pension": amounts,
    }
    if status == "active":
        columns |= _active(random, ages, amounts, now)
    elif status == "deferred":
        columns |= _deferred(random, ages, amounts, now, summary)
    blank = [""] * count
    return zip(*(columns.get(heading, blank) for heading in _HEADINGS[1:]), strict=True)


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
