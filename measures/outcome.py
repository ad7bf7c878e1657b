"""What a measure gives: a reading, and then the flag that the reading earns."""

from dataclasses import dataclass, fields
from enum import StrEnum
from typing import Any, Self

TOLERANCE = 1e-9
SURPLUS = "surplus"
DEFICIT = "deficit"


class Flag(StrEnum):
    RED = "red"
    AMBER = "amber"
    WHITE = "white"
    GREEN = "green"
    NOT_ASSESSED = "not_assessed"
    NOT_APPLICABLE = "not_applicable"
    NONE = "none"


@dataclass(slots=True)
class Reading:
    """A measure before its thresholds are applied. In `value`, 4.8 means 4.8%."""

    value: float | None = None
    status: str | None = None
    # Set by the measures that are a test and not a number.
    passed: bool | None = None
    # Set by a screen: the figures on which it compares the funds.
    compared: tuple[float, ...] = ()


@dataclass(slots=True)
class Outcome:
    flag: Flag
    value: float | None = None
    status: str | None = None
    rank: int | None = None
    # Whether a small error in the restated liabilities would change the flag.
    close: bool = False
    # The keys of the figures that it needs, where it is not assessed.
    missing: tuple[str, ...] = ()
    reason: str = ""
    # For a screen, until the round is screened: the figures on which it compares the funds.
    compared: tuple[float, ...] = ()

    def with_rank(self, rank: int | None) -> "Outcome":
        """Several times quicker than `dataclasses.replace`, which matters in ranking a round."""
        return Outcome(
            self.flag, self.value, self.status, rank, self.close, self.missing, self.reason
        )

    def with_flag(self, flag: Flag) -> "Outcome":
        """As quick as `with_rank`, for the same reason."""
        return Outcome(
            flag, self.value, self.status, self.rank, self.close, self.missing, self.reason
        )

    def to_data(self) -> dict[str, Any]:
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        data |= {"flag": self.flag.value, "missing": list(self.missing)}
        if not self.compared:
            del data["compared"]
        return data

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        tuples = {name: tuple(data.get(name, ())) for name in ("missing", "compared")}
        return cls(**{**data, "flag": Flag(data["flag"]), **tuples})


class NotAssessed(Exception):
    def __init__(self, missing: tuple[str, ...] = (), reason: str = "") -> None:
        self.missing = missing
        self.reason = reason


class NotApplicable(Exception):
    def __init__(self, reason: str) -> None:
        self.reason = reason


def is_over(value: float, threshold: float) -> bool:
    """Strictly over: a value within the tolerance is on the threshold."""
    return value > threshold + TOLERANCE


def surplus_or_deficit(deficit: float) -> str:
    return DEFICIT if is_over(deficit, 0) else SURPLUS
