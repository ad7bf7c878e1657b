"""A fund's case: the return, reference data and rule book that its measures are worked from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.position import Figures, Position
from metrics.engine.position import position
from submissions.returns import FundReturn
from submissions.spec import PREVIOUS


def figures_of(fund_return: FundReturn) -> Figures:
    return Figures(fund_return.values(), fund_return.values(PREVIOUS))


@dataclass(frozen=True)
class Case:
    name: str
    fund_return: FundReturn
    reference: Reference
    # Where each item of the reference data came from.
    sources: Mapping[str, str]
    rules: RuleBook

    @cached_property
    def position(self) -> Position:
        return position(figures_of(self.fund_return), self.reference, self.rules)
