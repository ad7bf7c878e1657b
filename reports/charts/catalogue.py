"""A round's charts, which follow those in Appendix B of GAD's 2022 review."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from core.exhibits.charts.canvas import Drawing, Marker
from core.exhibits.charts.marks import Dot
from core.exhibits.charts.ranking import Ranking
from core.exhibits.charts.scatter import Scatter
from core.exhibits.table import Column, Table, Value
from funds.citations import cited
from measures.outcome import Flag
from metrics.flag_marks import FLAG_MARKS, GREEN_DOT
from metrics.wording import FLAG_WORDS
from reports.charts import tables
from reports.charts.flag_map import FlagMap
from reports.flag_data import measure_title
from reports.round_figures import RoundFigures
from reviews.snapshot import OF_CONCERN, FundRecord, Snapshot

NO_FIRM = "Firm not recorded"
NO_FIGURES = "No return here gives the figures for this chart."
FLAG_MAP, FUNDING_AND_CONTRIBUTIONS = "flags", "funding-and-contributions"
_SERIES_BY_FLAG = {Flag.RED: "A red flag", Flag.AMBER: "Amber at worst"}
_OTHER_FUNDS = "Other funds"
_MARKERS_BY_FLAG = {
    _SERIES_BY_FLAG[Flag.RED]: Marker("square", FLAG_MARKS[Flag.RED].fill, radius=6.5),
    _SERIES_BY_FLAG[Flag.AMBER]: Marker("triangle-up", FLAG_MARKS[Flag.AMBER].fill, "#6b4300", 6),
    _OTHER_FUNDS: Marker("circle", GREEN_DOT, "", 3),
}


class Plot(NamedTuple):
    kind: Scatter | Ranking
    dots: list[Dot]

    def drawings(self, links: Mapping[str, str] = {}) -> list[Drawing]:
        return self.kind.drawings(self.dots, links)


@dataclass(frozen=True)
class Chart:
    key: str
    title: str
    note: str
    table: Table
    # None where no fund has the figures.
    plot: Plot | FlagMap | None
    # What is then said in the chart's place.
    absence: str = NO_FIGURES

    def drawings(self, links: Mapping[str, str] = {}) -> list[Drawing]:
        return self.plot.drawings(links) if self.plot else []


def _plot(kind: Scatter | Ranking, dots: list[Dot]) -> Plot | None:
    return Plot(kind, dots) if dots else None


class _Plotter:
    """Turns a table with a row for each fund into a plot."""

    def __init__(self, snapshot: Snapshot, table: Table) -> None:
        funds = {fund.name: fund for fund in snapshot.funds}
        headings = [column.heading for column in table.columns]
        self.table = table
        self._rows: list[tuple[FundRecord, dict[str, Any]]] = [
            (funds[str(row[0])], dict(zip(headings, row, strict=True))) for row in table.rows
        ]

    def _having(self, *headings: str) -> list[tuple[FundRecord, dict[str, Any]]]:
        return [
            (fund, row)
            for fund, row in self._rows
            if all(row.get(heading) is not None for heading in headings)
        ]

    def scatter(self, kind: Scatter) -> Plot | None:
        """Funds of concern are named. A chart with its own markers shows flags, not firms."""
        dots = []
        for fund, row in self._having(kind.x, kind.y):
            worst = fund.worst_flag or Flag.NONE
            series = fund.firm or NO_FIRM
            if kind.markers:
                series = _SERIES_BY_FLAG.get(worst, _OTHER_FUNDS)
            label = fund.short_name if worst in OF_CONCERN else ""
            dots.append(Dot(fund.name, series, row[kind.x], row[kind.y], label, worst is Flag.RED))
        return _plot(kind, dots)

    def ranking(self, kind: Ranking) -> Plot | None:
        """One dot for each fund, highest first, marked by its firm."""
        rows = sorted(self._having(kind.x), key=lambda pair: -pair[1][kind.x])
        dots = [
            Dot(fund.name, fund.firm or NO_FIRM, row[kind.x], label=fund.short_name)
            for fund, row in rows
        ]
        return _plot(kind, dots)

    def by_firm(self, kind: Ranking) -> Plot | None:
        """A dot for each fund and series. Each firm's funds are in order of the last series."""
        last = kind.series[-1]
        rows = sorted(self._rows, key=lambda pair: (pair[0].firm, -(pair[1].get(last) or 0)))
        dots = [
            Dot(fund.name, name, row[name], label=fund.short_name, group=fund.firm or NO_FIRM)
            for fund, row in rows
            for name in kind.series
            if row.get(name) is not None
        ]
        return _plot(kind, dots)


def flag_map(snapshot: Snapshot, width: int = 820) -> Chart:
    funds = snapshot.with_results()
    rows: list[list[Value]] = []
    for fund in funds:
        verdicts = [fund.verdicts.get(measure) for measure in snapshot.measures]
        rows.append([fund.name, *(FLAG_WORDS[each.flag] if each else None for each in verdicts)])
    names = [measure_title(snapshot, measure) for measure in snapshot.measures]
    table = Table("Grid of flags", [Column("Fund"), *map(Column, names)], rows)
    note = (
        "Each column is one fund. R is red, A is amber, W is white, a dot is green, a question "
        "mark is not assessed, and a dash does not apply."
    )
    plot = FlagMap(snapshot, width) if funds else None
    return Chart(FLAG_MAP, "Flags by fund and measure", note, table, plot)


def funding_and_contributions(figures: RoundFigures) -> Chart:
    plotter = _Plotter(figures.snapshot, tables.funding(figures))
    kind = Scatter(tables.SAB, tables.RATE, guide=(100, "Fully funded"), markers=_MARKERS_BY_FLAG)
    return Chart(
        FUNDING_AND_CONTRIBUTIONS,
        "Funding against contributions",
        "Funds at the lower left are less well funded than the others, and also pay less.",
        plotter.table,
        plotter.scatter(kind),
    )


def _funding(figures: RoundFigures) -> list[Chart]:
    plotter = _Plotter(figures.snapshot, tables.funding(figures))
    return [
        Chart(
            "sab-funding",
            "SAB funding level by fund",
            "The Scheme Advisory Board (SAB) basis is for comparing funds. It is not a target.",
            plotter.table,
            plotter.ranking(Ranking(tables.SAB, 100)),
        ),
        Chart(
            "funding-levels",
            "SAB against local funding level",
            "On the dashed line the two bases agree. Above it, the local basis is more prudent.",
            plotter.table,
            plotter.scatter(Scatter(tables.LOCAL, tables.SAB, equality=True)),
        ),
        Chart(
            "funding-difference",
            "Difference between SAB and local funding levels",
            "The further to the right a fund is, the more prudent is its local basis.",
            plotter.table,
            plotter.ranking(Ranking(tables.GAP, 0)),
        ),
    ]


def _discount_rates(figures: RoundFigures) -> list[Chart]:
    plotter = _Plotter(figures.snapshot, tables.discount_rates(figures))
    rules = figures.snapshot.rules
    risk_free = rules.limit("returns.risk_free")
    margin = Chart(
        "discount-rates",
        "Discount rate over the risk-free rate",
        f"The risk-free rate is {risk_free}% ({cited(rules.sources['returns.risk_free'])}).",
        plotter.table,
        plotter.ranking(Ranking(tables.MARGIN)),
    )
    if risk_free is None:
        margin = replace(margin, absence="The round's rule book gives no risk-free rate.")
    return [
        margin,
        Chart(
            "return-seeking",
            "Return-seeking assets against discount rate net of inflation",
            "This shows whether funds that hold more return-seeking assets assume a higher return.",
            plotter.table,
            plotter.scatter(Scatter(tables.SEEKING, tables.NET)),
        ),
    ]


def _demographic(figures: RoundFigures) -> list[Chart]:
    years = "Further years of life at age 65"
    share = "% of the most that may be taken as cash"
    life = _Plotter(
        figures.snapshot, tables.items(figures, "Life expectancy", tables.LIFE, f"{years}.")
    )
    commutation = _Plotter(
        figures.snapshot,
        tables.items(figures, "Commutation", tables.COMMUTATION, f"Figures are the {share}."),
    )
    return [
        Chart(
            "life-expectancy",
            "Life expectancy at 65",
            "Each firm's funds are in order of the figure for women who are now 45.",
            life.table,
            life.by_firm(Ranking(years, series=tuple(tables.LIFE))),
        ),
        Chart(
            "commutation",
            "Commutation",
            "The two figures are for benefits built up before and after the scheme ended "
            "automatic lump sums.",
            commutation.table,
            commutation.by_firm(Ranking(share, series=tuple(tables.COMMUTATION))),
        ),
    ]


def _climate_chart(figures: RoundFigures, item: str, short: str, words: str) -> Chart:
    plotter = _Plotter(figures.snapshot, tables.climate(figures, f"Climate, {short}", item))
    axis = f"{words.capitalize()}, as % of the base case"
    return Chart(
        f"climate-{short}",
        f"Climate scenarios: {words}",
        "Each fund chose its own scenarios, so funds should be compared with care.",
        plotter.table,
        plotter.by_firm(Ranking(axis, 100, tuple(tables.SCENARIOS))),
    )


def charts_of(figures: RoundFigures) -> list[Chart]:
    return [
        flag_map(figures.snapshot),
        *_funding(figures),
        funding_and_contributions(figures),
        *_discount_rates(figures),
        *_demographic(figures),
        _climate_chart(figures, "funding_level", "funding", "funding level"),
        _climate_chart(figures, "success", "success", "probability of success"),
    ]


def tables_of(charts: Sequence[Chart]) -> list[Table]:
    """The charts' tables, each once. The flag map's is left out, as it repeats the flag tables."""
    drawn = (chart for chart in charts if isinstance(chart.plot, Plot))
    return list({chart.table.name: chart.table for chart in drawn}.values())
