"""A calculator's inputs, declared once, so that page, API and command refuse in the same words."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

_NUMBER = re.compile(
    r"(?P<sign>[-+−(]?)£?"
    r"(?P<digits>(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)"
    r"(?P<suffix>%|m)?(?P<closing_bracket>\)?)",
    re.ASCII,
)
_MOST_ROWS = 50_000


class Impossible(ValueError):
    """Input that gives no result. `problems` has a sentence for each field at fault."""

    def __init__(self, **problems: str) -> None:
        self.problems = problems
        super().__init__(" ".join(problems.values()))


def pence(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    # "text", "date", "yes/no", "table", "year", "years", "£", "£m" or "%".
    unit: str
    low: float = 0
    high: float = 100
    required: bool = True
    hint: str = ""
    columns: tuple["Field", ...] = ()
    # A percentage smaller than this, typed with no % sign, is likelier to be a fraction.
    fraction_below: float = 0
    # What follows the unit on the page, such as "of pay".
    per: str = ""

    def read(self, given: Any) -> Any:
        text = "" if given is None else str(given).strip()
        if self.unit == "yes/no":
            return text.casefold() in ("true", "on", "yes", "1")
        if not text:
            if self.required:
                raise ValueError(f"{self.label} is missing: fill it in.")
            return [] if self.columns else None
        if self.unit == "text":
            if len(text) > 200:
                raise ValueError(f"{self.label} is over 200 characters: shorten it.")
            return text
        if self.unit == "table":
            return self._table(text)
        if self.unit == "date":
            return self._date(text)
        return self._number(text)

    def _date(self, text: str) -> date:
        for pattern in ("%Y-%m-%d", "%d %B %Y", "%d %b %Y", "%d/%m/%Y"):
            with suppress(ValueError):
                day = datetime.strptime(text, pattern).date()
                if 1890 <= day.year <= 2150:
                    return day
        raise ValueError(f"{self.label}, “{text[:40]}”, is not a date: give one like 2020-06-30.")

    def _is_well_formed(self, match: re.Match[str]) -> bool:
        own_suffix = {"£m": "m", "%": "%"}.get(self.unit)
        brackets_pair = (match["sign"] == "(") == bool(match["closing_bracket"])
        return brackets_pair and match["suffix"] in (None, own_suffix)

    def _number(self, text: str) -> Decimal | int:
        match = _NUMBER.fullmatch(text[:41])
        if not match or not self._is_well_formed(match):
            raise ValueError(
                f"{self.label}, “{text[:40]}”, is not a number in {self.unit}: correct it."
            )
        sign = 1 if match["sign"] in ("", "+") else -1
        value = Decimal(match["digits"].replace(",", "")) * sign
        if value < 0 <= self.low:
            raise ValueError(f"{self.label} cannot be negative.")
        if not Decimal(str(self.low)) <= value <= Decimal(str(self.high)):
            raise ValueError(
                f"{self.label} must be from {self.low:,.10g} to {self.high:,.10g} ({self.unit})."
            )
        if 0 < value < self.fraction_below and not match["suffix"]:
            meant = f"{value.scaleb(2):f}"
            raise ValueError(
                f"{self.label} looks like a fraction: give {meant} for {meant}%, or {text}% if "
                "you mean that."
            )
        if self.unit not in ("year", "years"):
            return value
        if value != int(value):
            raise ValueError(f"{self.label} must be a whole number.")
        return int(value)

    def _table(self, text: str) -> list[tuple[Any, ...]]:
        rows = []
        for number, line in enumerate(text.splitlines(), 1):
            cells = re.split("[;\t]", line.rstrip("; \t"))
            try:
                if len(cells) > len(self.columns) or number > _MOST_ROWS:
                    raise ValueError(f"Give up to {_MOST_ROWS:,} lines, each: {self.layout}.")
                cells += [""] * (len(self.columns) - len(cells))
                if any(cells):
                    rows.append(tuple(map(Field.read, self.columns, cells)))
            except ValueError as error:
                raise ValueError(f"{self.label}, line {number}: {error}") from None
        return rows

    @property
    def shows_unit(self) -> bool:
        return self.unit in ("£", "£m", "%")

    @property
    def layout(self) -> str:
        """A table's columns, as they are typed on each line."""
        headings = []
        for column in self.columns:
            heading = column.label.lower()
            if column.shows_unit:
                heading += f" ({column.unit})"
            headings.append(heading)
        return "; ".join(headings)

    @property
    def help(self) -> str:
        if not self.columns:
            return self.hint
        how = f"Give one to a line, or paste from a spreadsheet, as: {self.layout}."
        return f"{self.hint} {how}".strip()


def read(fields: Sequence[Field], given: Mapping[str, Any]) -> dict[str, Any]:
    values, problems = {}, {}
    for field in fields:
        try:
            values[field.name] = field.read(given.get(field.name))
        except ValueError as error:
            problems[field.name] = str(error)
    if problems:
        raise Impossible(**problems)
    return values


def as_json(value: Any) -> Any:
    """Decimals become numbers and dates text, however deep they lie."""
    if isinstance(value, dict):
        return {key: as_json(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return list(map(as_json, value))
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, date):
        return value.isoformat()
    return value
