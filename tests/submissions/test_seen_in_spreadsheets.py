"""What is seen of a spreadsheet's cells, given their fonts, formats and layout."""

import io
from datetime import date
from zipfile import ZipFile

import pytest
import xlsxwriter

from submissions.findings import Refused
from submissions.reading import cells
from submissions.reading.cells import Formatted, Unseen
from submissions.reading.formats import xlsx_scan
from submissions.reading.formats.number_formats import with_format
from tests.figures import CASES
from tests.office import converted
from tests.submissions.files import zipped
from tests.submissions.seen import sheets_of, texts

RAISED = {"font_script": 1}
LOWERED = {"font_script": 2}
STRUCK = {"font_strikeout": True}

# What a cell holds, its format, and what is seen. A list is text in several fonts.
SPREADSHEET_CELLS = [
    (["5", RAISED, "1"], {}, "5"),
    (["Assets", LOWERED, "a, b"], {}, "Assets"),
    ([RAISED, "2", "4.5%"], {}, "4.5%"),
    (["1", RAISED, "st", " year"], {}, "1st year"),
    (["£4.2", RAISED, "bn"], {}, "£4.2bn"),
    (["4", RAISED, "1", "5"], {}, "4 5"),
    (["2.", STRUCK, "9", "4"], {}, "2.4"),
    (["2.9", {"bold": True}, "2.4"], STRUCK, "2.4"),
    (12, STRUCK, None),
    ("Old wording", STRUCK, None),
    (date(2022, 3, 31), STRUCK | {"num_format": "dd/mm/yyyy"}, None),
    ("In small print", RAISED, "In small print"),
    ("1", RAISED, Unseen("1", cells.ONLY_A_MARK)),
    (12.5, {"num_format": ";;;"}, Unseen("12.5", cells.HIDDEN_BY_FORMAT)),
    ("yes", {"num_format": ";;;"}, Unseen("yes", cells.HIDDEN_BY_FORMAT)),
    (-3, {"num_format": "0.0;;0"}, Unseen("-3", cells.HIDDEN_BY_FORMAT)),
    (3, {"num_format": "0.0;;0"}, "3"),
    (0, {"num_format": '0.0;(0.0);"-"'}, "0"),
    (0, {"num_format": '0.0;(0.0);"n/a"'}, "n/a"),
    (7, {"font_color": "#FFFFFF"}, Unseen("7", cells.SAME_COLOUR)),
    (7, {"font_color": "#FFFFFF", "bg_color": "#000080"}, "7"),
    (4_253_812_345, {"num_format": "#,##0.0,,"}, "4253.812345"),
    (-1_540, {"num_format": '"£"#,##0.0,"m";("£"#,##0.0,"m")'}, "£-1.54m"),
    (12, {"num_format": "0.0,"}, "0.012"),
    (25_000, {"num_format": '[>=1000000]0.0,,"m";[>=1000]0.0,"k";0'}, "25k"),
    (42, {"num_format": "00000"}, "00042"),
    (42, {"num_format": '"E"0000'}, "E0042"),
    (1234, {"num_format": "000-000"}, "001-234"),
    ("2022\r\nValuation", {}, "2022\nValuation"),
]


def workbook(fill, **options):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, options) as book:
        fill(book, book.add_worksheet("Data"))
    return buffer.getvalue()


def with_part(data, name, change):
    archive = ZipFile(io.BytesIO(data))
    parts = {each: archive.read(each) for each in archive.namelist()}
    changed = change(parts[name])
    assert changed != parts[name]
    return zipped(parts | {name: changed})


def _fill_cells(book, sheet):
    for row, (content, style, _) in enumerate(SPREADSHEET_CELLS):
        if isinstance(content, list):
            runs = [book.add_format(run) if isinstance(run, dict) else run for run in content]
            sheet.write_rich_string(row, 0, *runs, book.add_format(style))
        else:
            sheet.write(row, 0, content, book.add_format(style))


@pytest.fixture(params=["xlsx", "quick xlsx", "xls", "ods"])
def read_as(request, tmp_path, monkeypatch, program):
    """Reads a workbook in each way, with LibreOffice to save it in the other formats."""

    def read(data):
        if request.param == "quick xlsx":
            monkeypatch.setattr(xlsx_scan, "LARGE_SHEET_BYTES", 0)
        elif request.param != "xlsx":
            data = converted(data, request.param, tmp_path, program("soffice"))
        return sheets_of(data, tabular=True)[0]

    return read


def test_a_cell_is_what_its_fonts_and_format_show(read_as):
    sheet = read_as(workbook(_fill_cells))
    seen = {row: shown[0] for row, shown in texts(sheet).items()}
    seen |= {row: unseen for (row, _), unseen in sheet.unseen.items()}
    expected = {row: case[2] for row, case in enumerate(SPREADSHEET_CELLS) if case[2]}
    assert seen == expected


def _fill_layout(book, sheet):
    sheet.merge_range("C4:D4", "")
    sheet.merge_range("A5:A7", "Males")
    sheet.write_row("A1", ["Item", "Old", 2022, 2019])
    sheet.write_row("A2", ["Hidden", "", 1])
    sheet.write_row("A3", ["Dragged shut", "", 2])
    sheet.write_row("A4", ["Merged", 3, 4, 5])
    sheet.write_column("C6", [6, 7])
    sheet.set_column("B:B", None, None, {"hidden": True})
    sheet.set_row(1, None, None, {"hidden": True})
    sheet.set_row(2, 0.75)
    sheet.set_row(4, None, None, {"hidden": True})


def test_hidden_rows_hidden_columns_and_covered_cells_are_unseen(read_as):
    sheet = read_as(workbook(_fill_layout))
    assert texts(sheet) == {
        0: {0: "Item", 2: "2022", 3: "2019"},
        3: {0: "Merged", 2: "4"},
        5: {0: "Males", 2: "6"},
        6: {0: "Males", 2: "7"},
    }
    assert sheet.unseen == {
        (0, 1): Unseen("Old", cells.HIDDEN_COLUMN),
        (1, 0): Unseen("Hidden", cells.HIDDEN_ROW),
        (1, 2): Unseen("1", cells.HIDDEN_ROW),
        (2, 0): Unseen("Dragged shut", cells.HIDDEN_ROW),
        (2, 2): Unseen("2", cells.HIDDEN_ROW),
        (3, 1): Unseen("3", cells.HIDDEN_COLUMN),
        (3, 3): Unseen("5", cells.UNDER_A_MERGE),
    }


def test_strings_that_are_stored_in_their_cells_lose_their_marks_too(monkeypatch):
    data = workbook(_fill_cells, constant_memory=True)
    thorough = sheets_of(data)[0]
    monkeypatch.setattr(xlsx_scan, "LARGE_SHEET_BYTES", 0)
    assert texts(thorough)[0] == {0: "5"}
    assert texts(sheets_of(data, tabular=True)[0]) == texts(thorough)


@pytest.mark.parametrize(
    ("number", "code", "shown"),
    [
        (4_253_812_345, "#,##0.0,,", Formatted(4253.812345, decimals=1)),
        (-0.015, "0.0%;[Red](0.0%)", Formatted(-0.015, percent=True, decimals=1, suffix="%")),
        (-1.5, '0.0"bn";(0.0)', Formatted(-1.5, decimals=1, suffix="bn")),
        (4.5, "00", Formatted(4.5, decimals=0)),
        (123_456, "0000", "123456"),
        (4.5, "@", 4.5),
    ],
)
def test_a_format_keeps_the_stored_precision(number, code, shown):
    assert with_format(number, code) == shown


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        ("xl/styles.xml", b'<fill><patternFill patternType="none"/></fill>', b"<fill/>"),
        ("xl/styles.xml", b'<family val="2"/>', b'<family val="34"/>'),
        ("xl/styles.xml", b'<color theme="1"/>', b'<color rgb="red"/>'),
        ("xl/styles.xml", b'fontId="0"', b'fontId="99"'),
        ("xl/worksheets/sheet1.xml", b'<c r="B1"', b'<c r="B1" s="99"'),
        ("xl/worksheets/sheet1.xml", b'<c r="B1"', b"<c"),
        ("xl/_rels/workbook.xml.rels", b"styles.xml", b"NULL"),
    ],
)
def test_a_workbook_with_an_odd_style_is_read(part, old, new):
    data = workbook(lambda _, sheet: sheet.write_row("A1", ["Assets", 100]))
    odd = with_part(data, part, lambda xml: xml.replace(old, new))
    assert texts(sheets_of(odd)[0]) == {0: {0: "Assets", 1: "100"}}


@pytest.mark.parametrize("name", ["strict-open-xml.xlsx", "empty-fill-style.xlsx"])
def test_an_unusual_workbook_reads_the_same_when_it_is_large(name, monkeypatch):
    data = (CASES / "formatting" / name).read_bytes()
    monkeypatch.setattr(xlsx_scan, "LARGE_SHEET_BYTES", 0)
    assert texts(sheets_of(data, tabular=True)[0]) == texts(sheets_of(data)[0]) != {}


def test_a_workbook_that_declares_entities_is_refused():
    data = workbook(lambda _, sheet: sheet.write("A1", "Assets"))
    declaration = b'<!DOCTYPE sst [<!ENTITY a "b">]><sst'
    odd = with_part(data, "xl/sharedStrings.xml", lambda xml: xml.replace(b"<sst", declaration))
    with pytest.raises(Refused, match="damaged"):
        sheets_of(odd)


@pytest.mark.parametrize(
    "name",
    [
        "broken-picture-link.docx",
        "empty-fill-style.xlsx",
        "macro-enabled.docm",
        "nested-value.docx",
        "strict-open-xml.docx",
        "strict-open-xml.xlsx",
        "uneven-grid.docx",
    ],
)
def test_a_sound_file_has_its_figures_under_their_heading(name):
    rows = texts(sheets_of((CASES / "formatting" / name).read_bytes())[-1]).values()
    by_label = {row[0]: row for row in rows}
    assert by_label["Item requested"][2] == "2022 Valuation"
    assert by_label["Asset value used at the valuation"][2] in ("4253.8", "£4,253.8m")
    assert all(2 in row for row in rows if len(row) > 2)
