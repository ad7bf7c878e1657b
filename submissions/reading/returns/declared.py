"""Rows whose labels the data specification declares, and whether their surroundings agree."""

import re
from typing import NamedTuple

from submissions.reading.returns.expected import Valuations
from submissions.reading.returns.labels import find_group, find_label, is_key, keys_in_group
from submissions.reading.returns.meanings import meaning_of
from submissions.reading.returns.rows import LONE_FIGURE, Row
from submissions.spec import ITEMS
from submissions.spec.subheadings import Group

_BASES = ("local", "sab")
_GROUP_NUMBER = re.compile(r"\bgroup (\d)\b", re.IGNORECASE)
_BOTH_SEXES = re.compile(r"all|total|combined|both|(males?|men) (and|&) (females?|women)", re.I)


class Declared(NamedTuple):
    # The items that the label could mean.
    keys: tuple[str, ...] = ()
    # Whether it gives all of them, beyond doubt.
    is_certain: bool = False


def _basis_above(row: Row, valuations: Valuations) -> str:
    """The basis that the nearest heading speaks of, in whatever words."""
    bases = (meaning_of(heading, valuations).basis for heading in reversed(row.headings))
    return next(filter(None, bases), "")


def _basis_of(key: str) -> str:
    prefix = key.partition(".")[0]
    return prefix if prefix in _BASES else ""


def _are_on_basis(keys: tuple[str, ...], basis: str) -> bool:
    """Whether these items may stand under a heading that speaks of this basis, or of none."""
    if not basis:
        return True
    return basis != "other" and all(_basis_of(key) in ("", basis) for key in keys)


def _in_section(keys: tuple[str, ...], row: Row) -> tuple[str, ...]:
    if row.section is None:
        return keys
    if row.section.key == "alternative":
        return tuple(key.replace("assumptions.", "alternative.") for key in keys)
    if row.section.basis:
        return tuple(key for key in keys if _basis_of(key) in ("", row.section.basis))
    return keys


def _has_doubtful_column(row: Row, keys: tuple[str, ...]) -> bool:
    # A figure alone can only be this valuation's, if the form asks for no other.
    asks_previous = any(ITEMS[key].asks_previous for key in keys)
    return any(doubt != LONE_FIGURE or asks_previous for doubt in row.doubts)


def _only_gives_sex(text: str, valuations: Valuations) -> bool:
    meaning = meaning_of(text, valuations)
    return bool(_BOTH_SEXES.fullmatch(text) or (meaning.sex and not meaning.topics))


def _group_above(row: Row, valuations: Valuations) -> Group | None:
    """A heading that is not understood ends a group, so no figure is filed under a guess."""
    for heading in reversed(row.headings):
        group = find_group(heading)
        if group:
            return group
        if not (_only_gives_sex(heading, valuations) or _GROUP_NUMBER.match(heading)):
            break
    return None


def _placeholders(row: Row, valuations: Valuations) -> dict[str, str]:
    """The values for the placeholders in a group's keys, such as {sex}."""
    nearest_first = [row.qualifier, *reversed(row.headings)]
    sexes = [text for text in nearest_first if _only_gives_sex(text, valuations)]
    sex = ""
    if sexes:
        sex = meaning_of(sexes[0], valuations).sex
    number = _GROUP_NUMBER.search(" ".join(nearest_first))
    return {
        "sex": sex or "all",
        "basis": row.section.basis if row.section else "",
        "group": number[1] if number else "1",
    }


def _under_subheading(row: Row, valuations: Valuations) -> Declared | None:
    group = _group_above(row, valuations)
    if group is None:
        return None
    patterns = keys_in_group(group, row.label)
    if not patterns:
        return None
    keys = _in_section(tuple(key.format(**_placeholders(row, valuations)) for key in patterns), row)
    if not all(key in ITEMS for key in keys):
        return None
    column_fits = not row.qualifier or (
        "{sex}" in patterns[0] and _only_gives_sex(row.qualifier, valuations)
    )
    if not column_fits:
        return None
    is_unbroken = all(keys_in_group(group, label) for label in row.labels_above)
    return Declared(keys, is_unbroken and not _has_doubtful_column(row, keys))


def _declared_in_any_round(row: Row, valuations: Valuations) -> Declared:
    in_group = _under_subheading(row, valuations)
    if in_group:
        return in_group
    label = find_label(row.label)
    if label is None:
        return Declared()
    if is_key(row.label):
        keys = label.keys
        basis_agrees = True
    else:
        keys = _in_section(label.keys, row)
        basis_agrees = _are_on_basis(keys, _basis_above(row, valuations))
    is_plain = not row.qualifier and not _has_doubtful_column(row, keys)
    return Declared(keys, len(keys) == 1 and basis_agrees and is_plain)


def declared_for(row: Row, valuations: Valuations) -> Declared:
    declared = _declared_in_any_round(row, valuations)
    if all(valuations.asks_for(key) for key in declared.keys):
        return declared
    return Declared(tuple(filter(valuations.asks_for, declared.keys)))
