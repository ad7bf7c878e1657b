"""What a spreadsheet's number format shows of the number stored under it."""

import math
import operator
import re
from functools import lru_cache
from typing import NamedTuple

from submissions.reading.cells import Cell, Formatted, digits

# Quoted or escaped text, something in brackets, padding, the word General, or one character.
_TOKEN = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].|General|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d*)?(?:E[-+]?\d+)?)\]", re.IGNORECASE)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_SCALE = re.compile(r"(?<![a-z])(mn?|bn?|k|(?:thousand|million|billion)s?)(?![a-z])", re.IGNORECASE)
_NOUGHTS = re.compile(r"000s?\W*$")
_DIGIT_PLACES = ("0", "#", "?")

Condition = tuple[str, float]
# Which numbers each section is for unless it says otherwise, by how many sections there are.
_USUAL_CONDITIONS: dict[int, list[Condition]] = {2: [(">=", 0)], 3: [(">", 0), ("<", 0)]}


class _Section(NamedTuple):
    """One of a format's parts between semicolons."""

    tokens: tuple[str, ...]
    condition: Condition | None
    # All that it prints apart from the number.
    words: str
    shows_number: bool
    percent: bool
    # The fewest and the most that it shows.
    decimals: tuple[int, int] | None
    # 3 where it shows thousands, and 6 for millions.
    shift: int
    prefix: str
    suffix: str
    pads_with_zeros: bool

    @property
    def has_unit(self) -> bool:
        return bool(self.percent or self.prefix or self.suffix)

    @property
    def is_blank(self) -> bool:
        return not self.shows_number and not self.words.strip()


def _printed(token: str) -> str:
    """Padding and colours print nothing, and a currency in brackets prints its symbol."""
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*" or token in (*_DIGIT_PLACES, ".", ",", "@") or token.lower() == "general":
        return ""
    return token.strip('"').removeprefix("\\")


def _decimals(pattern: str) -> tuple[int, int] | None:
    if re.search(r"[Ee][-+]|\?/", pattern) or not re.search("[0#?]", pattern):
        return None
    places = re.search(r"\.(0*)([#?]*)", pattern)
    if places is None:
        return 0, 0
    return len(places[1]), len(places[1]) + len(places[2])


def _suffix(words: str) -> str:
    if "%" in words:
        return "%"
    scale = _SCALE.search(words)
    if scale:
        return scale[1]
    return "k" if _NOUGHTS.search(words) else ""


def _section(tokens: list[str]) -> _Section:
    pattern = "".join(token for token in tokens if len(token) == 1)
    words = "".join(map(_printed, tokens))
    conditions = [(match[1], float(match[2])) for match in map(_CONDITION.match, tokens) if match]
    scaling_commas = re.search(r"[0#?](,+)(?![0#?,])", pattern)
    is_general = any(token.lower() in ("general", "@") for token in tokens)
    return _Section(
        tokens=tuple(tokens),
        condition=conditions[0] if conditions else None,
        words=words,
        shows_number=is_general or any(token in _DIGIT_PLACES for token in tokens),
        percent="%" in pattern,
        decimals=_decimals(pattern),
        shift=3 * len(scaling_commas[1]) if scaling_commas else 0,
        prefix=next((symbol for symbol in "£€$" if symbol in words), ""),
        suffix=_suffix(words),
        pads_with_zeros=pattern.count("0") > 1 and not re.search("[.,]|[Ee][-+]", pattern),
    )


@lru_cache(maxsize=512)
def _sections(code: str) -> tuple[_Section, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code or "General"):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(map(_section, parts))


@lru_cache(maxsize=512)
def _number_sections(code: str) -> tuple[_Section, ...]:
    """Those for numbers, each but the last with its condition."""
    sections = list(_sections(code)[:3])
    if len(sections) > 1 and "@" in sections[-1].tokens:
        sections.pop()
    for index, usual in enumerate(_USUAL_CONDITIONS.get(len(sections), ())):
        sections[index] = sections[index]._replace(condition=sections[index].condition or usual)
    return tuple(sections)


def _section_for(number: float, code: str) -> _Section:
    for section in _number_sections(code):
        if section.condition is None:
            return section
        comparison, bound = section.condition
        if _COMPARISONS[comparison](number, bound):
            return section
    return _sections("General")[0]


def hides_number(number: float, code: str) -> bool:
    return _section_for(number, code).is_blank


def hides_text(code: str) -> bool:
    sections = _sections(code)
    return len(sections) > 3 and sections[3].is_blank


def only_rounds(code: str) -> bool:
    """Whether every cell in this format means just what is stored in it."""
    return not hides_text(code) and not any(
        section.has_unit or section.shift or section.pads_with_zeros or _replaces_number(section)
        for section in _number_sections(code)
    )


def _replaces_number(section: _Section) -> bool:
    """Accountants' formats show nil as a dash, which still means nil."""
    return not section.shows_number and section.words.strip(" £") not in ("-", "–", "—")


def own_decimals(number: float) -> int:
    return max(0, -int(digits(number, 12).normalize().as_tuple().exponent))


def _as_code(number: int, section: _Section) -> str:
    """The digits fill the format's places from the right, and any left over go in the first."""
    places = [index for index, token in enumerate(section.tokens) if token in _DIGIT_PLACES]
    shown = list(map(_printed, section.tokens))
    left = str(number)
    for index in reversed(places):
        padding = "0" if section.tokens[index] == "0" else ""
        shown[index] = left[-1:] or padding
        left = left[:-1]
    shown[places[0]] = left + shown[places[0]]
    return "".join(shown).strip()


def with_format(number: float, code: str) -> Cell:
    """The number as it is shown and in the unit shown, but not rounded."""
    if not math.isfinite(number):
        return number
    section = _section_for(number, code)
    if _replaces_number(section):
        return section.words.strip()
    first = _sections(code)[0]
    if not section.shows_number or _leaves_unit_to(first, section, code):
        section = first
    if section.pads_with_zeros and not section.has_unit and number >= 0 and number % 1 == 0:
        return _as_code(int(number), section)
    if section.shift:
        number = float(digits(number).scaleb(-section.shift))
    if section.decimals is None and not section.has_unit:
        return number
    decimals = _decimals_shown(number, section)
    return Formatted(number, section.percent, decimals, section.prefix, section.suffix)


def _leaves_unit_to(first: _Section, section: _Section, code: str) -> bool:
    """Whether a negative number, or nil, just lacks the unit that a positive one would show."""
    by_sign = first.condition is None and len(_number_sections(code)) > 1
    return by_sign and first.has_unit and not section.has_unit and section.shift == first.shift


def _decimals_shown(number: float, section: _Section) -> int | None:
    if section.decimals is None:
        return None
    fewest, most = section.decimals
    if fewest == most:
        return fewest
    return max(fewest, min(most, own_decimals(number * 100 if section.percent else number)))
