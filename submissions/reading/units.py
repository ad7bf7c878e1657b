"""Units, as people write them in a cell, a heading or a column of their own."""

import re
import unicodedata
from functools import lru_cache

from submissions.findings import WARNING, Finding, Place

POUNDS = "£"
THOUSANDS = "£000"
# Each money unit, as a power of ten of £m.
MONEY = {POUNDS: -6, THOUSANDS: -3, "£m": 0, "£bn": 3}

_PER_YEAR = r"(?:\s*(?:p\.?a\.?|per annum|per year|a year))?"
_SPELLINGS = {
    THOUSANDS: r"(?:£|gbp)?\s*(?:['’,]?000['’]?s|['’]000|k|thousands?)|£\s*,?000",
    "£m": r"(?:£|gbp)?\s*['’]?(?:m|mn|millions?)",
    "£bn": r"(?:£|gbp)?\s*(?:bn|b|billions?)",
    POUNDS: r"£s?|gbp|pounds",
    "%": r"(?:%|per ?cent)(?:\s*(?:of )?(?:pensionable )?(?:pay|payroll|pa|salary|salaries))?"
    r"|pp|p?pts?|(?:percentage |% ?)?points?|% ?pts?",
    "years": r"(?:end |calendar )?years?|yrs?",
    "other": r"(?:freeform )?text|yes\s*(?:/|or)\s*no|y/n|count|number|members|date",
}
_PATTERNS = {unit: re.compile(f"(?:{words}){_PER_YEAR}") for unit, words in _SPELLINGS.items()}
_MENTION = re.compile(r"£\s*(?:['’,]?000s?|k|thousands?|m|millions?|bn|billions?)\b", re.IGNORECASE)
_DECLARES = re.compile(
    r"\b(amounts|figures|values|money|sums|units?)\b( below| in this \w+)?( are| is)?"
    r"( all)?( shown| given| stated| expressed| quoted| presented)?( in)?:?\s*$",
    re.IGNORECASE,
)
_ENDING = re.compile(
    r"\W*((unless|except|rounded|throughout|as at)\b.*)?", re.IGNORECASE | re.DOTALL
)
_BY_THE_WAY = re.compile(
    r"\b(from|converted|rounded|nearest|except|accounts|excludes?|includes?)\b", re.IGNORECASE
)


@lru_cache(maxsize=8192)
def unit_of(text: str) -> str | None:
    """The unit, where the text is a unit and nothing more."""
    if len(text) > 40 or text.replace(".", "", 1).isdigit():
        return None
    if text == "M":  # For "male".
        return None
    plain = " ".join(unicodedata.normalize("NFKC", text).casefold().split()).strip("() ")
    return next((unit for unit, pattern in _PATTERNS.items() if pattern.fullmatch(plain)), None)


def split_unit(text: str) -> tuple[str, str | None]:
    """Take a unit off the end of a label or heading: "Assets (£000)"."""
    ending = re.fullmatch(
        r"(.*?\S)[\s,]*[(\[]([^()\[\]]+)[)\]][\s:*]*", text, re.DOTALL
    ) or re.fullmatch(r"(.*?\S)[\s,]+((?:in )?[£%].{0,16})", text, re.DOTALL)
    if ending:
        unit = unit_of(ending[2].removeprefix("in "))
        if unit:
            return ending[1], unit
    return text, None


@lru_cache(maxsize=8192)
def unit_in_label(text: str) -> str | None:
    """The unit at a label's end, or in brackets within it: "Assets (£000) at 31 March"."""
    bracketed = map(unit_of, re.findall(r"[(\[]([£%][^()\[\]]*)[)\]]", text[:300]))
    return split_unit(text)[1] or next(filter(None, bracketed), None)


def unit_in_note(text: str) -> str | None:
    """A unit of money that the text mentions, for whatever reason."""
    mention = _MENTION.search(text[:400])
    return unit_of(mention[0]) if mention else None


def declared_unit(text: str) -> str | None:
    """The unit that a title such as "All amounts in £000" or "Assets (£000)" gives its table."""
    if len(text) > 200:
        return None
    mention = _MENTION.search(text)
    if mention is None:
        return None
    before, after = text[: mention.start()], text[mention.end() :]
    if _BY_THE_WAY.search(before) or not _ENDING.fullmatch(after):
        return None
    is_title = not re.search(r"(?i)\b(is|are|was|were)\b", before)
    return unit_of(mention[0]) if is_title or _DECLARES.search(before) else None


def undeclared_unit(note: str, place: Place) -> Finding:
    unit = unit_in_note(note)
    message = (
        f"Text above mentions {unit}, but later figures were not converted: if they are in {unit}, "
        "put that in their column's heading."
    )
    return Finding(WARNING, "unit-in-note", message, place, seen=note[:200])
