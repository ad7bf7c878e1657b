"""The round's assumptions side by side, their outliers, and the screen for large surpluses."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from metrics.engine.consistency import ASSUMPTIONS, Spread, assumptions, spread
from metrics.engine.screen import Funding, large_surpluses
from reviews.snapshot import FundDetail, FundRecord, Snapshot


class FundAssumption(NamedTuple):
    """One fund's figure for an assumption, and whether it is an outlier."""

    fund: FundRecord
    value: float
    # The spread among the funds of the same firm.
    firm: Spread
    outlier_among_all: bool
    outlier_in_firm: bool

    @property
    def is_outlier(self) -> bool:
        return self.outlier_among_all or self.outlier_in_firm

    @property
    def where_outlier(self) -> str:
        places = []
        if self.outlier_among_all:
            places.append("among all funds")
        if self.outlier_in_firm:
            places.append("within its firm")
        return " and ".join(places).capitalize()


@dataclass
class Comparison:
    """One assumption across the round: for all funds, by firm's name, and by entry id."""

    name: str
    unit: str
    overall: Spread
    firms: dict[str, Spread]
    funds: dict[int, FundAssumption]

    @property
    def outliers(self) -> list[FundAssumption]:
        return [assumption for assumption in self.funds.values() if assumption.is_outlier]


def _spreads_by_firm(figures: list[tuple[FundRecord, float]]) -> dict[str, Spread]:
    """The spread of each firm's figures, in order of the firms' names."""
    import pandas as pd

    table = pd.DataFrame([(fund.firm, value) for fund, value in figures], columns=["firm", "value"])
    by_firm = table.groupby("firm")["value"]
    # pandas' own quartiles can differ in the last bit, which is enough to change a rounded figure.
    return {str(firm): spread(values.tolist()) for firm, values in by_firm}


def _compare(key: str, figures: list[tuple[FundRecord, float]], ranges: float) -> Comparison:
    """An outlier lies more than `ranges` interquartile ranges beyond the quartiles."""
    name, unit, least_spread = ASSUMPTIONS[key]
    overall = spread([value for _, value in figures])
    firms = _spreads_by_firm(figures)
    funds = {}
    for fund, value in figures:
        firm = firms[fund.firm]
        funds[fund.entry_id] = FundAssumption(
            fund,
            value,
            firm,
            outlier_among_all=overall.is_outlier(value, ranges, least_spread),
            outlier_in_firm=firm.is_outlier(value, ranges, least_spread),
        )
    return Comparison(name, unit, overall, firms, funds)


def compare_assumptions(snapshot: Snapshot, details: Mapping[int, FundDetail]) -> list[Comparison]:
    """A comparison for each assumption that at least one fund gives."""
    figures: dict[str, list[tuple[FundRecord, float]]] = {key: [] for key in ASSUMPTIONS}
    for fund in snapshot.funds:
        if fund.entry_id in details:
            for key, value in assumptions(details[fund.entry_id].fund_return.values()).items():
                figures[key].append((fund, value))
    ranges = snapshot.rules.number("consistency.outlier_ranges")
    return [_compare(key, given, ranges) for key, given in figures.items() if given]


def _funding_level(detail: FundDetail, basis: str) -> float | None:
    assets = detail.fund_return.number(f"{basis}.assets")
    liabilities = detail.fund_return.number(f"{basis}.liabilities")
    if not assets or not liabilities:
        return None
    return 100 * assets / liabilities


def funding_of(detail: FundDetail) -> Funding:
    return Funding(
        _funding_level(detail, "sab"),
        _funding_level(detail, "local"),
        detail.fund_return.number("contributions.average_employer_rate"),
    )


def surplus_screen(
    snapshot: Snapshot, details: Mapping[int, FundDetail]
) -> list[tuple[FundRecord, Funding, list[str]]]:
    """The ranked funds with a large surplus, each with its figures and why it is listed."""
    funds = {
        fund.entry_id: fund for fund in snapshot.funds if fund.ranked and fund.entry_id in details
    }
    funding = {entry_id: funding_of(details[entry_id]) for entry_id in funds}
    listed = large_surpluses(funding, snapshot.rules)
    return [(funds[entry_id], funding[entry_id], reasons) for entry_id, reasons in listed.items()]
