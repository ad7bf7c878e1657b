import io

import odfdo
import pytest

from core.exhibits.spreadsheets.ods import write_ods
from core.exhibits.table import Column, Table
from tests.reports.files import has_formula, sheets


def written(*rows):
    table = Table("Figures", [Column("Name"), Column("Amount", 2)], list(rows))
    return write_ods("Title", [table], ["A note."])


@pytest.mark.parametrize("name", ["=1+1", "007", "true", "<b> & co", "two  spaces", "two\nlines"])
def test_text_stays_text_and_numbers_are_unrounded(name):
    data = written([name, 1 / 3])
    assert sheets(data)["Figures"] == [["Name", "Amount"], [name, 1 / 3]]
    assert not has_formula("ods", data)


def test_a_column_has_its_width_and_number_format():
    document = odfdo.Document(io.BytesIO(written(["A", 1.0])))
    sheet = document.body.tables[0]
    column_style = document.get_style("table-column", sheet.get_column(1).style)
    assert column_style.get_properties()["style:column-width"] == "28mm"
    cell_style = document.get_style("table-cell", sheet.get_cell("B2").style)
    number_format = document.get_style("number", cell_style.get_attribute("style:data-style-name"))
    assert number_format.children[0].get_attribute("number:decimal-places") == "2"
