"""What a cell's format and type say, in a workbook and in LibreOffice's copies of it."""

from datetime import date

import pytest

from submissions.reading.returns.files import read_returns
from tests.figures import expecting
from tests.office import converted
from tests.submissions.files import xlsx

# The item, what is stored, its number format, and what must be read.
CELLS = [
    ("local.assets", 4_253_800_000, '"£"#,##0.0,,"m"', 4253.8),
    ("local.liabilities", 4_255_300_000, '#,##0,"k"', 4255.3),
    ("sab.assets", 4.2538, '"£"0.0000"bn"', 4253.8),
    ("sab.liabilities", 4257.9, "0.00E+00", 4257.9),
    ("local.surplus", -1.5, "#,##0.0_);[Red](#,##0.0)", -1.5),
    ("contributions.secondary_1", 30.6, '[$£-809]#,##0.0"m"', 30.6),
    ("local.discount_rate_past", 0.0445, "0.0#%", 4.45),
    ("local.pension_increases", 2.4, '0.0"%"', 2.4),
    ("contributions.total_1", "=130+6.4", "General", 136.4),
    ("plan.deficit_end_year", date(2037, 3, 31), "dd/mm/yyyy", 2037),
    ("other.climate_included", True, "General", "yes"),
    ("local.discount_rate_method", "Gilts  plus", "@", "Gilts  plus"),
]
BROKEN = [("contributions.total_2", "=1/0"), ("contributions.total_3", "=NA()"), ("mix.cash", True)]


def _arrange(book):
    book["Old"].sheet_state = "hidden"
    for row, (_, _, code, _) in enumerate(CELLS, 2):
        book["Data"].cell(row, 2).number_format = code


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_formats_and_broken_formulas_mean_the_same_in_each_kind_of_workbook(
    kind, tmp_path, program
):
    sheets = {
        "Data": [["Item", "2022"], *(cell[:2] for cell in CELLS), *BROKEN],
        "Old": [["Item", "2022"], ["local.assets", 100]],
    }
    data = converted(xlsx(sheets, _arrange), kind, tmp_path, program("soffice"))
    fund_return = read_returns(data, "f", expecting("A", chosen="A")).funds["A"]
    assert fund_return.values() == {key: value for key, _, _, value in CELLS}
    assert [
        (finding.code, finding.place.cell)
        for finding in fund_return.findings
        if finding.severity == "error"
    ] == [
        ("error-cell", "B14"),
        ("error-cell", "B15"),
        ("unreadable", "B16"),
    ]
