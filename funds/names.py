"""Matching the names that people type to the names on record."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

SHEET_NAME_LENGTH = 31


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Reduce a name to its letters and digits, so that case, accents and punctuation are moot."""
    plain = unicodedata.normalize("NFKD", text).casefold().replace("&", "and")
    return re.sub(r"[\W_]+", "", plain)


class Directory:
    """Known funds or authorities, found by name, alias or code."""

    def __init__(self, known: Mapping[str, Iterable[str]] = {}) -> None:
        claims: dict[str, set[str]] = {}
        for name, others in known.items():
            for other in others:
                claims.setdefault(fold(other), set()).add(name)
        self._names = {fold(name): name for name in known}
        # An alias that two share identifies neither.
        aliases = {key: next(iter(names)) for key, names in claims.items() if len(names) == 1}
        self._index = {key: name for key, name in (aliases | self._names).items() if key}

    def find(self, text: str) -> str | None:
        key = fold(text)
        return self._index.get(key) or self._index.get(key.removeprefix("the"))

    def find_in_title(self, text: str) -> str | None:
        """The one whose full name a title holds, or whose name Excel has cut short for a tab."""
        key = fold(text)
        found = {full for full in self._names if full in key}
        if not found and len(text) == SHEET_NAME_LENGTH:
            found = {full for full in self._names if full.startswith(key)}
        found = {a for a in found if not any(a != b and a in b for b in found)}
        return self._names[found.pop()] if len(found) == 1 else None
