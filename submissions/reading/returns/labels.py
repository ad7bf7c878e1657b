"""Recognising the labels and section headings that the data specification declares."""

import re
from functools import lru_cache
from typing import NamedTuple

from funds.names import fold
from submissions.reading.cells import without_marks
from submissions.reading.units import split_unit
from submissions.spec import ITEMS, PREVIOUS, SECTIONS, Section
from submissions.spec.dashboard import SUBHEADINGS
from submissions.spec.subheadings import GROUPS, Group

YEARS = re.compile(r"(?<!\d)((?:19|20)\d\d)(?:/\d\d)?(?!\d)")
NUMBERING = re.compile(
    r"^\s*(?:\(?(?:[a-z]|[ivx]{1,4}|\d{1,2})[).]|\d{1,2}\.\d{1,2})\s+", re.IGNORECASE
)
# GAD's label "based on assumed payroll of £m" has a blank for the fund's own figure.
FILLED_BLANK = re.compile(r"(?<=of )£ ?\d[\d,.]* ?(?:million|bn|m|k)?", re.IGNORECASE)
_DECIMAL_PLACES = re.compile(r"\(to \ddp\)", re.IGNORECASE)
_PERIOD_ENDING = re.compile(r"(.+?)[\s,._:(–-]+(previous|current)(?: valuation)?\)?", re.IGNORECASE)
_LONGEST = 300
_OPEN_ENDED = "…"


@lru_cache(maxsize=4096)
def label_key(text: str) -> str:
    """The same for labels that differ only in case, punctuation, numbering or year."""
    text = NUMBERING.sub("", without_marks(text))
    text = FILLED_BLANK.sub("£m", _DECIMAL_PLACES.sub("", text))
    return fold(YEARS.sub("", text))


def _index() -> dict[str, tuple[str, ...]]:
    index: dict[str, dict[str, None]] = {}
    for key, item in ITEMS.items():
        for label in (key, item.label, *item.aliases):
            index.setdefault(label_key(label), {})[key] = None
    return {label: tuple(keys) for label, keys in index.items()}


_LABELS = _index()
# GAD's longest labels run on into instructions, which users shorten as they please.
_OPEN_ENDED_LABELS = {
    label_key(alias): (key,)
    for key, item in ITEMS.items()
    for alias in item.aliases
    if alias.endswith(_OPEN_ENDED)
}
_SECTIONS = {
    label_key(title): section for section in SECTIONS for title in (section.title, *section.aliases)
}
_SUBHEADINGS = set(map(label_key, SUBHEADINGS))


class Label(NamedTuple):
    """A declared label: the items that it could mean, and the valuation that its ending names."""

    keys: tuple[str, ...]
    period: str | None = None


@lru_cache(maxsize=16384)
def find_label(text: str) -> Label | None:
    if len(text) > _LONGEST or not any(map(str.isalpha, text)):
        return None
    bare = split_unit(text)[0]
    keys = _LABELS.get(label_key(bare)) or _LABELS.get(label_key(text))
    if keys:
        return Label(keys)
    for start, keys in _OPEN_ENDED_LABELS.items():
        if label_key(text).startswith(start):
            return Label(keys)
    ending = _PERIOD_ENDING.fullmatch(text)
    if ending is None:
        return None
    label = find_label(ending[1])
    return Label(label.keys, ending[2].casefold()) if label else None


def is_key(text: str) -> bool:
    """Whether the text is an item's key, such as "sab.assets", which no heading can override."""
    return text.casefold().removesuffix(f" ({PREVIOUS})") in ITEMS


@lru_cache(maxsize=1024)
def find_section(text: str) -> Section | None:
    if len(text) > _LONGEST:
        return None
    return _SECTIONS.get(label_key(split_unit(text)[0]))


def _is_worded_as(text: str, declared: str) -> bool:
    key = label_key(split_unit(text[:_LONGEST])[0])
    if declared.endswith(_OPEN_ENDED):
        return key.startswith(label_key(declared))
    return key == label_key(declared)


@lru_cache(maxsize=1024)
def find_group(heading: str) -> Group | None:
    if find_label(heading):
        return None
    for group in GROUPS:
        if any(_is_worded_as(heading, declared) for declared in group.headings):
            return group
    return None


def keys_in_group(group: Group, label: str) -> tuple[str, ...]:
    """The keys, perhaps with placeholders, of a short label under this group's subheading."""
    for declared, keys in group.keys.items():
        if _is_worded_as(label, declared):
            return keys
    return ()


def is_subheading(text: str) -> bool:
    return label_key(text[:_LONGEST]) in _SUBHEADINGS or find_group(text) is not None
