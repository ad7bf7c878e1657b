"""One number or switch in a rule book, with its unit and possible values."""

from dataclasses import dataclass
from datetime import date
from typing import Any

OFF = "off"
OURS = "our assumption"


@dataclass(frozen=True)
class Parameter:
    # Its group, a dot, and its own name.
    key: str
    label: str
    unit: str
    low: float = 0
    high: float = 100
    choices: tuple[str, ...] = ()
    may_be_off: bool = False
    # A parameter added after the first release must give the value that older rule books are
    # taken to have. With None, every rule book has to state it.
    when_not_stated: float | str | None = None

    @property
    def group(self) -> str:
        return self.key.partition(".")[0]

    def problem(self, value: Any) -> str | None:
        """What the value must be, or None where it will do."""
        if self.choices:
            return None if value in self.choices else f"must be one of: {', '.join(self.choices)}"
        if self.unit == "date":
            return _problem_with_date(value)
        if self.may_be_off and value == OFF:
            return None
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if not is_number or not self.low <= value <= self.high:
            either = f", or {OFF}" if self.may_be_off else ""
            return f"must be a number from {self.low:g} to {self.high:g}{either}"
        if self.unit == "count" and value != int(value):
            return "must be a whole number"
        return None


def _problem_with_date(value: Any) -> str | None:
    try:
        year = date.fromisoformat(value).year
    except (TypeError, ValueError):
        return "must be a date such as 2025-03-31"
    return None if 2000 <= year <= 2090 else "must be between 2000 and 2090"


def choice(key: str, label: str, *choices: str) -> Parameter:
    return Parameter(key, label, "choice", choices=choices)
