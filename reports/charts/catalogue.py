"""A round's charts, which follow those in Appendix B of the England and Wales report."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.exhibits.charts.marks import Dots, Point, Scatter, Spec
from core.exhibits.table import Column, Table, Value
from metrics.wording import FLAG_WORDS
from reports.charts import figures
from reports.charts.flag_grid import FlagGrid
from reports.flag_data import measure_title
from reports.material import Material

NO_FIRM = "Firm not recorded"
NO_FIGURES = "No return here gives the figures for this chart."
# As many funds as stay readable on one page.
ON_A_PAGE = 46


@dataclass(frozen=True)
class Chart:
    key: str
    title: str
    note: str
    table: Table
    kind: Scatter | Dots | FlagGrid
    points: list[Point]
    # What is said in the chart's place when it has no points.
    absence: str = NO_FIGURES

    def specs(self, most: int = ON_A_PAGE) -> list[Spec]:
        return self.kind.specs(self.points, most) if self.points else []


def _records(table: Table, *needed: str) -> list[Point]:
    """The table's rows by heading, without those that lack a needed figure."""
    headings = [column.heading for column in table.columns]
    records = [dict(zip(headings, row, strict=True)) for row in table.rows]
    return [record for record in records if all(record.get(key) is not None for key in needed)]


def _firm_point(record: Point, **values: float) -> Point:
    return {"subject": record["Fund"], "series": record["Firm"] or NO_FIRM, **values}


def _scatter(key: str, title: str, note: str, table: Table, kind: Scatter) -> Chart:
    records = _records(table, kind.x, kind.y)
    points = [_firm_point(record, x=record[kind.x], y=record[kind.y]) for record in records]
    return Chart(key, title, note, table, kind, points)


def _by_firm(key: str, title: str, note: str, table: Table, kind: Dots) -> Chart:
    """One dot for each fund, highest first, marked by its firm."""
    records = sorted(_records(table, kind.x), key=lambda record: -record[kind.x])
    points = [_firm_point(record, x=record[kind.x]) for record in records]
    return Chart(key, title, note, table, kind, points)


def _by_series(key: str, title: str, note: str, table: Table, kind: Dots) -> Chart:
    """A dot for each fund and series, with the funds in order of the last series."""
    last = kind.series[-1]
    records = sorted(_records(table), key=lambda record: -(record.get(last) or 0))
    points = [
        {"subject": record["Fund"], "series": name, "x": record[name]}
        for record in records
        for name in kind.series
        if record.get(name) is not None
    ]
    return Chart(key, title, note, table, kind, points)


def _grid(material: Material) -> Chart:
    snapshot = material.snapshot
    names = {measure: measure_title(snapshot, measure) for measure in snapshot.measures}
    points: list[Point] = []
    rows: list[list[Value]] = []
    for fund in snapshot.funds:
        if not fund.verdicts:
            continue
        row: list[Value] = [fund.name]
        for measure, name in names.items():
            if measure in fund.verdicts:
                flag = fund.verdicts[measure].flag
                points.append({"subject": fund.name, "series": name, "flag": flag.value})
                row.append(FLAG_WORDS[flag])
            else:
                row.append(None)
        rows.append(row)
    table = Table("Grid of flags", [Column("Fund"), *map(Column, names.values())], rows)
    note = "Each flag is the approved one, or until then the initial one."
    return Chart("flags", "Flags by fund and measure", note, table, FlagGrid(), points)


def _funding(material: Material) -> list[Chart]:
    table = figures.funding(material)
    return [
        _by_firm(
            "sab-funding",
            "SAB funding level by fund",
            "The SAB basis is for comparing funds, and is not a target (EW B.6).",
            table,
            Dots(figures.SAB, 100),
        ),
        _scatter(
            "funding-levels",
            "SAB against local funding level",
            "On the dashed line the two bases agree. Above it, the local basis is the more "
            "prudent (as EW Chart B1).",
            table,
            Scatter(figures.LOCAL, figures.SAB, equality=True),
        ),
        _by_firm(
            "funding-difference",
            "Difference between SAB and local funding levels",
            "The further right, the more prudent the local basis (as EW Chart B2).",
            table,
            Dots(figures.GAP, 0),
        ),
        _scatter(
            "funding-and-contributions",
            "Relative funding level against contributions",
            "Funds at the lower left are less well funded than others and also pay less (EW D.6).",
            table,
            Scatter(figures.RELATIVE, figures.RATE),
        ),
    ]


def _discount_rates(material: Material) -> list[Chart]:
    table = figures.discount_rates(material)
    rules = material.snapshot.rules
    risk_free = rules.limit("returns.risk_free")
    margin = _by_firm(
        "discount-rates",
        "Discount rate over the risk-free rate",
        f"The risk-free rate is {risk_free}% ({rules.sources['returns.risk_free']}; as EW Chart "
        "B3).",
        table,
        Dots(figures.MARGIN),
    )
    if risk_free is None:
        margin = replace(margin, absence="The round's rule book gives no risk-free rate.")
    return [
        margin,
        _scatter(
            "return-seeking",
            "Return-seeking assets against discount rate net of CPI",
            "Whether funds that hold more return-seeking assets assume more (as EW Chart B4).",
            table,
            Scatter(figures.SEEKING, figures.NET),
        ),
    ]


def _demographic(material: Material) -> list[Chart]:
    years = "Further years of life at age 65"
    share = "% of the most that may be taken as cash"
    return [
        _by_series(
            "life-expectancy",
            "Life expectancy at 65",
            "In order of the figure for women now aged 45 (as EW Chart B5).",
            figures.items(material, "Life expectancy", figures.LIFE, f"{years}."),
            Dots(years, series=tuple(figures.LIFE)),
        ),
        _by_series(
            "commutation",
            "Commutation",
            "For benefits built up before and after the scheme ended automatic lump sums "
            "(as EW Chart B6).",
            figures.items(
                material, "Commutation", figures.COMMUTATION, f"Figures are the {share}."
            ),
            Dots(share, series=tuple(figures.COMMUTATION)),
        ),
    ]


def _climate_chart(material: Material, item: str, short: str, words: str, number: str) -> Chart:
    axis = f"{words.capitalize()}, as % of the base case"
    return _by_series(
        f"climate-{short}",
        f"Climate scenarios: {words}",
        f"Each fund chose its own scenarios, so compare funds with care (as EW Chart {number}).",
        figures.climate(material, f"Climate, {short}", item),
        Dots(axis, 100, tuple(figures.SCENARIOS)),
    )


def charts_of(material: Material) -> list[Chart]:
    return [
        _grid(material),
        *_funding(material),
        *_discount_rates(material),
        *_demographic(material),
        _climate_chart(material, "funding_level", "funding", "funding level", "B7"),
        _climate_chart(material, "success", "success", "probability of success", "B8"),
    ]


def tables_of(charts: Sequence[Chart]) -> list[Table]:
    """The charts' tables, each once. The grid's is left out, as it repeats the flag tables."""
    drawn = (chart for chart in charts if chart.points and not isinstance(chart.kind, FlagGrid))
    return list({chart.table.name: chart.table for chart in drawn}.values())
