"""The solvency and cost efficiency tables (EW Tables C2 and D2): their rows, filters and order."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from funds.names import fold
from measures.measure import Aim
from measures.outcome import Flag
from measures.register import MEASURES
from reviews.snapshot import FundRecord, Snapshot

# Each flag's place when the worst come first.
SEVERITY = {flag: order for order, flag in enumerate(Flag)}


def measures_of(aim: Aim, snapshot: Snapshot) -> list[str]:
    return [measure for measure in snapshot.measures if MEASURES[measure].aim is aim]


def _sort_value(fund: FundRecord, column: str) -> Any:
    if column == "fund":
        return fund.name.casefold()
    if column == "firm":
        return fund.firm.casefold() or None
    if column == "maturity":
        return fund.maturity
    verdict = fund.verdicts.get(column)
    if verdict is None:
        return None
    measure = MEASURES[column]
    if not measure.unit:
        return SEVERITY[verdict.flag]
    if verdict.outcome.value is None:
        return measure.order_without_number.get(verdict.outcome.status or "")
    return verdict.outcome.value


@dataclass(frozen=True)
class Selection:
    """The filters and the order that a reader has chosen for a table."""

    search: str = ""
    flag: str = ""
    firm: str = ""
    # A column's key, after a minus sign for the reverse order.
    sort: str = "fund"

    @classmethod
    def of(cls, query: Mapping[str, Any]) -> Self:
        return cls(
            query.get("q", "").strip(),
            query.get("flag", ""),
            query.get("firm", ""),
            query.get("sort") or "fund",
        )

    @property
    def narrows(self) -> bool:
        return bool(self.search or self.flag or self.firm)

    def keeps(self, fund: FundRecord, measures: list[str]) -> bool:
        if self.search and fold(self.search) not in fold(fund.name):
            return False
        if self.firm and self.firm != fund.firm:
            return False
        if not self.flag:
            return True
        verdicts = fund.verdicts
        return any(verdicts[key].flag == self.flag for key in measures if key in verdicts)

    def rows(self, snapshot: Snapshot, measures: list[str]) -> list[FundRecord]:
        """A fund with nothing in the sorted column comes last, whichever way it runs."""
        column = self.sort.removeprefix("-")
        with_value = []
        without_value = []
        for fund in snapshot.funds:
            if not self.keeps(fund, measures):
                continue
            value = _sort_value(fund, column)
            if value is None:
                without_value.append(fund)
            else:
                with_value.append((value, fund))
        with_value.sort(key=lambda pair: pair[0], reverse=self.sort.startswith("-"))
        return [fund for _, fund in with_value] + without_value
