"""The solvency and cost efficiency tables (EW Tables C2 and D2): their rows, filters and order."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from funds.measures import COST_EFFICIENCY, SOLVENCY
from funds.names import fold
from metrics.engine.outcome import DEFICIT, SURPLUS, Flag
from reviews.snapshot import FundRecord, Snapshot

AIMS = {
    "solvency": ("Solvency", SOLVENCY),
    "cost-efficiency": ("Long-term cost efficiency", COST_EFFICIENCY),
}
SEVERITY = {flag: order for order, flag in enumerate(Flag)}
# Where a period has no number, it still has a place in the order.
_ENDLESS = float("inf")
_WITHOUT_NUMBER = {
    ("deficit_period", SURPLUS): -1.0,
    ("deficit_period", DEFICIT): _ENDLESS,
    ("employer_default", SURPLUS): -1.0,
    ("repayment_shortfall", SURPLUS): _ENDLESS,
    ("surplus_retention", SURPLUS): _ENDLESS,
}


def measures_of(aim: str, snapshot: Snapshot) -> list[str]:
    return [measure for measure in snapshot.measures if measure in AIMS[aim][1]]


def _sort_value(fund: FundRecord, column: str) -> Any:
    if column in ("fund", "firm", "maturity"):
        return {"fund": fund.name.casefold(), "firm": fund.firm.casefold() or None}.get(
            column, fund.maturity
        )
    if (verdict := fund.verdicts.get(column)) is None:
        return None
    if column in ("open_fund", "deficit_reconciliation"):
        return SEVERITY[verdict.flag]
    outcome = verdict.outcome
    return (
        _WITHOUT_NUMBER.get((column, outcome.status or ""))
        if outcome.value is None
        else outcome.value
    )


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
