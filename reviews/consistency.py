"""The round's assumptions side by side, their outliers, and the screen for large surpluses."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from metrics.engine.consistency import ASSUMPTIONS, Spread, assumptions, spread
from metrics.engine.screen import Funding, large_surpluses
from reviews.snapshot import FundDetail, FundRecord, Snapshot


class Standpoint(NamedTuple):
    fund: FundRecord
    value: float
    firm: Spread
    among_all: bool
    in_firm: bool

    @property
    def verdict(self) -> str:
        where = ["among all funds"] * self.among_all + ["within its firm"] * self.in_firm
        return " and ".join(where).capitalize()


@dataclass
class Comparison:
    name: str
    unit: str
    overall: Spread
    firms: dict[str, Spread]
    funds: dict[int, Standpoint]

    @property
    def outliers(self) -> list[Standpoint]:
        return [point for point in self.funds.values() if point.among_all or point.in_firm]


def compare_assumptions(snapshot: Snapshot, details: Mapping[int, FundDetail]) -> list[Comparison]:
    given = [
        (f, assumptions(details[f.entry_id].fund_return.values()))
        for f in snapshot.funds
        if f.entry_id in details
    ]
    ranges, comparisons = snapshot.rules.number("consistency.outlier_ranges"), []
    for key, (name, unit, least) in ASSUMPTIONS.items():
        if values := [(fund, found[key]) for fund, found in given if key in found]:
            by_firm = defaultdict(list)
            for fund, value in values:
                by_firm[fund.firm].append(value)
            overall = spread([value for _, value in values])
            firms = {firm: spread(by_firm[firm]) for firm in sorted(by_firm)}
            funds = {
                fund.entry_id: Standpoint(
                    fund,
                    value,
                    firms[fund.firm],
                    overall.is_outlier(value, ranges, least),
                    firms[fund.firm].is_outlier(value, ranges, least),
                )
                for fund, value in values
            }
            comparisons.append(Comparison(name, unit, overall, firms, funds))
    return comparisons


def funding_of(detail: FundDetail) -> Funding:
    def level(basis: str) -> float | None:
        assets, liabilities = (
            detail.fund_return.number(f"{basis}.{what}") for what in ("assets", "liabilities")
        )
        return 100 * assets / liabilities if assets and liabilities else None

    return Funding(
        level("sab"),
        level("local"),
        detail.fund_return.number("contributions.average_employer_rate"),
    )


def surplus_screen(
    snapshot: Snapshot, details: Mapping[int, FundDetail]
) -> list[tuple[FundRecord, Funding, list[str]]]:
    funds = {
        fund.entry_id: fund for fund in snapshot.funds if fund.ranked and fund.entry_id in details
    }
    funding = {pk: funding_of(details[pk]) for pk in funds}
    return [
        (funds[pk], funding[pk], why)
        for pk, why in large_surpluses(funding, snapshot.rules).items()
    ]
