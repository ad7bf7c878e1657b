"""Hidden cells, footnote marks and totals, in each kind of plain table."""

import pytest

from calculators.avc_files import work_cases
from modelling.valuation.readers.members import read_members
from modelling.valuation.readers.mortality import read_mortality
from submissions.findings import Refused
from submissions.reading.tables.reference import read_reference
from submissions.reading.tables.schedule import read_schedule
from submissions.reading.tables.statistics import Layout, read_statistics
from tests.figures import as_csv
from tests.submissions.files import WRITERS, xlsx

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
    assert reading.findings == []
    assert read == [["Alder"], [1], [10], [5]]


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
    assert [
        (finding.severity, finding.code, finding.place.cell, words in finding.message)
        for finding in reading.findings
    ] == [(severity, "hidden-figure", cell, True)]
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
    assert [(finding.code, finding.place.cell) for finding in findings] == [("hidden-figure", "C2")]


def test_a_filtered_schedule_lists_only_so_many_of_its_hidden_rows():
    rows = [EMPLOYERS[0], *([f"Employer {number}", 1, 10, 5] for number in range(200))]
    findings = read_schedule(hiding(rows, range(2, 202, 2)), "f").findings
    assert len(findings) == 51
    assert "50 more hidden places" in findings[-1].message


@pytest.mark.parametrize("hidden", [{"hidden_rows": [3]}, {"formats": {"D3": ";;;"}}])
def test_a_hidden_member_stops_the_file_and_is_not_quoted(hidden):
    reading = read_members(hiding(MEMBERS, **hidden), "f")
    assert [(finding.severity, finding.code) for finding in reading.findings] == [
        ("error", "hidden-figure")
    ]
    assert reading.columns == {}
    assert "1234" not in str(reading.findings)


def test_a_hidden_column_of_names_still_identifies_the_members():
    rows = [[*MEMBERS[0], "Surname"], [*MEMBERS[1], "Zzyzx"]]
    with pytest.raises(Refused, match="personal-data"):
        read_members(hiding(rows, column="E"), "f")


def test_reference_data_loses_its_marks_and_its_hidden_rows():
    data = hiding([["Fund", "Benefits paid*"], ["Alder†", "120*"], ["Birch", 90]], [3])
    rows, findings = read_reference(data, "f")
    assert [(row.fund, row.values) for row in rows] == [("Alder", {"benefits_paid": 120})]
    assert [(finding.code, finding.place.cell) for finding in findings] == [("hidden-figure", "A3")]


def test_a_government_table_says_which_authorities_are_out_of_sight():
    rows = [["Authority", "Amount"], ["Alder*", "5†"], ["Birch", 6], ["Cedar", 7], ["Alder", 8]]
    data = hiding(rows, [4, 5], formats={"B3": ";;;"})
    lines = read_statistics(data, "f", Layout(0, 0, 0, None, (1,), "£m"))
    assert [
        (line.name, line.amount, [finding.code for finding in line.findings]) for line in lines
    ] == [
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
    return [finding.message for finding in read_members(as_csv([*MEMBERS, *rows]), "f").findings]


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
    assert reading.findings == []
    assert len(reading.columns["pension"]) == 4


def test_a_date_with_its_month_first_is_named_as_such():
    (message,) = member_messages(["Pensioner", "F", "03/31/1950", 1])
    assert "month first" in message
    assert "1950" not in message
