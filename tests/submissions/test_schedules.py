from datetime import date
from unittest.mock import Mock

import pytest
from django.core.files.base import ContentFile

from accounts.access import NotNow
from funds import rounds
from submissions.reading.formats import xlsx_scan
from submissions.reading.tables.schedule import read_schedule
from submissions.services import schedules
from submissions.services.uploads import receive
from tests.figures import as_csv, cases
from tests.submissions.files import WRITERS, Percent, xlsx
from tests.world import text

HEADINGS = [
    "Employer",
    "Code",
    "Group",
    "Statutory backing",
    "Members",
    "Payroll (£000)",
    "Primary rate",
    "Secondary year 1",
]
ROWS = [
    ["Alder County Council", "E10000001", 1, "", 60_000, 400_000, Percent(18.7), "£30,000,000"],
    ["Alder Academy Trust", "A1", "Group 2", "", 10_000, 100_000, 18.7, Percent(0.6)],
    ["Alder University", "U1", 3, "Yes", 7_000, 50_000, "18.7%", ""],
    ["Alder Leisure Ltd", "", 4, "", 4_900, 15_700, 18.7, 0],
]


def schedule_file(rows=ROWS, headings=HEADINGS):
    return as_csv([headings, *rows])


@pytest.mark.parametrize("writer", WRITERS)
def test_a_schedule_is_read_with_its_units_and_without_its_total(writer):
    reading = read_schedule(
        WRITERS[writer](
            {
                "Employers": [
                    ["Rates certificate"],
                    [],
                    HEADINGS,
                    *ROWS,
                    [],
                    ["Total", "", "", "", 81_900],
                ]
            }
        ),
        "s",
    )
    assert reading.findings == []
    assert reading.totals() == {
        "employers": 4,
        "groups": [60_000, 10_000, 7_000, 4_900],
        "without_backing": 4_900,
        "payroll": pytest.approx(565.7),
        "primary_rate": pytest.approx(18.7),
        "secondary": [pytest.approx(30.6), None, None],
    }


@pytest.mark.parametrize(
    ("column", "value", "code"),
    [
        (0, "", "required"),
        (2, 5, "unreadable"),
        (3, "maybe", "unreadable"),
        (4, "#REF!", "error-cell"),
        (4, 1.5, "unreadable"),
        (4, "", "required"),
        (5, -1, "impossible"),
        (6, 0.187, "looks-like-fraction"),
        (7, 2.5, "wrong-unit"),
    ],
)
def test_a_faulty_cell_is_named(column, value, code):
    last = [*ROWS[3][:column], value, *ROWS[3][column + 1 :]]
    assert [
        (finding.code, finding.place.cell)
        for finding in read_schedule(schedule_file([*ROWS[:3], last]), "s").findings
    ] == [(code, f"{'ABCDEFGH'[column]}5")]


def test_the_quick_reader_for_large_workbooks_still_sees_errors_formulas_and_percentages(
    monkeypatch,
):
    rows = [[f"Employer {n}", n, 1, "yes", 10, 50.5, Percent(20), Percent(1)] for n in range(2000)]
    rows[1500][5], rows[1700][5] = "#DIV/0!", "=A1*2"
    scan = Mock(wraps=xlsx_scan.unusual_part)
    monkeypatch.setattr(xlsx_scan, "unusual_part", scan)
    reading = read_schedule(xlsx({"S": [HEADINGS, *rows]}), "s")
    scan.assert_called_once()
    assert [(finding.code, finding.place.cell) for finding in reading.findings] == [
        ("error-cell", "F1502"),
        ("no-result", "F1702"),
    ]
    assert set(reading.columns["primary_rate"]) == {20}
    assert set(reading.columns["secondary_rate_1"]) == {1}


def send(world, rows=ROWS, headings=HEADINGS):
    return world.send(schedule_file(rows, headings), chosen=world.own, kind="schedule")


def test_once_accepted_it_supplies_the_member_groups_with_an_employers_own_backing(world):
    world.file(world.own)
    schedule = send(world).schedule
    assert {row.verdict for row in schedules.comparisons(schedule)} == {"agrees", ""}
    assert world.own.reference == cases("ew-2022")[0].reference
    world.client("reviewer").post(schedule.get_absolute_url())
    assert world.result(world.own, "non_statutory").value == pytest.approx(100 * 4_900 / 81_900)
    schedules.accept(
        world.reviewer, send(world, [ROWS[0], ROWS[1], [*ROWS[2][:3], "", *ROWS[2][4:]]]).schedule
    )
    assert world.result(world.own, "non_statutory").value == pytest.approx(100 * 7_000 / 77_000)
    assert world.own.fund.employers.count() == 3


def test_a_schedule_in_the_wrong_unit_or_since_replaced_cannot_be_accepted(world):
    world.file(world.own)
    good = send(world).schedule
    in_pounds = [heading.replace("£000", "£") for heading in HEADINGS]
    wrong = send(world, headings=in_pounds).schedule
    for schedule, words in ((good, "later schedule"), (wrong, "far from the whole-fund")):
        with pytest.raises(NotNow, match=words):
            schedules.accept(world.reviewer, schedule)


def test_a_schedule_is_browsed_by_name_and_group(world):
    address = send(world).schedule.get_absolute_url()
    for query, name in (({"q": "univ"}, "Alder University"), ({"group": 4}, "Alder Leisure Ltd")):
        assert [
            row.name for row in world.client("actuary").get(address, query).context["page"]
        ] == [name]


def test_a_schedule_with_errors_is_refused_with_its_findings(world):
    upload = send(world, [[*ROWS[0][:2], 9, *ROWS[0][3:]]])
    assert upload.state == "refused"
    assert "is not an employer group" in text(
        world.client("actuary").get(upload.get_absolute_url())
    )


def test_a_schedule_sent_twice_is_kept_once_and_is_seen_only_in_its_own_round(world):
    later = rounds.open_round(world.reviewer, world.round, "Later", date(2025, 3, 31), None)
    entry = later.entries.get(fund=world.own.fund)
    rounds.assign_firm(world.reviewer, later, [entry.pk], world.actuary2.organisation)
    entry.refresh_from_db()
    for _ in range(2):
        receive(world.actuary2, later, ContentFile(schedule_file(), "s"), entry, kind="schedule")
    schedules.accept(world.reviewer, entry.schedules.get())
    assert "Alder Academy" in text(world.client("actuary2").get(entry.url("employers")))
    assert "Alder Academy" not in text(world.client("actuary").get(world.own.url("employers")))
