"""Joining a label that is wrapped over several rows."""

import re
from collections.abc import Callable, Iterable

from submissions.reading.cells import Cell, text_of
from submissions.reading.returns.labels import find_label, find_section, is_subheading
from submissions.reading.returns.meanings import names_only_a_basis
from submissions.reading.text_shapes import carries_on, is_figure, is_phrase, starts_midway
from submissions.reading.units import unit_of

Cells = dict[int, Cell]
Line = tuple[int, Cells]
_LONGEST_LABEL = 400
_FOOTNOTE = re.compile(r"\(?(?:[a-z]|[ivx]+)\)? [A-Z].*\.$")


def _start(cells: Cells) -> tuple[int, str]:
    column = min(cells)
    return column, text_of(cells[column])


def _has_values(cells: Cells) -> bool:
    return len(cells) > 1


def _words_at(cells: Cells, column: int) -> str:
    cell = cells.get(column, "")
    if isinstance(cell, str) and not is_figure(cell):
        return text_of(cell)
    return ""


def _is_end_of_label_above(above: Cells, cells: Cells, below: Cells) -> bool:
    """Whether a row with only words is the rest of the label above it."""
    column, text = _start(cells)
    label = _words_at(above, column)
    if _has_values(cells) or not label or len(label) > _LONGEST_LABEL or find_section(text):
        return False
    if find_label(f"{label} {text}"):
        return True
    if _FOOTNOTE.match(text) or (find_label(label) and not text.startswith("(")):
        return False
    if not starts_midway(text) and names_only_a_basis(text) and len(text.split()) > 3:
        return False
    starts_the_next = _has_values(below) and find_label(f"{text} {_words_at(below, column)}")
    return carries_on(label, text) and not (starts_the_next and _has_values(above))


def _completes_label(above: Cells, cells: Cells) -> bool:
    """Whether the two rows' words make a declared label."""
    column, start = _start(above)
    rest = _words_at(cells, column)
    return bool(rest and find_label(f"{start} {rest}"))


def _has_start_of_label_above(above: Cells, cells: Cells, below: Cells) -> bool:
    """Whether the row above has only the start of this row's label, or all of it."""
    column, start = _start(above)
    if _has_values(above) or not is_phrase(start) or find_section(start) or min(cells) < column:
        return False
    rest = _words_at(cells, column)
    if not rest or unit_of(rest) not in (None, "other"):
        has_own_label = any(map(is_phrase, cells.values()))
        return not has_own_label and any(map(is_figure, cells.values())) and len(start) < 200
    if _completes_label(above, cells):
        return True
    if find_label(rest) or is_subheading(start) or not _has_values(cells):
        return False
    # If a heading were lost in a label, the rows below would be filed under the basis before it.
    if names_only_a_basis(start):
        return False
    # "men" and then "women" are a list under a subheading, and not the ends of labels.
    is_a_list = _has_values(below) and starts_midway(_words_at(below, column))
    return carries_on(start, rest) and not is_a_list


def join_wrapped_labels(rows: Iterable[Line], is_headings: Callable[[Cells], bool]) -> list[Line]:
    """The joined row keeps the number of the row that has its figures."""
    lines = list(rows)
    joined: list[Line] = []
    for index, (number, cells) in enumerate(lines):
        above_number, above = joined[-1] if joined else (0, {})
        below = lines[index + 1][1] if index + 1 < len(lines) else {}
        adjacent = bool(above) and number == lines[index - 1][0] + 1
        if not adjacent or (_has_values(above) and _has_values(cells)):
            joined.append((number, cells))
        elif _is_end_of_label_above(above, cells, below):
            column, text = _start(cells)
            joined[-1] = above_number, above | {column: f"{text_of(above[column])} {text}"}
        elif _has_start_of_label_above(above, cells, below) and (
            _completes_label(above, cells) or not is_headings(cells)
        ):
            column, start = _start(above)
            rest = cells.get(column, "")
            whole = {column: f"{start} {text_of(rest)}".strip()}
            joined[-1] = number, dict(sorted((cells | whole).items()))
        else:
            joined.append((number, cells))
    return joined
