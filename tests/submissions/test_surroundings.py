"""Titles, notes and subheadings, which may say whose a figure is, for when, and in what unit."""

import io
import zipfile

import pytest

from funds.rulebook import load_rules
from submissions.checks import check_return
from submissions.reading.tables.reference import read_reference
from submissions.reading.tables.schedule import read_schedule
from tests.figures import as_csv, full_return, long_file
from tests.submissions.files import xlsx
from tests.submissions.small_returns import AVON, KENT, VALUES, read, word

PAID = "contributions.employer_paid_first_year"
BOTH = [["Item", "Current", "Previous"], ["local.assets", 4000, 3000]]
EMPLOYERS = [["Employer", "Group", "Members"], ["Council", 1, 900], ["Academy", 2, 100]]


def avons_return(data):
    return read(data if isinstance(data, bytes) else as_csv(data)).funds[AVON]


def codes(reading):
    return [finding.code for finding in reading.findings]


@pytest.mark.parametrize(
    ("note", "paid", "warned"),
    [
        ("All amounts in £000", 0.128, []),
        ("Figures are shown in £'000s unless otherwise stated", 0.128, []),
        ("Dashboard (£000)", 0.128, []),
        ("Section 13 dashboard in £000", 0.128, []),
        ("All figures in £000, rounded to the nearest thousand", 0.128, []),
        ("Secondary amounts are shown in £000 in the certificate", 128, ["unit-in-note"]),
        ("Contributions are rounded to the nearest £000", 128, ["unit-in-note"]),
        ("The fund accounts are prepared in £000.", 128, ["unit-in-note"]),
        ("Converted from SF3 (£000)", 128, ["unit-in-note"]),
        ("Assets include a £20k debtor", 128, []),
    ],
)
def test_only_a_plain_declaration_sets_a_unit(note, paid, warned):
    rows = [["Item", "2022"], [PAID, 128]]
    for data in ([[note], *rows], word(note, rows)):
        assert avons_return(data).number(PAID) == paid
        assert codes(avons_return(data)) == warned
    (row,), findings = read_reference(as_csv([[note], ["fund", "benefits_paid"], ["A", 128]]), "f")
    assert row.values["benefits_paid"] == paid
    assert [finding.code for finding in findings if finding.code != "unusual"] == warned


def test_a_sections_unit_ends_with_it():
    rows = [
        *(["Item", "2022"], ["Membership data (£000)"], ["members.dependant.all.amount", 1055]),
        *(["Local assumptions"], [PAID, 128]),
    ]
    assert avons_return(rows).values() == {"members.dependant.all.amount": 1.055, PAID: 128}


@pytest.mark.parametrize(
    ("key", "amount"), [(PAID, 0.128), ("members.pensioner.male.amount", 0.06)]
)
def test_an_input_that_no_sum_checks_is_checked_for_scale(key, amount):
    for change, expected in (({}, []), ({key: (amount, "")}, [key])):
        findings = check_return(
            avons_return(long_file({AVON: full_return() | change})), load_rules("ew-2022")
        )
        assert [finding.item for finding in findings if finding.code == "out-of-scale"] == expected


def test_the_last_valuations_year_in_a_label_or_section_is_heeded():
    rows = [["Primary contribution rate 2022", 18.7], ["Primary contribution rate (2019)", 18.6]]
    headed = [["Contribution rates payable (2019)"], ["contributions.employee_rate", 6.7]]
    figures = avons_return([["Item", "Value"], *rows, *headed, ["Assets"], ["mix.equities", 100]])
    assert figures.values() == {"contributions.primary_rate": 18.7, "mix.equities": 100}
    assert [*figures.values("previous").values()] == [18.6, 6.7]
    stale = avons_return(
        [["Item", "2022"], ["Total employer contributions paid in respect of 2019/20", 9]]
    )
    assert stale.number(PAID) == 9
    assert codes(stale) == ["year-in-label"]


@pytest.mark.parametrize(
    "data",
    [
        [["fund", "valuation date", "item", "current"], [AVON, "31/03/2019", "local.assets", 4000]],
        [["Valuation as at", "31 March 2019"], *BOTH],
        [["Section 13 return 2019"], *BOTH],
        [["Results from the 2019 valuation"], *BOTH],
        [["Updated 2019 valuation results"], *BOTH],
        [["2019 valuation dashboard (for comparison with 2022)"], *BOTH],
        [
            [f"{AVON} - valuation as at 31 March 2019, with rates from 1 April 2020{' x' * 40}"],
            *BOTH,
        ],
        xlsx({"Avon 2019": BOTH}),
        xlsx({"Cover": [["Valuation date", "31 March 2019"], ["Next valuation", 2022]], "D": BOTH}),
        word(
            "Valuation as at 31 March 2019",
            "The next valuation is as at 31 March 2022.",
            [r[:2] for r in BOTH],
        ),
    ],
    ids=range(10),
)
def test_last_rounds_file_does_not_pass_for_this_ones(data):
    assert avons_return(data).figures == {}
    assert set(codes(avons_return(data))) == {"wrong-year"}


@pytest.mark.parametrize(
    "line",
    [
        "The previous valuation was carried out as at 31 March 2019.",
        "Previous valuation: 31 March 2019",
        "The next formal valuation is due as at 31 March 2025.",
        "Figures have been updated from the 2019 valuation",
        "Valuation report, March 2023",
        "Rates reflect the 2019 Section 13 report",
        "Contributions apply until 31 March 2026.",
        "Dashboard 2019-22",
        "Local Government Pension Scheme",
    ],
)
def test_a_line_about_something_else_changes_nothing(line):
    for data in (
        [[AVON], [line], *VALUES],
        word(AVON, line, VALUES),
        xlsx({"A": [[line]], "B": VALUES}),
    ):
        assert avons_return(data).number("local.assets") == 4000
        assert codes(avons_return(data)) == []


@pytest.mark.parametrize(
    "heading", ["31-Mar-{1}", "31/03/{1}", "As at 31/03/{0}", "{0} formal valuation", "{0}.0"]
)
def test_a_date_is_never_taken_for_a_fund(heading):
    figures = avons_return([["Item", heading.format(2019, 19), heading.format(2022, 22)], BOTH[1]])
    assert figures.number("local.assets") == 3000
    assert figures.number("local.assets", "previous") == 4000


def test_a_figure_in_the_column_for_units_is_reported():
    figures = avons_return([["Item", "Format", "2022"], ["local.assets", 4000, ""]])
    assert [(finding.code, finding.place.cell) for finding in figures.findings] == [
        ("unread-column", "B2")
    ]


def test_a_fund_named_beside_other_words_or_on_its_tab_is_heeded():
    for title in ([KENT, "Confidential"], ["Client", f"The {KENT}"]):
        assert codes(read(as_csv([title, *VALUES]))) == ["wrong-fund"]
    assert codes(avons_return(xlsx({KENT: [[AVON], *VALUES]}))) == ["wrong-fund"]


def test_funds_are_told_apart_by_longer_titles_and_by_folders():
    stacked = [row for name in (AVON, KENT) for row in ([f"{name} - dashboard"], *VALUES)]
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        for name in (AVON, KENT):
            archive.writestr(f"{name}/dashboard.csv", as_csv(VALUES))
    wide = [["Item", AVON, KENT, "Total"], ["local.assets", 1, 2, 3]]
    long = [
        ["fund", "item", "value"],
        *([n, "local.assets", 1] for n in (AVON, KENT)),
        ["Total", "", 2],
    ]
    for data in (as_csv(stacked), zipped.getvalue(), as_csv(wide), as_csv(long)):
        assert list(read(data, None).funds) == [AVON, KENT]


def test_a_split_word_table_keeps_its_headings_and_another_table_is_not_read():
    first = [
        ["Item", "2019"],
        ["Past service funding position – SAB basis", ""],
        ["sab.assets", 90],
    ]
    other = [["Item", "2022"], ["Funding level", "100%"]]
    reading = read(word(other, "Dashboard", first, [["Value of liabilities", 95]]))
    assert reading.funds[AVON].values("previous") == {"sab.assets": 90, "sab.liabilities": 95}
    assert codes(reading.funds[AVON]) == []
    assert reading.funds[AVON].values() == {}


def test_short_labels_are_read_under_the_data_specifications_subheadings():
    rows = [
        *(["Item", "2022"], ["a) Active Members"], ["Male"], ["Number of Members", 10]),
        *(["Female"], ["Unweighted average age (to 2dp)", 46.25]),
        *(["b) Deferred Members"], ["Total annual preserved pension (£000)", 800]),
        *(["Transfers in"], ["Number of Members", 5]),
        *(
            ["(b) Provide assumptions used for past service liabilities"],
            ["ii. RPI inflation", 3.2],
        ),
        *(
            ["SAB Standardised Basis"],
            ["a) Past Service Liability – split between Actives and others"],
        ),
        *(
            ["Actives", 400],
            ["Total", 1000],
            ["Paris scenario"],
            ["Funding level at 31 March 2042", 120],
        ),
    ]
    assert avons_return(rows).values() == {
        "members.active.male.number": 10,
        "members.active.female.average_age": 46.25,
        "members.deferred.all.amount": 0.8,
        "assumptions.past.rpi": 3.2,
        "sab.liabilities_active": 400,
        "sab.liabilities": 1000,
        "climate.paris.funding_level": 120,
    }
    assert [row.place.cell for row in avons_return(rows).open_rows] == ["A10"]


def test_a_sex_that_heads_several_statuses_holds_for_each():
    block = [["Active members"], ["Number", 1], ["Deferred members"], ["Number", 2]]
    keys = avons_return([["Item", "2022"], ["Men"], *block, ["Women"], *block]).values()
    assert [key.split(".")[2] for key in keys] == ["male", "male", "female", "female"]


def test_a_pasted_cell_may_start_with_a_quotation():
    data = b'Item\t2022\nlocal.discount_rate_method\t"Prudent" return\nlocal.assets\t4000\n'
    assert avons_return(data).number("local.assets") == 4000


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (EMPLOYERS[0], []),
        (["Employer", "Group", "Payroll"], ["conflict"]),
        (["Note: rates exclude expenses"], []),
        (["Total (2 employers)", "", 1000], []),
        (["Admitted bodies"], ["subheading"]),
        (["Academies total", 2, 100], ["total-row"]),
    ],
)
def test_a_schedules_other_rows_are_not_employers(row, expected):
    reading = read_schedule(as_csv([*EMPLOYERS, row]), "f")
    assert codes(reading) == expected
    assert reading.totals().get("employers") == (2 if expected in ([], ["subheading"]) else None)


def test_a_schedule_takes_a_row_of_units_and_says_if_a_table_was_left_unread():
    rows = [[*EMPLOYERS[0], "Payroll"], ["", "", "", "£000"], ["Council", 1, 900, 2500]]
    more = [["Admission body", "Group", "Members"], ["Housing", 4, 200]]
    reading = read_schedule(xlsx({"Cover": [["Date", "1 May"]], "A": rows, "B": more}), "f")
    assert reading.totals()["payroll"] == 2.5
    assert [(finding.code, finding.place.sheet) for finding in reading.findings] == [
        ("unread-table", "B")
    ]


def test_a_titles_unit_does_not_pass_to_the_next_word_table_unremarked():
    figures = avons_return(
        word(
            "Position (£000)",
            [["Item", "2022"], ["sab.assets", 90_000]],
            [["Item", "2022"], [PAID, 128]],
        )
    )
    assert figures.values() == {"sab.assets": 90, PAID: 128}
    assert codes(figures) == ["unit-in-note"]


def test_after_figures_the_previous_valuations_date_heads_what_follows():
    for heading in ("Previous valuation: 31 March 2019", "Comparatives - 2019 valuation"):
        figures = avons_return(word(VALUES, heading, [["Item", "Value"], ["local.assets", 3000]]))
        assert figures.number("local.assets", "previous") == 3000
        assert codes(figures) == []


def test_a_short_label_keeps_its_year_and_unit_and_stops_at_another_heading():
    rows = [
        *(["Item", "Value"], ["Pensioners (former members) - 2019"], ["Number of members", 9]),
        *(
            ["Pensioners (dependants) (£000)"],
            ["Number", 4],
            ["Total annual pensions in payment", 950],
        ),
        *(["Deferred pensioners", "Value"], ["Number", 7]),
        *(["Short term assumptions"], ["Salary increases", "CPI + 1%"]),
    ]
    figures = avons_return(rows)
    assert figures.values("previous") == {"members.pensioner.all.number": 9}
    assert figures.values() == {
        "members.dependant.all.number": 4,
        "members.dependant.all.amount": 0.95,
    }
    assert [row.place.cell for row in figures.open_rows] == ["A7", "A8"]
    assert [(finding.severity, finding.code) for finding in figures.findings] == [
        ("warning", "unreadable")
    ]
