"""The solvency and cost efficiency tables (EW Tables C2 and D2): their rows, filters and order."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from funds.names import fold
from measures.measure import Aim
from measures.outcome import Flag
from measures.register import MEASURES
from reviews.snapshot import FundRecord, Snapshot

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
        flags = (
            fund.verdicts[measure].flag.value for measure in measures if measure in fund.verdicts
        )
        return (
            (not self.search or fold(self.search) in fold(fund.name))
            and self.firm in ("", fund.firm)
            and (not self.flag or self.flag in flags)
        )

    def rows(self, snapshot: Snapshot, measures: list[str]) -> list[FundRecord]:
        """A fund with nothing in the sorted column comes last, whichever way it runs."""
        column = self.sort.removeprefix("-")
        kept = [
            (_sort_value(fund, column), fund)
            for fund in snapshot.funds
            if self.keeps(fund, measures)
        ]
        present = sorted(
            (pair for pair in kept if pair[0] is not None),
            key=lambda pair: pair[0],
            reverse=self.sort != column,
        )
        return [fund for _, fund in present] + [fund for value, fund in kept if value is None]
