"""Fonts, formats and layout, in each kind of file and for each kind of table."""

import io
from datetime import date
from zipfile import ZipFile

import docx
import pytest
import xlsxwriter
from docx.oxml import parse_xml

from calculators.avc_files import work_cases
from modelling.valuation.readers.members import read_members
from modelling.valuation.readers.mortality import read_mortality
from submissions.findings import Refused
from submissions.reading import cells
from submissions.reading.cells import Formatted, Unseen, text_of, without_marks
from submissions.reading.formats import read_sheets, xlsx_scan
from submissions.reading.formats.number_formats import with_format
from submissions.reading.limits import Budget
from submissions.reading.tables.reference import read_reference
from submissions.reading.tables.schedule import read_schedule
from submissions.reading.tables.statistics import Layout, read_statistics
from tests.figures import CASES, as_csv
from tests.office import converted
from tests.submissions.files import WRITERS, xlsx, zipped

RAISED, LOWERED, STRUCK = {"font_script": 1}, {"font_script": 2}, {"font_strikeout": True}


def sheets_of(data, tabular=False):
    return read_sheets(data, "f", Budget(), tabular)


def texts(sheet):
    return {n: {c: text_of(cell) for c, cell in row.items()} for n, row in sheet.filled_rows()}


def with_part(data, name, change):
    archive = ZipFile(io.BytesIO(data))
    parts = {each: archive.read(each) for each in archive.namelist()}
    changed = change(parts[name])
    assert changed != parts[name]
    return zipped(parts | {name: changed})


# Spreadsheets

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
    seen = {row: found[0] for row, found in texts(sheet).items()}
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


# Text


@pytest.mark.parametrize(
    ("typed", "bare"),
    [
        *((f"4.5{mark}", "4.5") for mark in ("*", "**", "†", "¹", "¹,²", "⁽¹⁾", "ᵃ", " (*)")),
        *((f"4.5 {note}", "4.5") for note in ("(note 1)", "(see notes 1 and 2)", "[a]")),
        ("Assets* (£m)", "Assets (£m)"),
        *((text, text) for text in ("2*3", "4¹.5", "*", "(1.5)", "2ⁿᵈ year", "Tier (3)")),
    ],
)
def test_typed_marks_are_removed_but_never_from_inside_a_number(typed, bare):
    assert without_marks(typed) == bare


@pytest.mark.parametrize("encoding", ["mac-roman", "cp1252", "utf-8"])
@pytest.mark.parametrize(
    "label", ["Rate – past service", "The fund’s plan", "Ynys Môn", "Café", "“Prudent” rate", "£m"]
)
def test_text_is_read_in_the_encoding_that_it_was_saved_in(label, encoding):
    assert texts(sheets_of(f"Item,2022\n{label},£4\n".encode(encoding))[0])[1] == {
        0: label,
        1: "£4",
    }


def test_control_characters_are_trimmed_and_escapes_decoded_in_text():
    data = b'Item,"2022_x000D_\nValuation"\nAssets\x01,100\n'
    assert texts(sheets_of(data)[0]) == {
        0: {0: "Item", 1: "2022\nValuation"},
        1: {0: "Assets", 1: "100"},
    }
    with pytest.raises(Refused, match="not a spreadsheet"):
        sheets_of(bytes(range(1, 128)))


# Word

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


# Tables

EMPLOYERS = [
    ["Employer", "Group", "Members", "Payroll (£m)"],
    *([f"Employer {number}", 1, 10, 5] for number in range(4)),
]
MEMBERS = [
    ["Status", "Sex", "Date of birth", "Pension"],
    *(["Pensioner", "F", "31/03/1950", 1234] for _ in range(4)),
]


def hiding(rows, hidden_rows=(), column=None, formats=None):
    def arrange(book):
        for number in hidden_rows:
            book["Data"].row_dimensions[number].hidden = True
        if column:
            book["Data"].column_dimensions[column].hidden = True
        for address, code in (formats or {}).items():
            book["Data"][address].number_format = code

    return xlsx({"Data": rows}, arrange)


@pytest.mark.parametrize("writer", WRITERS)
def test_typed_marks_change_nothing_in_a_schedule(writer):
    rows = [
        ["Employer*", "Group†", "Members (note 1)", "Payroll (£000)²"],
        ["Alder*", "1†", "10*", "5,000¹"],
        ["Total*", "", "10", ""],
    ]
    reading = read_schedule(WRITERS[writer]({"Data": rows}), "f")
    read = [reading.columns[key] for key in ("name", "group", "members", "payroll")]
    assert (reading.findings, read) == ([], [["Alder"], [1], [10], [5]])


@pytest.mark.parametrize(
    ("hidden", "severity", "cell", "words"),
    [
        ({"hidden_rows": (3, 4)}, "warning", "A3", "Rows 3 to 4 were not read"),
        ({"column": "D"}, "warning", "D2", "Column D was not read"),
        ({"formats": {"D3": ";;;"}}, "warning", "D3", "its number format hides it"),
        ({"formats": {"C3": ";;;"}}, "error", "C3", "its number format hides it"),
    ],
)
def test_a_schedule_says_once_why_a_figure_was_not_taken(hidden, severity, cell, words):
    reading = read_schedule(hiding(EMPLOYERS, **hidden), "f")
    assert [(f.severity, f.code, f.place.cell, words in f.message) for f in reading.findings] == [
        (severity, "hidden-figure", cell, True)
    ]
    assert reading.totals().get("payroll") != 20


@pytest.mark.parametrize("hidden", [{"column": "C"}, {"hidden_rows": range(2, 6)}])
def test_a_table_with_too_little_in_sight_is_refused_for_that_reason(hidden):
    with pytest.raises(Refused, match=r"not read, because .* hidden"):
        read_schedule(hiding(EMPLOYERS, **hidden), "f")


def test_nil_that_a_format_leaves_blank_is_queried_only_where_it_is_needed():
    formats = dict.fromkeys(("C2", "D2"), "0;-0;;@")
    findings = read_schedule(
        hiding([EMPLOYERS[0], ["Alder", 1, 0, 0]], formats=formats), "f"
    ).findings
    assert [(f.code, f.place.cell) for f in findings] == [("hidden-figure", "C2")]


def test_a_filtered_schedule_lists_only_so_many_of_its_hidden_rows():
    rows = [EMPLOYERS[0], *([f"Employer {number}", 1, 10, 5] for number in range(200))]
    findings = read_schedule(hiding(rows, range(2, 202, 2)), "f").findings
    assert (len(findings), "50 more hidden places" in findings[-1].message) == (51, True)


@pytest.mark.parametrize("hidden", [{"hidden_rows": [3]}, {"formats": {"D3": ";;;"}}])
def test_a_hidden_member_stops_the_file_and_is_not_quoted(hidden):
    reading = read_members(hiding(MEMBERS, **hidden), "f")
    assert [(f.severity, f.code) for f in reading.findings] == [("error", "hidden-figure")]
    assert (reading.columns, "1234" in str(reading.findings)) == ({}, False)


def test_a_hidden_column_of_names_still_identifies_the_members():
    rows = [[*MEMBERS[0], "Surname"], [*MEMBERS[1], "Zzyzx"]]
    with pytest.raises(Refused, match="personal-data"):
        read_members(hiding(rows, column="E"), "f")


def test_reference_data_loses_its_marks_and_its_hidden_rows():
    data = hiding([["Fund", "Benefits paid*"], ["Alder†", "120*"], ["Birch", 90]], [3])
    rows, findings = read_reference(data, "f")
    assert [(row.fund, row.values) for row in rows] == [("Alder", {"benefits_paid": 120})]
    assert [(f.code, f.place.cell) for f in findings] == [("hidden-figure", "A3")]


def test_a_government_table_says_which_authorities_are_out_of_sight():
    rows = [["Authority", "Amount"], ["Alder*", "5†"], ["Birch", 6], ["Cedar", 7], ["Alder", 8]]
    data = hiding(rows, [4, 5], formats={"B3": ";;;"})
    lines = read_statistics(data, "f", Layout(0, 0, 0, None, (1,), "£m"))
    assert [(line.name, line.amount, [f.code for f in line.findings]) for line in lines] == [
        ("Alder", 5, []),
        ("Birch", None, ["hidden-figure"]),
        ("Cedar", None, ["hidden-figure"]),
    ]


def test_a_mortality_table_with_a_hidden_age_is_refused():
    rows = [["Age", "Male", "Female"], *([age, 0.4, 0.3] for age in (99, 100, 101))]
    with pytest.raises(Refused, match="Row 4 was not read"):
        read_mortality(hiding(rows, [4]), "f")


AVC_CASES = [
    ["Date of birth", "Election date*", "AVC fund", "Ill health"],
    *(["1 May 1960", "1 June 2020", "£10,000†", "yes"] for _ in range(3)),
]


def test_an_avc_case_with_anything_hidden_is_not_worked():
    cases = work_cases(hiding(AVC_CASES, [3], formats={"D4": ";;;"}), "f", [])
    assert [case["message"].partition(": show")[0] for case in cases] == [
        "",
        "A3: The cell was not read, because its row is hidden",
        "D4: The cell was not read, because its number format hides it",
    ]
    with pytest.raises(Refused, match="Column D was not read"):
        work_cases(hiding(AVC_CASES, column="D"), "f", [])


def member_messages(*rows):
    return [f.message for f in read_members(as_csv([*MEMBERS, *rows]), "f").findings]


def test_no_membership_message_suggests_n_a_where_it_would_be_refused():
    assert member_messages([*MEMBERS[1][:3], "unknown"], [*MEMBERS[1][:3], "n/a"]) == [
        "This is not a number: give one figure.",
        "The cell says that this does not apply, but it is needed: fill it in, with 0 if need be.",
    ]


@pytest.mark.parametrize(
    "row",
    [["Total", "", "", 4936], ["", "", "Grand total:", 4936], ["Source: payroll", "", "", ""]],
)
def test_a_total_or_a_note_is_not_a_member(row):
    reading = read_members(as_csv([*MEMBERS, row]), "f")
    assert (reading.findings, len(reading.columns["pension"])) == ([], 4)


def test_a_date_with_its_month_first_is_named_as_such():
    (message,) = member_messages(["Pensioner", "F", "03/31/1950", 1])
    assert ("month first" in message, "1950" in message) == (True, False)
