"""Matching the labels and section headings in a file to the data specification."""

import difflib
import re
from functools import lru_cache
from typing import NamedTuple

from funds.names import fold
from submissions.reading.units import split_unit
from submissions.spec import ITEMS, PREVIOUS, SECTION_OF, SECTIONS, Section
from submissions.spec.dashboard import SUBHEADINGS

YEARS = re.compile(r"(?<!\d)((?:19|20)\d\d)(?:/\d\d)?(?!\d)")
_NUMBERING = re.compile(
    r"^\s*(?:\(?(?:[a-z]|[ivx]{1,4}|\d{1,2})[).]|\d{1,2}\.\d{1,2})\s+", re.IGNORECASE
)
_PERIOD_ENDING = re.compile(r"(.+?)[\s,._:(–-]+(previous|current)(?: valuation)?\)?", re.IGNORECASE)
_LONGEST = 300


def label_key(text: str) -> str:
    return fold(YEARS.sub("", _NUMBERING.sub("", text)))


def _index() -> dict[str, tuple[str, ...]]:
    index: dict[str, dict[str, None]] = {}
    for key, item in ITEMS.items():
        for label in (key, item.label, *item.aliases):
            index.setdefault(label_key(label), {})[key] = None
    return {label: tuple(keys) for label, keys in index.items()}


_LABELS = _index()
_SECTIONS = {label_key(title): s for s in SECTIONS for title in (s.title, *s.aliases)}
# Stands in for a subheading whose labels have been spelt out.
SUBHEADING = "Subheading"
_SUBHEADINGS = set(map(label_key, (*SUBHEADINGS, SUBHEADING)))


class Label(NamedTuple):
    """A known label: the items that it could mean, and what its ending adds."""

    keys: tuple[str, ...]
    unit: str | None = None
    period: str | None = None

    def under(self, section: Section | None) -> tuple[str, ...]:
        """The items that it can mean under this heading."""
        if section is None or not section.basis:
            return self.keys
        other = "sab." if section.basis == "local" else "local."
        return tuple(key for key in self.keys if not key.startswith(other))


@lru_cache(maxsize=4096)
def find_label(text: str) -> Label | None:
    if len(text) > _LONGEST or not any(map(str.isalpha, text)):
        return None
    bare, unit = split_unit(text)
    if keys := _LABELS.get(label_key(bare)) or _LABELS.get(label_key(text)):
        return Label(keys, unit)
    if (ending := _PERIOD_ENDING.fullmatch(text)) and (label := find_label(ending[1])):
        return label._replace(period=ending[2].casefold())
    return None


def is_key(text: str) -> bool:
    """A key names its own basis, whatever heading stands above it."""
    return text.casefold().removesuffix(f" ({PREVIOUS})") in ITEMS


def find_section(text: str) -> Section | None:
    return _SECTIONS.get(label_key(split_unit(text)[0])) if len(text) <= _LONGEST else None


def is_subheading(text: str) -> bool:
    return label_key(text) in _SUBHEADINGS


@lru_cache(maxsize=1024)
def nearest_label(text: str, basis: str = "") -> str:
    """For a message alone: a near match is never used to read a value."""
    keys = [key for key in ITEMS if not basis or SECTION_OF[key].basis in ("", basis)]
    as_key = " " not in text and ("." in text or "_" in text)
    names = {name.casefold(): name for name in (keys if as_key else (ITEMS[k].label for k in keys))}
    wanted = text.casefold()[:120]
    close = difflib.get_close_matches(wanted, names, 1) or difflib.get_close_matches(
        wanted, names, 1, 0
    )
    return names[close[0]]
