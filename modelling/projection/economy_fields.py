"""The scenario generator's parameters, as labelled boxes."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator

from modelling.parameter_fields import FigureField
from modelling.parameter_form import nested

# In the order of the correlation matrix.
VARIABLES = {
    "inflation": "inflation",
    "real_earnings": "real earnings growth",
    "gilt_yield": "the gilt yield",
    "return_seeking": "return-seeking assets",
    "defensive": "defensive assets",
}
_YEARLY = "% a year"
_PERSISTENCE = "The share of a shock that is left a year later, from 0 to 1."
_VOLATILITY = "The standard deviation of one year's shock."


def _reverting(variable: str, start: str) -> dict[str, tuple[str, str, str]]:
    words = VARIABLES[variable]
    return {
        f"{variable}.drift": (
            f"Drift in {words}",
            _YEARLY,
            f"How far its long-run level lies above {start}.",
        ),
        f"{variable}.persistence": (f"Persistence of {words}", "", _PERSISTENCE),
        f"{variable}.volatility": (f"Volatility of {words}", _YEARLY, _VOLATILITY),
    }


def _returns(variable: str) -> dict[str, tuple[str, str, str]]:
    words = VARIABLES[variable]
    return {
        f"{variable}.median": (
            f"Median return on {words}",
            _YEARLY,
            "It moves up and down with the gilt yield.",
        ),
        f"{variable}.volatility": (f"Volatility of {words}", _YEARLY, _VOLATILITY),
    }


# Each parameter's label, unit and hint.
_WORDS = {
    **_reverting("inflation", "the rule book's best estimate"),
    **_reverting("real_earnings", "the rule book's best estimate"),
    "gilt_yield.start": (
        "Gilt yield at the valuation date",
        _YEARLY,
        "Only changes from this move the discount rate.",
    ),
    **_reverting("gilt_yield", "the yield at the valuation date"),
    **_returns("return_seeking"),
    **_returns("defensive"),
    "defensive.duration": (
        "Duration of defensive assets",
        "years",
        "They lose this percentage when the gilt yield rises by one point.",
    ),
    "rpi_less_cpi.first_year": ("First year of the gap", "", ""),
    "rpi_less_cpi.first": ("Gap in the first year", _YEARLY, ""),
    "rpi_less_cpi.last_year": ("Last year in which the gap changes", "", ""),
    "rpi_less_cpi.last": ("Gap from the last year on", _YEARLY, ""),
}
# The row and column of each correlation above the matrix's diagonal.
_CORRELATIONS = {
    f"correlations.{first}_{second}": (row, column)
    for (row, first), (column, second) in combinations(enumerate(VARIABLES), 2)
}


def _correlation_box(row: int, column: int, initial: float) -> FigureField:
    words = list(VARIABLES.values())
    label = f"{words[row].capitalize()} with {words[column]}"
    box = FigureField(label, "", initial=initial)
    message = f"“{label}” is a correlation: give a number from -1 to 1."
    box.validators += [MinValueValidator(-1, message), MaxValueValidator(1, message)]
    return box


def economy_boxes(defaults: Mapping[str, Any]) -> dict[str, forms.Field]:
    boxes: dict[str, forms.Field] = {}
    for name, (label, unit, hint) in _WORDS.items():
        table, key = name.split(".")
        boxes[name] = FigureField(label, unit, hint, defaults[table][key])
    matrix = defaults["correlations"]["matrix"]
    for name, (row, column) in _CORRELATIONS.items():
        boxes[name] = _correlation_box(row, column, matrix[row][column])
    return boxes


def economy_from(values: Mapping[str, Any]) -> dict[str, Any]:
    """The boxes' values, laid out as in the TOML."""
    matrix = [[1.0] * len(VARIABLES) for _ in VARIABLES]
    for name, (row, column) in _CORRELATIONS.items():
        matrix[row][column] = matrix[column][row] = values[name]
    return {"format": 1, **nested(values), "correlations": {"matrix": matrix}}
