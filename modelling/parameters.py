"""A model's parameters as TOML, with a refusal that names the one at fault."""

import json
import tomllib
from collections.abc import Collection, Iterable, Mapping
from typing import Any


class BadParameter(ValueError):
    """`name` is the parameter at fault, if there is one, so that a form can point to its box."""

    def __init__(self, message: str, name: str = "") -> None:
        super().__init__(message)
        self.name = name


def from_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text.removeprefix("\ufeff"))
    except tomllib.TOMLDecodeError as error:
        raise BadParameter(f"The parameters are not valid TOML: {error}.") from error
    except (ValueError, RecursionError) as error:
        raise BadParameter("The parameters have a value that is too long to read.") from error


def _toml_value(value: Any) -> str:
    if isinstance(value, dict):
        pairs = ", ".join(f"{key} = {_toml_value(inner)}" for key, inner in value.items())
        return f"{{ {pairs} }}"
    # TOML writes numbers, text and lists of them as JSON does.
    return json.dumps(value, ensure_ascii=False, default=str)


def as_toml(parameters: Mapping[str, Any]) -> str:
    return "".join(f"{key} = {_toml_value(value)}\n" for key, value in parameters.items())


def number(name: str, value: Any, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        given = "is missing" if value is None else f"is {str(value)[:40]}"
        message = f"“{name}” {given}: give a number from {low:,.10g} to {high:,.10g}."
        raise BadParameter(message, name)
    return float(value)


def not_fractions(name: str, percentages: Iterable[float], least: float) -> None:
    """Refuse percentages that are all too small to be meant, and not all nil."""
    largest = max(map(abs, percentages))
    if 0 < largest <= least:
        meant = f"{100 * largest:.6g}"
        raise BadParameter(f"“{name}” looks like a fraction: give {meant} for {meant}%.", name)


def whole(name: str, value: Any, low: int, high: int) -> int:
    figure = number(name, value, low, high)
    if not figure.is_integer():
        raise BadParameter(f"“{name}” is {value}: give a whole number.", name)
    return int(figure)


def only(name: str, table: Any, known: Collection[str]) -> Mapping[str, Any]:
    """The table, if it has only known keys. A misspelt one would leave its default to apply."""
    if not isinstance(table, dict):
        raise BadParameter(f"“{name}” must be a table, with any of: {', '.join(known)}.")
    unknown = [key for key in table if key not in known]
    if unknown:
        raise BadParameter(f"“{unknown[0][:60]}” is not known in {name}: use {', '.join(known)}.")
    return table
