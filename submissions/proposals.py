"""The matches that the reader proposes, and what a return becomes when a person settles them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from submissions.reading.returns.figures import figures_in
from submissions.returns import CONFIRMED, Figure, FundReturn
from submissions.source_rows import SourceRow

# The items that a person says each row gives, by the row's id. No items means "not needed".
Placings = Mapping[str, tuple[str, ...]]


class Proposal(NamedTuple):
    row: SourceRow
    item: str
    period: str
    figure: Figure

    def to_data(self) -> dict[str, Any]:
        """As the commands and the API give it."""
        place = self.figure.place
        return {
            "item": self.item,
            "period": self.period,
            "value": self.figure.value,
            "label": self.row.label,
            "sheet": place.sheet or None,
            "cell": place.cell or None,
            "page": place.page or None,
        }


def proposals_of(fund_return: FundReturn) -> list[Proposal]:
    return [
        Proposal(row, item, period, figure)
        for row in fund_return.proposed_rows
        for (item, period), figure in figures_in(row, row.proposed).figures.items()
    ]


def as_proposed(fund_return: FundReturn) -> Placings:
    return {row.id: row.proposed for row in fund_return.proposed_rows}


def with_rows_placed(fund_return: FundReturn, placings: Placings, by: str = "") -> FundReturn:
    placed = FundReturn(dict(fund_return.figures), list(fund_return.findings))
    for row in fund_return.open_rows:
        if row.id in placings:
            placed.merge(figures_in(row, placings[row.id], CONFIRMED, by))
        else:
            placed.open_rows.append(row)
    return placed


def with_proposals_confirmed(fund_return: FundReturn) -> FundReturn:
    return with_rows_placed(fund_return, as_proposed(fund_return))
