"""The template and the marked workbook, as they look when they are opened."""

import io
import re
import subprocess
from itertools import combinations
from zipfile import ZipFile

import openpyxl
import xlsxwriter

from funds.rulebook import load_rules
from submissions.findings import ERROR, Finding, Place
from submissions.returns import Figure, FundReturn
from submissions.writing.marked import mark
from submissions.writing.template import write_template
from tests.office import converted
from tests.submissions.files import xlsx


def _words(page):
    """Each word that pdftotext lists, with its left, top, right and bottom."""
    words = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<', page)
    return [(text, tuple(map(float, box))) for *box, text in words]


def _overprint(one, other):
    across = min(one[2], other[2]) - max(one[0], other[0])
    down = min(one[3], other[3]) - max(one[1], other[1])
    return across > 1 and down > (one[3] - one[1]) / 2


def test_no_word_of_the_template_is_printed_over_another(tmp_path, program):
    method = Figure("A prudent return on each class of asset held, weighted by the benchmark")
    fund_return = FundReturn({("local.discount_rate_method", "current"): method})
    template = write_template(load_rules("ew-2022"), "Alder", fund_return)
    printed = converted(template, "pdf", tmp_path, program("soffice"))
    command = [program("pdftotext"), "-bbox", "-", "-"]
    listing = subprocess.run(command, input=printed, capture_output=True, check=True).stdout
    pages = list(map(_words, listing.decode().split("</page>")))
    assert "benchmark" in dict(pages[1])
    pairs = (pair for words in pages for pair in combinations(words, 2))
    assert [(one[0], other[0]) for one, other in pairs if _overprint(one[1], other[1])] == []


def _marked(data, cell):
    finding = Finding(ERROR, "unreadable", "Give one figure.", Place("a.xlsx", "Data", cell))
    return mark(data, "a.xlsx", [finding])[1]


def test_the_marked_workbook_keeps_a_space_between_differently_formatted_words():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        bold, italic = book.add_format({"bold": True}), book.add_format({"italic": True})
        book.add_worksheet("Data").write_rich_string("A1", bold, "Funding", " ", italic, "level")
    sheet = ZipFile(io.BytesIO(_marked(buffer.getvalue(), "B1"))).read("xl/worksheets/sheet1.xml")
    # Without this attribute, Excel drops the space.
    assert b'<t xml:space="preserve"> </t>' in sheet


def test_a_finding_under_a_merged_cell_is_marked_on_that_cell():
    data = xlsx({"Data": [["Assets", 100]]}, lambda book: book["Data"].merge_cells("B1:C1"))
    sheet = openpyxl.load_workbook(io.BytesIO(_marked(data, "C1")))["Data"]
    assert sheet["B1"].comment.text == "Error: Give one figure."
