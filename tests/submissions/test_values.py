from datetime import date

import pytest

from submissions.reading.cells import NO_RESULT, Formatted
from submissions.reading.values import read_value
from submissions.spec import ITEMS

RATE = "local.discount_rate_past"
ASSETS = "local.assets"
CASH = "contributions.secondary_1"


@pytest.mark.parametrize(
    ("key", "cells", "value", "code"),
    [
        (RATE, [4.4, "4.4", "4.4%", "4.4% pa", Formatted(0.044, percent=True)], 4.4, None),
        (RATE, [0.044, "0.044"], None, "looks-like-fraction"),
        ("mix.cash", [0.1], 0.1, None),
        (ASSETS, ["4,253.8", "£4,253.8m", "£4.2538bn"], 4253.8, None),
        (ASSETS, ["4253.8²", "4253.8*", "4253.8 (note 1)", "£4,253.8m†"], 4253.8, None),
        ("local.funding_level_change", ["7% increase", "Up 7%", "+7pp", "7 points"], 7, None),
        ("local.funding_level_change", ["Decrease of 2%", "2% lower", "down by 2%"], -2, None),
        ("local.funding_level_change", ["Decrease of -2%"], None, "unreadable"),
        ("local.surplus", ["£1.5m deficit", "Deficit of £1.5m"], -1.5, None),
        ("other.tier3_share", ["c. 8%", "about 8%"], 8, "read-as-exact"),
        ("plan.deficit_end_year", ["2039/40"], 2040, "read-as-year"),
        ("plan.deficit_end_year", ["Methodology not used", "n/a – in surplus"], None, None),
        ("other.climate_included", ["Yes – see section 4", "Yes."], "yes", None),
        ("other.climate_included", ["Yes and no"], None, "unreadable"),
        (ASSETS, [4_253_800, "4253800000", "4.4%"], None, "wrong-unit"),
        (ASSETS, ["about 4000", "4253,8", "nan"], None, "unreadable"),
        (CASH, ["(1.5)", "-£1.5m", "−1.5"], -1.5, None),
        (CASH, ["£2,194,000"], 2.194, "read-as-pounds"),
        (CASH, ["£0.09m"], 0.09, None),
        (CASH, [0, "0"], 0, None),
        (CASH, ["n/a", "N/A", "-", "–"], None, None),
        (CASH, ["#REF!", "#DIV/0!"], None, "error-cell"),
        (CASH, [NO_RESULT], None, "no-result"),
        ("local.funding_level", [19.9, 500.1], None, "impossible"),
        ("plan.deficit_end_year", [2039, "2039", "31 March 2039", date(2039, 3, 31)], 2039, None),
        ("other.climate_included", ["Yes", "Y", "TRUE", True], "yes", None),
        ("local.discount_rate_method", ["None"], "None", None),
        (
            "report.date",
            ["31 March 2023", "31st Mar 2023", "31/03/2023", date(2023, 3, 31)],
            "2023-03-31",
            None,
        ),
        ("report.date", ["03/04/2023"], "2023-04-03", "day-and-month"),
        ("report.date", [45016, "March 2023", "03/31/2023"], None, "unreadable"),
    ],
)
def test_what_a_cell_is_read_as(key, cells, value, code):
    for cell in cells:
        read = read_value(cell, ITEMS[key].kind)
        assert read.value == value, cell
        assert (read.problem and read.problem.code) == code, cell
