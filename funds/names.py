"""Matching the names that people type to the names on record."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

# Excel cuts a sheet's name to this many characters.
SHEET_NAME_LENGTH = 31


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Reduce a name to its letters and digits, to ignore case, accents and punctuation."""
    plain = unicodedata.normalize("NFKD", text).casefold().replace("&", "and")
    return re.sub(r"[\W_]+", "", plain)


def _is_part_of_another(name: str, names: Iterable[str]) -> bool:
    return any(name != other and name in other for other in names)


class Directory:
    """Known funds or authorities, found by name, alias or code."""

    def __init__(self, known: Mapping[str, Iterable[str]] = {}) -> None:
        names_by_alias: dict[str, set[str]] = {}
        for name, others in known.items():
            for other in others:
                names_by_alias.setdefault(fold(other), set()).add(name)
        self._names = {fold(name): name for name in known}
        # An alias that two share identifies neither.
        aliases = {
            key: next(iter(names)) for key, names in names_by_alias.items() if len(names) == 1
        }
        self._index = {key: name for key, name in (aliases | self._names).items() if key}

    def find(self, text: str) -> str | None:
        key = fold(text)
        return self._index.get(key) or self._index.get(key.removeprefix("the"))

    def find_in_title(self, text: str) -> str | None:
        """The one name that a title contains, or that Excel has cut short to name a sheet."""
        title = fold(text)
        matches = {name for name in self._names if name in title}
        if not matches and len(text) == SHEET_NAME_LENGTH:
            matches = {name for name in self._names if name.startswith(title)}
        longest = [name for name in matches if not _is_part_of_another(name, matches)]
        if len(longest) != 1:
            return None
        return self._names[longest[0]]


_TITLES = re.compile(
    r"^(The )?((London|Royal) (Borough|County) of )?| (Pension|Superannuation) Fund$"
)


@lru_cache(maxsize=8192)
def short_name(fund: str) -> str:
    """For sentences and charts, such as "Camden" for London Borough of Camden Pension Fund."""
    return _TITLES.sub("", fund) or fund
