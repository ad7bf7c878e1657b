"""Matching the names that people type to the names on record."""

import re
import unicodedata
from collections import defaultdict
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


_BEFORE_THE_PLACE = re.compile(
    r"^(the )?((london|royal|metropolitan) (borough|county) of |[lr] ?b (of )?"
    r"|city and county of |city of (?!london))?"
)
_AFTER_THE_PLACE = re.compile(
    r"( (county|borough|metropolitan|district|city|council|corporation|cc|cbc|mbc|mdc|bc|lbc|ua))*"
    r"( (local government pension scheme|lgps|pensions?|superannuation|fund|scheme|pf))*$"
)


@lru_cache(maxsize=8192)
def _place_in(name: str) -> tuple[str, ...]:
    """The words of a name without a council's title or words such as "Pension Fund"."""
    plain = unicodedata.normalize("NFKD", name[:200]).casefold().replace("&", " and ")
    words = " ".join(re.findall(r"[^\W_]+", re.sub(r"[\u0300-\u036f.'’]", "", plain)))
    return tuple(_AFTER_THE_PLACE.sub("", _BEFORE_THE_PLACE.sub("", words), count=1).split())


def _unshared(names_by_key: Mapping[str, set[str]]) -> dict[str, str]:
    """A key that two names share identifies neither."""
    return {
        key: next(iter(names)) for key, names in names_by_key.items() if key and len(names) == 1
    }


class Directory:
    """Known funds or authorities, found by name, alias or code, with or without their titles."""

    def __init__(self, known: Mapping[str, Iterable[str]] = {}) -> None:
        self._known = {name: list(others) for name, others in known.items()}
        by_alias: dict[str, set[str]] = defaultdict(set)
        by_place: dict[str, set[str]] = defaultdict(set)
        for name, others in self._known.items():
            for other in others:
                by_alias[fold(other)].add(name)
            for each in (name, *others):
                by_place["".join(_place_in(each))].add(name)
        # A name with no letter or digit would be found in every title.
        self._names = {fold(name): name for name in known if fold(name)}
        self._index = _unshared(by_alias) | self._names
        self._places = _unshared(by_place)
        everyday = {f"{place}pensionfund": name for place, name in self._places.items()}
        self._in_titles = everyday | self._names

    def with_alias(self, alias: str, name: str) -> "Directory":
        return Directory(self._known | {name: [*self._known[name], alias]})

    def find(self, text: str) -> str | None:
        key = fold(text)
        exact = self._index.get(key) or self._index.get(key.removeprefix("the"))
        return exact or self._places.get("".join(_place_in(text)))

    def could_be(self, text: str) -> list[str]:
        """For a name that `find` does not know: those that have all of its words."""
        words = set(_place_in(text))
        return [name for name in self._known if words and words <= set(_place_in(name))]

    def find_in_title(self, text: str) -> str | None:
        """The one name that a title contains, or that Excel has cut short to name a sheet."""
        title = fold(text)
        matches = {key for key in self._in_titles if key in title}
        if not matches and len(text) == SHEET_NAME_LENGTH:
            matches = {key for key in self._names if key.startswith(title)}
        names = {self._in_titles[key] for key in matches if not _is_part_of_another(key, matches)}
        return names.pop() if len(names) == 1 else None


_TITLES = re.compile(
    r"^(The )?((London|Royal) (Borough|County) of )?| (Pension|Superannuation) Fund$"
)


@lru_cache(maxsize=8192)
def short_name(fund: str) -> str:
    """For sentences and charts, such as "Camden" for London Borough of Camden Pension Fund."""
    return _TITLES.sub("", fund) or fund
