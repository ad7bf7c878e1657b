"""What can be wrong with one cell's value. With the cell's place, a problem becomes a finding."""

from typing import NamedTuple

from submissions.findings import ERROR


class Problem(NamedTuple):
    severity: str
    code: str
    message: str


class WordsForAFigure(Problem):
    """The cell has words where the item takes a number or an answer."""


class OtherKindOfUnit(Problem):
    """The cell has money where the item takes a percentage, or the like."""


class Unreadable(Exception):
    """Stops the reading of a cell. `read_value` catches it and returns its problem."""

    def __init__(self, code: str, message: str, sort: type[Problem] = Problem) -> None:
        self.problem = sort(ERROR, code, message)
