"""The columns of a file of economic scenarios, and its template."""

from core.exhibits.table import Value
from core.file_layout import REQUIRED, ColumnGuide, FileLayout
from modelling.projection.scenario_file import YEARS


def _steady_scenario(name: str, return_seeking: float) -> list[list[Value]]:
    gilt_yield = 1.9
    rows: list[list[Value]] = [[name, 0, None, None, gilt_yield, None, None]]
    for year in range(1, YEARS + 1):
        rows.append([name, year, 2.4, 3.9, gilt_yield, return_seeking, 3.6])
    return rows


SCENARIOS = FileLayout(
    "Scenarios",
    [
        ColumnGuide("scenario", REQUIRED, "A name or number, repeated on each of its rows."),
        ColumnGuide(
            "year",
            REQUIRED,
            "Every year from 1 to 20. Add a row for year 0 to give the gilt yield at the "
            "valuation date.",
        ),
        ColumnGuide(
            "cpi",
            REQUIRED,
            "The year's rise in the Consumer Prices Index. Give 2.4 for 2.4%, here and in the "
            "columns that follow. Head it rpi if you have the Retail Prices Index instead.",
        ),
        ColumnGuide("earnings", REQUIRED, "The year's growth in pay, including inflation."),
        ColumnGuide("gilt_yield", REQUIRED, "The yield at the end of the year."),
        ColumnGuide("return_seeking", REQUIRED, "The year's return on return-seeking assets."),
        ColumnGuide("defensive", REQUIRED, "The year's return on defensive assets."),
    ],
    [*_steady_scenario("Fictional high", 8.5), *_steady_scenario("Fictional low", 3.5)],
)
