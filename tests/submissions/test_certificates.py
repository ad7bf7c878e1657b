"""Rates and adjustments certificates, read as employer schedules."""

import pytest
import typst

from config.demo.sample_report import write_sample_report
from core.exhibits.charts.canvas import FONTS
from submissions.findings import Refused
from submissions.reading.tables.schedule import read_schedule
from submissions.services import schedules
from tests.figures import as_csv, cases
from tests.world import text

YEARS = ["2026/27", "2027/28", "2028/29"]
HEADINGS = ["Employer code", "Employer name", "Primary rate"]


def read(rows):
    return read_schedule(as_csv(rows), "certificate.csv", 2025)


def secondary(reading, year=1):
    pairs = (reading.columns[f"secondary_{kind}_{year}"] for kind in ("rate", "cash"))
    return list(zip(*pairs, strict=True))


@pytest.mark.parametrize(
    ("cell", "rate", "cash"),
    [
        ("7.1% less £2,600,000", 7.1, -2.6),
        ("2.5% plus £12,000", 2.5, 0.012),
        ("-3.0% of pay + £5,000", -3, 0.005),
        ("(4.2%)", -4.2, None),
        ("£45,000", None, 0.045),
        ("Nil", None, 0),
    ],
)
def test_a_cell_may_hold_a_rate_and_cash(cell, rate, cash):
    reading = read([[*HEADINGS, "Secondary rate 2026/27"], ["1", "Ash Council", "18.0%", cell]])
    assert reading.findings == []
    assert secondary(reading) == [pytest.approx((rate, cash))]


def test_employers_may_share_a_code_but_not_a_code_and_a_name():
    rows = [HEADINGS, ["Pool", "Ash School", "20%"], ["Pool", "Elm School", "20%"]]
    rows += [["12", "Oak Parish", "21%"], ["12", "Yew Parish", "21%"]]
    assert read(rows).findings == []
    assert [each.code for each in read([*rows, rows[1]]).findings] == ["conflict"]


def test_a_total_rate_gives_the_secondary_one_and_must_agree_with_it():
    totals = [f"Total contribution rate {year}" for year in YEARS]
    reading = read(
        [[*HEADINGS, *totals], ["1", "Ash", "18.0%", "0.0%", "15.5% plus £9,000", "18%"]]
    )
    assert reading.findings == []
    assert [secondary(reading, year)[0] for year in (1, 2, 3)] == [
        (-18, None),
        (-2.5, 0.009),
        (0, None),
    ]
    both = [*HEADINGS, "Secondary rate 2026/27", totals[0]]
    assert read([both, ["1", "Ash", "18.0%", "2.0%", "20.0%"]]).findings == []
    assert [each.code for each in read([both, ["1", "Ash", "18%", "2%", "23%"]]).findings] == [
        "conflict"
    ]


def test_the_years_may_have_a_row_of_their_own():
    top = [*HEADINGS, "Secondary rate", "", "", "Total contribution rate", "", ""]
    row = ["1", "Ash", "18%", "1%", "2%", "3%", "19%", "20%", "21%"]
    reading = read([top, ["", "", "", *YEARS, *YEARS], row])
    assert reading.findings == []
    assert secondary(reading, 3) == [(3, None)]


def test_another_valuations_years_and_an_unnamed_rate_are_not_guessed_at():
    old = read([[*HEADINGS, "Secondary rate 2023/24"], ["1", "Ash", "18%", "2%"]])
    assert ([each.code for each in old.findings], secondary(old)) == (
        ["unread-column"],
        [(None, None)],
    )
    unnamed = read([[*HEADINGS, "2026/27"], ["1", "Ash", "18%", "20%"]])
    assert "secondary rate or a total one" in unnamed.findings[0].message


def pdf(source):
    settings = '#set page(flipped: true)\n#set text(font: "Liberation Sans", size: 9pt)\n'
    return typst.compile((settings + source).encode(), font_paths=[str(FONTS)])


@pytest.mark.parametrize("repeats_headings", ["true", "false"])
def test_a_certificate_is_read_across_the_pages_of_a_pdf(repeats_headings):
    headings = [*HEADINGS, *(f"Secondary rate {year}" for year in YEARS)]
    rows = [
        ["Pool", f"School {n}", "20.1%", f"2.5% plus £{n},000", "1.0%", "0.0%"]
        for n in range(1, 91)
    ]
    cells = [", ".join(f'"{cell}"' for cell in row) for row in (headings, *rows)]
    header = f"table.header(repeat: {repeats_headings}, {cells[0]})"
    table = f"#table(columns: 6, inset: 7pt, {header}, {', '.join(cells[1:])})"
    cover = "= Ash Pension Fund\nThe actuarial valuation as at 31 March 2025\n#pagebreak()\n"
    reading = read_schedule(pdf(cover + table), "report.pdf", 2025)
    assert reading.findings == []
    assert reading.columns["name"] == [row[1] for row in rows]
    assert secondary(reading)[-1] == pytest.approx((2.5, 0.09))


def test_a_pdf_with_no_certificate_says_so():
    with pytest.raises(Refused, match="No rates and adjustments certificate"):
        read_schedule(pdf("= Ash Pension Fund\n#lorem(80)"), "report.pdf", 2025)


def test_the_certificate_in_the_valuation_report_leaves_the_member_groups_alone(world):
    case = cases("ew-2022")[0]
    world.send(write_sample_report(case.name, case.fund_return, case.rules), "report.pdf")
    before = world.own.reference
    client = world.client("actuary")
    page = text(client.post(world.own.url("employers"), {"from-report": ""}, follow=True))
    assert "It gives no members by employer group" in page
    schedule = world.own.schedules.get()
    names = list(schedule.rows.values_list("name", flat=True))
    assert len(names) == 1260
    assert names == [f"Fictional employer {number}" for number in range(1, len(names) + 1)]
    world.own.submissions.update(has_errors=True)
    schedules.accept(world.reviewer, schedule)
    world.own.refresh_from_db()
    assert world.own.reference == before
