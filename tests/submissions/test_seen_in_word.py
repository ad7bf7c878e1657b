"""What is seen of a Word document's tables, given their fonts, merges and frames."""

import io

import docx
import pytest
from docx.oxml import parse_xml

from submissions.reading import cells
from submissions.reading.cells import Unseen
from tests.submissions.seen import sheets_of, texts

NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(*runs, style="Normal"):
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{"".join(runs)}</w:p>'


def cell(content, properties=""):
    inside = content if content.startswith("<") else paragraph(run(content))
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{inside}</w:tc>"


def table(*rows, grid=()):
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in grid)
    lines = "".join(f"<w:tr>{''.join(row)}</w:tr>" for row in rows)
    return f"<w:tbl><w:tblGrid>{columns}</w:tblGrid>{lines}</w:tbl>"


def text_box(content):
    box = f"<w:pict><w:txbxContent>{content}</w:txbxContent></w:pict>"
    forms = f'<mc:Choice Requires="w">{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>'
    return paragraph(f"<w:r><mc:AlternateContent>{forms}</mc:AlternateContent></w:r>")


def document(*blocks, header=""):
    made = docx.Document()
    made.styles.add_style("Mark", docx.enum.style.WD_STYLE_TYPE.CHARACTER).font.superscript = True
    derived = made.styles.add_style("Derived", docx.enum.style.WD_STYLE_TYPE.CHARACTER)
    derived.base_style = made.styles["Mark"]
    made.styles.add_style("Secret", docx.enum.style.WD_STYLE_TYPE.PARAGRAPH).font.hidden = True
    if header:
        made.sections[0].header.paragraphs[0].text = header
    made.element.body[:0] = list(parse_xml(f"<w:body {NAMESPACES}>{''.join(blocks)}</w:body>"))
    buffer = io.BytesIO()
    made.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        paragraph(run("4.5"), run("1", '<w:vertAlign w:val="subscript"/>')),
        paragraph(run("4.5"), run("1", '<w:position w:val="6"/>')),
        paragraph(run("4."), run("5", '<w:position w:val="1"/>')),
        paragraph(run("4.5"), run("1", '<w:rStyle w:val="Derived"/>')),
        paragraph(run("4."), run("5", '<w:rStyle w:val="Mark"/><w:vertAlign w:val="baseline"/>')),
        paragraph(run("4."), run("9", "<w:dstrike/>"), run("5", '<w:strike w:val="0"/>')),
        paragraph(run("4."), f"<w:del>{run('9')}</w:del><w:ins>{run('5')}</w:ins>"),
        paragraph(run("9"), style="Secret") + paragraph(run("4.5")),
        paragraph(run("9"), run("4.5", '<w:vanish w:val="0"/>'), style="Secret"),
        f"<w:sdt><w:sdtContent>{paragraph(run('4.5'))}</w:sdtContent></w:sdt>",
        table([cell(table([cell("4.5"), cell("")]))]),
        text_box(paragraph(run("4.5"))),
    ],
)
def test_a_word_cell_is_what_it_shows(content):
    sheets = sheets_of(document(table([cell("Rate"), cell(content)])))
    assert list(map(texts, sheets)) == [{0: {0: "Rate", 1: "4.5"}}]


def test_a_word_cell_under_a_merge_or_in_a_hidden_row_is_unseen():
    rows = (
        [cell("Men", '<w:vMerge w:val="restart"/>'), cell("1", '<w:vMerge w:val="restart"/>')],
        [cell("", "<w:vMerge/>"), cell("2", "<w:vMerge/>")],
        ["<w:trPr><w:hidden/></w:trPr>", cell(""), cell("3")],
    )
    (sheet,) = sheets_of(document(table(*rows)))
    assert texts(sheet) == {0: {0: "Men", 1: "1"}, 1: {0: "Men"}}
    assert sheet.unseen == {
        (1, 1): Unseen("2", cells.UNDER_A_MERGE),
        (2, 1): Unseen("3", cells.HIDDEN_ROW),
    }


def test_word_cells_stand_under_the_headings_that_they_seem_to():
    two, three = (f'<w:gridSpan w:val="{span}"/>' for span in (2, 3))
    rows = (
        [cell("Item", two), cell("2022"), cell("2019")],
        [cell("Assets"), cell("1", two), cell("2")],
        [cell("Rate"), cell("3", three)],
        [cell("Wide label", three), cell("4")],
    )
    assert texts(sheets_of(document(table(*rows, grid=(4000, 400, 1500, 1500))))[0]) == {
        0: {0: "Item", 1: "2022", 2: "2019"},
        1: {0: "Assets", 1: "1", 2: "2"},
        2: {0: "Rate", 1: "3"},
        3: {0: "Wide label", 2: "4"},
    }


@pytest.mark.parametrize("frame", [str, text_box, lambda inside: table([cell(inside)])])
def test_a_table_is_read_once_under_the_page_header_and_its_own_heading(frame):
    inside = paragraph(run("Dashboard")) + table([cell("Assets"), cell("100")])
    (sheet,) = sheets_of(document(frame(inside), header="Alder Pension Fund"))
    assert sheet.captions == ["Alder Pension Fund", "Dashboard"]
    assert texts(sheet) == {0: {0: "Assets", 1: "100"}}
