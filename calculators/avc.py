"""The pension that additional voluntary contributions (AVCs) buy.

Paragraph numbers are those of GAD's guidance of 16 April 2020.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from calculators.fields import Field, Impossible, as_json, pence
from funds.register import read_csv

GUIDANCE = (
    "Government Actuary's Department, Local Government Pension Scheme (Scotland): Use of "
    "accumulated AVCs to provide additional pension under the Scheme, 16 April 2020"
)
CONFIRM = "Confirm with the Scottish Public Pensions Agency that these factors are still current."
AGE_RULE = (
    "A month is complete on the day with the birthday's number, or on the first of the next month "
    "if there is no such day. So someone born on 29 February is a year older on 1 March. That rule "
    "is assumed here, and is not in GAD's guidance."
)
FIRST_EDITION_FILE = Path(__file__).parent / "data" / "avc-factors-2020-04-16.csv"
YOUNGEST = {"normal": 50, "ill": 30}
NO_FACTOR_FROM = 75
FIELDS = (
    Field("born", "Date of birth", "date"),
    Field("on", "Date of election", "date", hint="When the member chooses to buy the pension."),
    Field("fund", "AVC fund", "£", 0, 10_000_000, hint="The amount that is used to buy it."),
    Field("ill_health", "Retiring in ill health", "yes/no"),
    Field("member_only", "For the member only, with no dependants' benefits", "yes/no"),
)


class Band(NamedTuple):
    """Pension for each £100, from and to an age in complete months."""

    health: str
    first: int
    last: int
    with_dependants: Decimal
    member_only: Decimal


@dataclass(frozen=True)
class Factors:
    effective: date
    title: str
    bands: Sequence[Band]

    def __str__(self) -> str:
        return f"{self.title}, in force from {self.effective.day} {self.effective:%B %Y}"


def band_of(row: Mapping[str, Any]) -> Band:
    months = 12 * int(row["age_years"])
    return Band(
        health=row["health"],
        first=months + int(row["from_month"]),
        last=months + int(row["to_month"]),
        with_dependants=Decimal(str(row["with_dependants"])),
        member_only=Decimal(str(row["member_only"])),
    )


@cache
def first_edition() -> Factors:
    rows = read_csv(FIRST_EDITION_FILE)
    return Factors(date(2020, 4, 16), "GAD's factors of 2020", list(map(band_of, rows)))


def age_text(months: int) -> str:
    years, odd_months = divmod(months, 12)
    unit = "month" if odd_months == 1 else "months"
    return f"{years} years {odd_months} {unit}"


def _faults_of_band(band: Band, previous: Band | None, expected_first: int) -> Iterator[str]:
    if band.first != expected_first or band.last < band.first:
        yield f"The {band.health} health band from {age_text(expected_first)} should come here."
    if previous and (
        band.with_dependants < previous.with_dependants or band.member_only < previous.member_only
    ):
        yield "A factor is lower than the one for the age before: check both."
    if band.member_only < band.with_dependants:
        yield "The factor for the member only is lower than with dependants: check the columns."


def faults_in(bands: Sequence[Band]) -> list[tuple[int | None, str]]:
    """Gaps, overlaps and factors out of order, each with the place of its band."""
    faults: list[tuple[int | None, str]] = []
    for health, youngest in YOUNGEST.items():
        expected_first = 12 * youngest
        previous = None
        for place, band in enumerate(bands):
            if band.health != health:
                continue
            faults += [(place, fault) for fault in _faults_of_band(band, previous, expected_first)]
            expected_first = band.last + 1
            previous = band
        if expected_first != 12 * NO_FACTOR_FROM:
            fault = f"The {health} health factors must run from {youngest} to 74 years 11 months."
            faults.append((None, fault))
    return faults


def complete_months(born: date, on: date) -> int:
    months = 12 * (on.year - born.year) + on.month - born.month
    if on.day < born.day:
        months -= 1
    return months


@dataclass(frozen=True)
class Purchase:
    """In pounds a year. Each share is of the member's pension, once that is rounded to a penny."""

    months: int
    factors: Factors
    factor: Decimal
    pension: Decimal
    with_dependants: bool

    def share(self, parts: int, whole: int) -> Decimal | None:
        return pence(self.pension * parts / whole) if self.with_dependants else None

    def benefits(self) -> dict[str, Decimal | None]:
        return {
            "pension": self.pension,
            "partner_pension": self.share(49, 160),
            "one_child": self.share(49, 320),
            "children": self.share(49, 160),
            # A third higher (3.5.3).
            "one_child_no_partner": self.share(49, 240),
            "children_no_partner": self.share(49, 120),
            "death_lump_sum": 10 * self.pension,
        }

    def to_data(self) -> Any:
        age = {"years": self.months // 12, "months": self.months % 12}
        edition = {"edition": str(self.factors), "note": CONFIRM}
        return as_json({"age": age, "factor": self.factor, **self.benefits(), **edition})


def purchase(
    born: date,
    on: date,
    fund: Decimal,
    ill_health: bool = False,
    member_only: bool = False,
    later_editions: Sequence[Factors] = (),
) -> Purchase:
    """The fund times the factor over 100 (2.2). No factor is ever extrapolated."""
    if born > on:
        raise Impossible(born="The date of birth is after the date of election: check both.")
    if fund < 0:
        raise Impossible(fund="AVC fund cannot be negative.")
    editions = [
        edition for edition in (first_edition(), *later_editions) if edition.effective <= on
    ]
    if not editions:
        raise Impossible(on=f"There are no factors for that date. The first are {first_edition()}.")
    months = complete_months(born, on)
    health = "ill" if ill_health else "normal"
    if months < 12 * YOUNGEST[health]:
        raise Impossible(
            born=(
                f"The member is under {YOUNGEST[health]}, in {health} health: refer the case to "
                "the Scottish Public Pensions Agency (SPPA)."
            )
        )
    if months >= 12 * NO_FACTOR_FROM:
        raise Impossible(born=f"There is no factor for a member aged {NO_FACTOR_FROM} or over.")
    factors = max(editions, key=lambda edition: edition.effective)
    band = next(
        band
        for band in factors.bands
        if band.health == health and band.first <= months <= band.last
    )
    factor = band.member_only if member_only else band.with_dependants
    return Purchase(months, factors, factor, pence(fund * factor / 100), not member_only)
