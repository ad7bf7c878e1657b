"""The real funds and councils that ship with the product.

The funds are those of GAD's two Section 13 reports. Their codes come from SF3, the government's
yearly collection of the funds' accounts.
"""

import csv
from pathlib import Path
from typing import Any, NamedTuple

from funds.names import Directory

DATA = Path(__file__).parent / "data"


class ShippedScheme(NamedTuple):
    name: str
    department: str
    # The names of its shipped rule books, earliest first.
    rule_books: tuple[str, ...]


# By slug.
SCHEMES = {
    "england-wales": ShippedScheme("LGPS England and Wales", "MHCLG", ("ew-2022", "ew-2025")),
    "scotland": ShippedScheme("LGPS Scotland", "SPPA", ("scotland-2020",)),
}


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def aliases(row: dict[str, str]) -> list[str]:
    return [alias for alias in row["aliases"].split(";") if alias]


def real_funds() -> dict[str, list[str]]:
    """Each fund's name, with the other names and the code that it is known by."""
    return {row["fund"]: [*aliases(row), row["sf3_code"]] for row in read_csv(DATA / "funds.csv")}


def particulars() -> dict[str, dict[str, Any]]:
    """Reference data for the funds that GAD's reports treat apart, such as the closed ones."""
    return {
        row["fund"]: {
            "open": row["open"] == "yes",
            "guarantee": row["guarantee"] == "yes",
            "ranked": row["ranked"] == "yes",
            "shock_base": row["shock_base"],
            "exempt": row["exempt"].replace(";", " ").split(),
        }
        for row in read_csv(DATA / "particulars.csv")
    }


def directory(names: list[str]) -> Directory:
    """The real funds and these others, for work that has no database."""
    known = real_funds()
    real = Directory(known)
    return Directory(known | {name: [] for name in names if not real.find(name)})
