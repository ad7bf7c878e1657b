"""A table copied from a PDF, or laid out in columns: lines of words with no separator."""

import re
from itertools import pairwise
from typing import NamedTuple

from submissions.reading.cells import Cell, Sheet
from submissions.reading.limits import Budget
from submissions.reading.text_shapes import (
    STAND_IN,
    UNIT_AFTER_NUMBER,
    WORD_BEFORE_NUMBER,
    WRITTEN_DATE,
    is_prose,
    starts_midway,
)

# The columns of the sheet that is made.
_LABEL = 0
_UNIT = 1
_FIRST_VALUE = 2

_FEWEST_LINES_ON_A_PAGE = 12
_VALUE = (
    rf"(?:{WRITTEN_DATE}|{WORD_BEFORE_NUMBER}[-−–+(£]*\d[\d,]*(?:\.\d+)?{UNIT_AFTER_NUMBER}"
    rf"|{STAND_IN})[*†¹²³]*"
)
_LAST_VALUE = re.compile(rf"(?:^|(?<=\s))({_VALUE})$", re.IGNORECASE)
_UNIT_WORDS = (
    r"(?:%|£(?:m|bn|['’]?000))(?: p\.?a\.?| (?:a|per) (?:year|annum)| of pay(?:roll)?| points)?"
    # After one space, "year" in lower case is the label's last word.
    r"|[Yy]ears|Year|(?<=  )year|[Yy]es/[Nn]o"
)
_LAST_UNIT = re.compile(rf"(?:^|(?<=[^\d\s])\s+|(?<=\d\d)\s+)({_UNIT_WORDS})$")
_UNIT_BEFORE_WORDS = re.compile(r"\s(% pa|Year|[Tt]ext|Yes/No)\s+(?=[A-Z])")
_WRAPPED_STAND_INS = re.compile(r"(?:\s+(?:methodology )?not){1,2}$", re.IGNORECASE)
_VALUATION = (
    r"(?:(?:this|current|last|previous) valuation(?: \(?(?:31 March )?20\d\d\)?)?"
    r"|(?:(?:as )?at )?(?:31 March )?20\d\d(?: valuation)?)"
)
_HEADINGS = re.compile(rf"(.*?)\s*(\b(?:Units?|Format)\s+)?((?:\s*\b{_VALUATION})+)", re.IGNORECASE)
_QUALIFIER = (
    r"\b(?:(?:fe)?males?|(?:wo)?men|(?:year|yr) [123]|20\d\d[/–-]\d\d|(?:local|sab)(?: basis)?)"
)
_QUALIFIERS = re.compile(rf"(.*?)\s*((?:\s*{_QUALIFIER}){{2,6}})", re.IGNORECASE)
# The one answer that a dashboard gives in words starts on its label's line.
_METHOD_AND_ANSWER = re.compile(
    r"(.{0,80}?\b[Dd]iscount rates?\b[^A-Z.]{0,80}?) ([A-Z](?:\S* ){4,}.*)"
)
_PAGE_NUMBER = re.compile(r"(?:.*\s)?(?:page \d+(?: of \d+)?|\d+ of \d+)", re.IGNORECASE)
_LABEL_HEADING = re.compile(r"(ref\s+)?(item( requested)?|metric|measure|description)?", re.I)
# After one of these, a number is part of the label: "men aged 65", "Tier 3", "Year 1".
_TAKES_A_NUMBER = re.compile(
    r"\b(after|aged?|appendix|at|from|in|least|march|next|of|over|page|section|since|table|than|the"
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
    """The valuations, sexes or years that head the columns, where the line is a row of headings."""
    qualified = _QUALIFIERS.fullmatch(line)
    if qualified:
        words = re.compile(_QUALIFIER, re.IGNORECASE).finditer(line, qualified.start(2))
        return [_word(word, 0) for word in words]
    match = _HEADINGS.fullmatch(line)
    if match is None:
        return []
    valuations = re.compile(_VALUATION, re.IGNORECASE).finditer(line, match.start(3))
    headings = [_word(valuation, 0) for valuation in valuations]
    plainly_headings = match[2] or _LABEL_HEADING.fullmatch(match[1].strip())
    all_worded = len(headings) > 1 and all(
        "valuation" in heading.text.casefold() for heading in headings
    )
    alone = not match[1].strip() and len(headings) == 1 and not match[2]
    if (plainly_headings and not alone) or all_worded:
        return headings
    return []


def _corner_heading(words: str) -> str:
    words = re.sub(r"(?i)\s*\b(units?|format)$", "", words)
    return "Item" if _LABEL_HEADING.fullmatch(words) else words


def _belongs_to_label(before: str, value: str) -> bool:
    if before.endswith("  ") or (_LAST_UNIT.search(before.rstrip()) and value not in tuple("123")):
        return False
    if re.search(r"(?i)\byear $", before) and not value.isdigit() and not before.count("("):
        return False
    closes_a_bracket = before.count("(") > before.count(")") or value.count(")") > value.count("(")
    return closes_a_bracket or bool(_TAKES_A_NUMBER.search(before.rstrip()))


def _label_unit_and_values(line: str, most_values: int) -> tuple[str, str, list[_Word]]:
    """Values are taken from the end of the line, and what is left is the label and unit."""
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
        if unit:
            return line[: unit.start()], unit[1], values
        return line, "", values
    worded = _UNIT_BEFORE_WORDS.search(line)
    if worded:
        return line[: worded.start()], worded[1], [_Word(line[worded.end() :], 0)]
    method = _METHOD_AND_ANSWER.fullmatch(line)
    if method:
        return method[1], "", [_Word(method[2], 0)]
    return line, "", []


def _columns_for(values: list[_Word], headings: list[_Word], aligned: bool) -> list[int]:
    if aligned and len(values) == 1 and headings:
        distances = [abs(heading.middle - values[0].middle) for heading in headings]
        return [_FIRST_VALUE + distances.index(min(distances))]
    return [_FIRST_VALUE + index for index in range(len(values))]


def _are_page_numbers(repeats: list[tuple[int, int]]) -> bool:
    """Given each line's index and last number: whether they count up by one, a page apart."""
    return len(repeats) > 1 and all(
        next_index - index >= _FEWEST_LINES_ON_A_PAGE and next_number == number + 1
        for (index, number), (next_index, next_number) in pairwise(repeats)
    )


def _blank_running_lines(lines: list[str]) -> None:
    """Each page's header and footer are copied too, in the middle of the table."""
    numbered: dict[str, list[tuple[int, int]]] = {}
    titles: set[str] = set()
    for index, line in enumerate(lines):
        words = " ".join(line.split())
        if words in titles or _PAGE_NUMBER.fullmatch(words):
            lines[index] = ""
        elif "pension fund" in words.casefold():
            titles.add(words)
        ending = re.fullmatch(r"(.*?) ?\b(\d{1,3})", words)
        if ending:
            numbered.setdefault(ending[1], []).append((index, int(ending[2])))
    for repeats in numbered.values():
        if _are_page_numbers(repeats):
            for index, _ in repeats:
                lines[index] = ""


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


def _carries_on_an_answer(answer: str, line: str) -> bool:
    if answer.endswith("."):
        return (
            is_prose(line)
            and not _label_unit_and_values(line, 2)[2]
            and len(line) > 0.7 * min(len(answer), 70)
        )
    return line.endswith(".") or starts_midway(line.strip()) or is_prose(line)


def _take_label_above(rows: dict[int, dict[int, Cell]], number: int) -> str:
    """Beside a label of several lines, a figure is copied to a line of its own after them."""
    above = rows.get(number - 1, {})
    if _FIRST_VALUE in above or not above.get(_LABEL):
        return ""
    label = str(above.pop(_LABEL))
    earlier = rows.get(number - 2, {})
    if starts_midway(label) and earlier.get(_LABEL) and _FIRST_VALUE not in earlier:
        return f"{earlier.pop(_LABEL)} {label}"
    return label


def _heading_cells(line: str, headings: list[_Word]) -> dict[int, Cell]:
    corner = line[: line.index(headings[0].text)].strip()
    cells: dict[int, Cell] = {_LABEL: _corner_heading(corner), _UNIT: "Unit"}
    for column, heading in enumerate(headings, _FIRST_VALUE):
        cells[column] = heading.text
    return cells


def _split_at_gap(line: str) -> tuple[str, list[_Word]]:
    """In aligned text, words after a wide gap are a value, unless the line continues a label."""
    parts = re.fullmatch(r"(.*?\S) {3,}(\S.*)", line)
    if parts is None:
        return line, []
    if starts_midway(parts[1].strip()):
        return parts[1], []
    return parts[1], [_word(parts, 2)]


def read_copied_text(text: str, file: str, budget: Budget) -> list[Sheet]:
    """One row a line, so that a finding's row number is its line number."""
    lines = [line.rstrip()[:1000] for line in text.splitlines()]
    budget.fill(len(lines))
    _blank_running_lines(lines)
    _mend_wrapped_stand_ins(lines)
    aligned = sum(bool(re.search(r"\S {3,}\S", line)) for line in lines) > len(lines) / 4
    rows: dict[int, dict[int, Cell]] = {}
    headings: list[_Word] = []
    # The row of an answer in words, which may run on over the next lines.
    unfinished: dict[int, Cell] | None = None
    for number, line in enumerate(lines):
        cells: dict[int, Cell]
        if unfinished is not None and _carries_on_an_answer(str(unfinished[_FIRST_VALUE]), line):
            unfinished[_FIRST_VALUE] = f"{unfinished[_FIRST_VALUE]} {line.strip()}"
            continue
        new_headings = _headings_in(line)
        if new_headings:
            headings = new_headings
            cells = _heading_cells(line, headings)
        else:
            label, unit, values = _label_unit_and_values(line, len(headings) or 2)
            if not values and aligned:
                label, values = _split_at_gap(label)
            if not label and any(not value.text.isdigit() for value in values):
                label = _take_label_above(rows, number)
            cells = {_LABEL: " ".join(label.split()), _UNIT: unit}
            columns = _columns_for(values, headings, aligned)
            cells |= {column: value.text for column, value in zip(columns, values, strict=True)}
        rows[number] = cells
        is_answer = not aligned and is_prose(cells.get(_FIRST_VALUE, ""))
        unfinished = cells if is_answer else None
    return [Sheet(file, rows=dict(rows), ragged=not aligned)]
