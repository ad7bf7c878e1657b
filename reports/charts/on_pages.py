"""A chart as a page shows it, with each fund's mark leading to that fund."""

from typing import NamedTuple

from core.exhibits.charts.canvas import Drawing
from reports.charts.catalogue import Chart
from reviews.viewing import Viewing


class ShownChart(NamedTuple):
    chart: Chart
    drawings: list[Drawing]


def fund_links(viewing: Viewing) -> dict[str, str]:
    return {fund.name: viewing.fund_address(fund) for fund in viewing.snapshot().funds}


def shown(chart: Chart, viewing: Viewing) -> ShownChart:
    return ShownChart(chart, chart.drawings(fund_links(viewing)))
