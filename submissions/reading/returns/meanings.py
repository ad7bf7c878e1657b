"""What a label or heading is about, whatever its exact words."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from submissions.reading.cells import without_marks
from submissions.reading.returns import vocabulary
from submissions.reading.returns.expected import Valuations
from submissions.reading.returns.vocabulary import whole_words

Words = Sequence[tuple[str, str]]
FACETS = ("sex", "age", "service", "status", "basis", "year")

_ORDINALS = {
    "1": r"1st|first|(year|yr|y) ?(1|one)",
    "2": r"2nd|second|(year|yr|y) ?(2|two)",
    "3": r"3rd|third(?! tier)|final year|(year|yr|y) ?(3|three)",
}
_TAX_YEAR = re.compile(r"(?<![\d/])(?:20)?(\d\d) ?[/–-] ?(?:20)?(\d\d)(?![\d/])")
_YEAR_STARTING = re.compile(r"(?:from|commencing|beginning|starting|apr(?:il)?) 20(\d\d)")
_YEAR_ENDING = re.compile(
    r"(?:(?:ending|ended|end|to|y/e)(?: on)?(?: 31(?:st)?)?(?: mar(?:ch)?)? 20|fy ?(?:20)?)(\d\d)\b"
)
# In "service to 31 March 2022", the date ends no financial year.
_SERVICE_DATE = re.compile(r"(?:service|accrued|earned|built)(?: up)? (?:to|from) [\w ]*?20\d\d")
_EARLIER = whole_words(r"previous(ly)?|prev|prior|last (valuation|time)|years ago|preceding")
_LATER = whole_words(r"this (valuation|time)|current valuation")
_LONGEST_TEXT = 300


@dataclass(frozen=True)
class Meaning:
    """A text's topics and facets.

    Twins are items that differ only in a facet, such as men's and women's life expectancy. A
    facet is blank where the text does not give it.
    """

    topics: frozenset[str] = frozenset()
    sex: str = ""
    age: str = ""
    service: str = ""
    status: str = ""
    basis: str = ""
    # Of the rates and adjustments certificate: 1, 2 or 3.
    year: str = ""
    names_its_basis: bool = False
    is_about_previous_valuation: bool = False

    @property
    def tells_twins_apart(self) -> bool:
        return bool(self.sex or self.age or self.year or self.basis)


def plain(text: str) -> str:
    """In lower case, with most punctuation turned into spaces, as the vocabulary expects."""
    lower = unicodedata.normalize("NFKC", without_marks(text[:_LONGEST_TEXT])).casefold()
    return " ".join(re.sub(r"[^\w%£/&+>÷∆]|_", " ", lower).split())


_compiled = cache(whole_words)


def _first_match(words: Words, text: str) -> str:
    return next((name for name, pattern in words if _compiled(pattern).search(text)), "")


def topics_in(text: str) -> frozenset[str]:
    """`text` is plain, and may be as long as a page."""
    topics = set()
    for topic, pattern in vocabulary.TOPICS:
        text, count = _compiled(pattern).subn(" | ", text)
        if count:
            topics.add(topic)
    return frozenset(topics)


def names_only_a_basis(text: str) -> bool:
    """As "Results on the ongoing basis" does, and "Liabilities on the ongoing basis" does not."""
    words = plain(text)
    bases = (*vocabulary.NAMED_BASES, *vocabulary.DESCRIBED_BASES)
    return bool(_first_match(bases, words)) and not topics_in(words)


def _without_asides(text: str) -> str:
    for pattern in vocabulary.ASIDES:
        text = _compiled(pattern).sub(" ", text)
    return " ".join(text.split())


def _years_starting(text: str) -> set[int]:
    """The calendar years in which the text's financial years begin."""
    pairs = [(int(start), int(end)) for start, end in _TAX_YEAR.findall(text)]
    starts = {start for start, end in pairs if end == start + 1}
    words = _SERVICE_DATE.sub("", plain(text))
    if not pairs:
        starts |= {int(year) for year in _YEAR_STARTING.findall(words)}
        starts |= {int(year) - 1 for year in _YEAR_ENDING.findall(words)}
    return {2000 + start for start in starts}


def _certificate_year(text: str, words: str, valuations: Valuations) -> tuple[str, bool]:
    """Which year it is, and whether that is of the previous valuation's certificate."""
    starts = _years_starting(text)
    current = {str(start - valuations.year) for start in starts} & set(_ORDINALS)
    previous = {str(start - valuations.previous_year) for start in starts} & set(_ORDINALS)
    counted = {year for year, pattern in _ORDINALS.items() if _compiled(pattern).search(words)}
    years = counted or current or previous
    year = min(years) if len(years) == 1 else ""
    return year, bool(previous and not current)


@lru_cache(maxsize=8192)
def meaning_of(text: str, valuations: Valuations) -> Meaning:
    whole = plain(text)
    words = _without_asides(whole)
    topics = topics_in(words)
    year, earlier_certificate = _certificate_year(text[:_LONGEST_TEXT], words, valuations)
    if not year:
        # An aside runs to the label's end, so it may have swallowed the year.
        year, earlier_certificate = _certificate_year(text[:_LONGEST_TEXT], whole, valuations)
    numbers = words.split()
    names_last_valuation = str(valuations.previous_year) in numbers and not year
    looks_back = earlier_certificate or names_last_valuation or _EARLIER.search(words)
    looks_forward = _LATER.search(words) or (str(valuations.year) in numbers and not year)
    named_basis = _first_match(vocabulary.NAMED_BASES, whole)
    return Meaning(
        topics=topics,
        sex=_first_match(vocabulary.SEXES, words),
        age=_first_match(vocabulary.AGES, words),
        service=_first_match(vocabulary.SERVICES, words),
        status=_first_match(vocabulary.STATUSES, words),
        basis=named_basis or _first_match(vocabulary.DESCRIBED_BASES, whole),
        year=year,
        names_its_basis=bool(named_basis),
        is_about_previous_valuation=bool(
            looks_back and not looks_forward and not topics & {"change", "method"}
        ),
    )
