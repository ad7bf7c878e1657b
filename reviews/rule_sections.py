"""How a rule book is set out and worded, on its own page and in its editor."""

from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

from funds.parameters import GROUPS, PARAMETERS
from funds.rulebook import RuleBook
from measures.parameter import OFF, Parameter
from measures.register import MEASURES

_BASES = "Bases and assumptions"
_WITHOUT_FLAGS = "Checks that raise no flag"
# The part that each group is in, and what it is for. A measure's group is under its aim.
_PLACES = {
    "valuation": (_BASES, "When the funds are valued, and how long a deficit may take to clear."),
    "best_estimate": (
        _BASES,
        "Assumptions with no margin for prudence. Most measures rest on them, so they should be "
        "set afresh for each valuation date.",
    ),
    "sab": (
        _BASES,
        "The standard assumptions on which every fund reports, so that they compare.",
    ),
    "returns": (_BASES, "These give each fund's expected return, from its mix of assets."),
    "mix": (_BASES, "Whether each class counts as return-seeking or as defensive."),
    "restatement": (
        _BASES,
        "These turn a fund's liabilities on the standard basis into best estimates, where GAD has "
        "no figure of its own.",
    ),
    "surplus_screen": (_WITHOUT_FLAGS, "Which of the best funded funds are picked out to look at."),
    "consistency": (_WITHOUT_FLAGS, "How far from the others a fund must be to count as unusual."),
    "usual": (
        _WITHOUT_FLAGS,
        "A figure in a return gets a warning if it is outside its range, or has moved further "
        "than this since the last valuation.",
    ),
}
_FULLER_TITLES = {"sab": "Scheme Advisory Board (SAB) basis"}
_CHOICES = {
    "flagged": "Raises flags",
    "proposed": "For information only",
    OFF: "Not used",
    "reference": "Spending power, where there is any",
    "tested": "Tested like any other",
}
_UNITS = {"% pa": "% a year", "count": "", "choice": "", "date": ""}


class Group(NamedTuple):
    key: str
    title: str
    note: str
    rows: list[Any]


def unit_of(parameter: Parameter) -> str:
    return _UNITS.get(parameter.unit, parameter.unit)


def choice_in_words(choice: str) -> str:
    return _CHOICES.get(choice) or choice.replace("_", "-").capitalize()


def value_in_words(parameter: Parameter, value: Any) -> str:
    """Such as "4.8% a year", "£50m" or "Not used"."""
    if parameter.choices or value == OFF:
        return choice_in_words(value)
    if parameter.unit == "date":
        return f"{date.fromisoformat(value):%d %B %Y}".lstrip("0")
    unit = unit_of(parameter)
    if unit == "£m":
        return f"£{value:,}m".replace("£-", "-£")
    gap = "" if unit.startswith("%") else " "
    return f"{value}{gap}{unit}".strip()


def _place_of(group: str, rules: RuleBook) -> tuple[str, str]:
    if group in MEASURES:
        measure = MEASURES[group]
        return f"{measure.aim.heading} measures", measure.meaning_under(rules)
    return _PLACES[group]


def in_parts(rows: Mapping[str, Any], rules: RuleBook) -> dict[str, list[Group]]:
    """Rows by parameter's key, sorted into parts and groups. Empty groups are left out."""
    parts: dict[str, list[Group]] = {}
    for group, title in (GROUPS | _FULLER_TITLES).items():
        own_rows = [row for key, row in rows.items() if PARAMETERS[key].group == group]
        if own_rows:
            part, note = _place_of(group, rules)
            parts.setdefault(part, []).append(Group(group, title, note, own_rows))
    return parts
