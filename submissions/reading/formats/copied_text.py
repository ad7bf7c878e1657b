"""A table copied from a PDF, or laid out in columns: lines of words with no separator."""

import re
from typing import NamedTuple

from submissions.reading.cells import Cell, Sheet
from submissions.reading.limits import Budget
from submissions.reading.text_shapes import (
    STAND_IN,
    UNIT_AFTER_NUMBER,
    WORD_BEFORE_NUMBER,
    WRITTEN_DATE,
    starts_midway,
)

_LABEL, _UNIT, _FIRST_VALUE = 0, 1, 2
_VALUE = (
    rf"(?:{WRITTEN_DATE}|{WORD_BEFORE_NUMBER}[-−–+(£]*\d[\d,]*(?:\.\d+)?{UNIT_AFTER_NUMBER}"
    rf"|{STAND_IN})[*†¹²³]*"
)
_LAST_VALUE = re.compile(rf"(?:^|(?<=\s))({_VALUE})$", re.IGNORECASE)
_UNIT_WORDS = (
    r"% of pay|% p\.?a\.?|%|£(?:m|bn|['’]?000)(?: p\.?a\.?)?|[Yy]ears|[Yy]ear|[Yy]es/[Nn]o"
)
_LAST_UNIT = re.compile(rf"(?:^|(?<=[^\d\s])\s+|(?<=\d\d)\s+)({_UNIT_WORDS})$")
_UNIT_BEFORE_WORDS = re.compile(r"\s(% pa|Year|[Tt]ext|Yes/No)\s+(?=[A-Z])")
_WRAPPED_STAND_INS = re.compile(r"(?:\s+(?:methodology )?not){1,2}$", re.IGNORECASE)
_VALUATION = (
    r"(?:(?:this|current|last|previous) valuation(?: \(?(?:31 March )?20\d\d\)?)?"
    r"|(?:(?:as )?at )?(?:31 March )?20\d\d(?: valuation)?)"
)
_HEADINGS = re.compile(rf"(.*?)\s*(\b(?:Units?|Format)\s+)?((?:\s*\b{_VALUATION})+)", re.IGNORECASE)
_LABEL_HEADING = re.compile(r"(ref\s+)?(item( requested)?|metric|measure|description)?", re.I)
# After one of these, a number is part of the label: "men aged 65", "Tier 3", "Year 1".
_TAKES_A_NUMBER = re.compile(
    r"\b(aged?|appendix|at|from|in|least|march|next|of|over|page|section|since|table|than|the"
    r"|tier|to|year|yr)$|>$",
    re.IGNORECASE,
)


class _Word(NamedTuple):
    text: str
    # Where its middle is on the line, in characters.
    middle: float


def is_copied_text(text: str) -> bool:
    """Whether its figures follow their labels after spaces, and not after any separator."""
    lines = [line.rstrip() for line in text[:100_000].splitlines()[:2000] if len(line) < 400]
    spaced = [line for line in lines if re.search(r"[^,;|\t ] +[-−–+(£]*\d[\d,.]*[%m)]*$", line)]
    separated = [line for line in lines if re.search(r"[;|\t]|(?<!\d),(?! )|,(?!\d{3}| )", line)]
    return len(spaced) >= 2 and len(spaced) > 2 * len(separated)


def _word(match: re.Match[str], group: int) -> _Word:
    return _Word(match[group].strip(), sum(match.span(group)) / 2)


def _headings_in(line: str) -> list[_Word]:
    """The valuations that head the columns, where the line is a row of headings."""
    match = _HEADINGS.fullmatch(line)
    if match is None:
        return []
    valuations = re.compile(_VALUATION, re.IGNORECASE).finditer(line, match.start(3))
    headings = [_word(valuation, 0) for valuation in valuations]
    plainly_headings = match[2] or _LABEL_HEADING.fullmatch(match[1].strip())
    all_worded = len(headings) > 1 and all("valuation" in h.text.casefold() for h in headings)
    alone = not match[1].strip() and len(headings) == 1 and not match[2]
    return headings if (plainly_headings and not alone) or all_worded else []


def _belongs_to_label(before: str, value: str) -> bool:
    if before.endswith("  ") or (_LAST_UNIT.search(before.rstrip()) and value not in tuple("123")):
        return False
    closes_a_bracket = before.count("(") > before.count(")") or value.count(")") > value.count("(")
    return closes_a_bracket or bool(_TAKES_A_NUMBER.search(before.rstrip()))


def _split(line: str, most_values: int) -> tuple[str, str, list[_Word]]:
    """The label, the unit and the values."""
    values: list[_Word] = []
    while len(values) < most_values:
        match = _LAST_VALUE.search(line)
        if match is None or _belongs_to_label(line[: match.start()], match[1]):
            break
        if match[1] in "-–—" and not values and not line[: match.start()].endswith("  "):
            # A label that wraps after its dash looks the same as a figure that does not apply.
            break
        values.insert(0, _word(match, 1))
        line = line[: match.start()].rstrip()
    if values:
        unit = _LAST_UNIT.search(line)
        return (line[: unit.start()], unit[1], values) if unit else (line, "", values)
    if worded := _UNIT_BEFORE_WORDS.search(line):
        return line[: worded.start()], worded[1], [_Word(line[worded.end() :], 0)]
    return line, "", []


def _columns_for(values: list[_Word], headings: list[_Word], aligned: bool) -> list[int]:
    if aligned and len(values) == 1 and headings:
        distances = [abs(heading.middle - values[0].middle) for heading in headings]
        return [_FIRST_VALUE + distances.index(min(distances))]
    return [_FIRST_VALUE + index for index in range(len(values))]


def _mend_wrapped_stand_ins(lines: list[str]) -> None:
    """In a narrow column "not used" wraps, and its last word lands among the next line's label."""
    for number, line in enumerate(lines[:-1]):
        starts = _WRAPPED_STAND_INS.search(line)
        if starts is None:
            continue
        count = starts[0].casefold().count("not")
        ends = re.search(rf"(?:(?:^|\s+)(?:used|applicable)){{{count}}}$", lines[number + 1])
        if ends:
            lines[number] = line[: starts.start()] + " not applicable" * count
            lines[number + 1] = lines[number + 1][: ends.start()]


def read_copied_text(text: str, file: str, budget: Budget) -> list[Sheet]:
    """One row a line, so that a finding's row number is its line number."""
    lines = [line.rstrip()[:1000] for line in text.splitlines()]
    budget.fill(len(lines))
    _mend_wrapped_stand_ins(lines)
    aligned = sum(bool(re.search(r"\S {3,}\S", line)) for line in lines) > len(lines) / 4
    sheet = Sheet(file, ragged=not aligned)
    headings: list[_Word] = []
    for number, line in enumerate(lines):
        cells: dict[int, Cell]
        if new_headings := _headings_in(line):
            headings = new_headings
            cells = {_LABEL: "Item", _UNIT: "Unit"}
            cells |= {_FIRST_VALUE + index: h.text for index, h in enumerate(headings)}
        else:
            label, unit, values = _split(line, len(headings) or 2)
            if not values and aligned and (parts := re.fullmatch(r"(.*?\S) {3,}(\S.*)", label)):
                label = parts[1]
                values = [] if starts_midway(label.strip()) else [_word(parts, 2)]
            cells = {_LABEL: " ".join(label.split()), _UNIT: unit}
            columns = _columns_for(values, headings, aligned)
            cells |= {column: value.text for column, value in zip(columns, values, strict=True)}
        sheet.rows[number] = cells
    return [sheet]
