"""Slips that a spreadsheet or a hurried hand makes, none of which may change a figure."""

import pytest

from submissions.findings import Refused
from submissions.reading.formats.number_formats import with_format
from submissions.reading.returns.files import read_returns
from submissions.reading.tables.reference import read_reference
from submissions.reading.tables.schedule import read_schedule
from submissions.reading.values import read_value
from submissions.spec.items import YEARLY_AMOUNT
from tests.figures import as_csv, expecting
from tests.submissions.files import xlsx
from tests.submissions.small_returns import AVON, KENT, VALUES, read, word
from tests.submissions.test_schedules import ROWS, schedule_file


def test_figures_may_stand_to_the_left_of_their_labels():
    data = as_csv([["2019", "2022", "Item"], [90, 100, "local.assets"], [80, 95, "sab.assets"]])
    fund_return = read_returns(data, "f", expecting("A", chosen="A")).funds["A"]
    assert fund_return.number("local.assets") == 100
    assert fund_return.number("sab.assets", "previous") == 80


def test_two_tables_side_by_side_keep_their_own_years():
    rows = [
        ["Item", "2022", "2019", "", "Item", "2019", "2022"],
        ["local.assets", 100, 90, "", "sab.assets", 80, 95],
        ["local.liabilities", 110, 105, "", "sab.liabilities", 85, 99],
    ]
    fund_return = read_returns(as_csv(rows), "f", expecting("A", chosen="A")).funds["A"]
    assert [*fund_return.values().values()] == [100, 110, 95, 99]
    assert [*fund_return.values("previous").values()] == [90, 105, 80, 85]


def test_one_stray_byte_does_not_turn_utf8_into_windows_1252():
    with pytest.raises(Refused, match="Line 3 is not in UTF-8"):
        read_reference("fund,firm\nYnys Môn,A\n".encode() + b"Caf\xe9,B\n", "f")


def test_a_reference_file_may_end_in_a_total_but_may_not_be_empty():
    rows, findings = read_reference(b"fund,spending_power\nAlder,100\nTotal,999999\n", "f")
    assert [row.fund for row in rows] == ["Alder"]
    assert findings == []
    with pytest.raises(Refused, match="no funds"):
        read_reference(b"fund,spending_power\n", "f")


def test_a_schedules_total_is_never_counted_as_an_employer():
    summed = read_schedule(schedule_file([*ROWS, ["Total", "", 10, "", 81_900]]), "f")
    assert summed.totals()["employers"] == len(ROWS)
    of_group = read_schedule(schedule_file([*ROWS, ["Subtotal", "", 4, "", 4_900]]), "f")
    assert [(finding.code, finding.place.cell) for finding in of_group.findings] == [
        ("total-row", "A6")
    ]


def dated(year):
    when = f"31 March {year}"
    return [
        as_csv([["fund", "year", "item", "value"], *([AVON, year, *row] for row in VALUES[1:])]),
        as_csv([["Fund", AVON, "", "Valuation date", when], *VALUES]),
        as_csv([[f"Results as at 31/03/{year}"], *VALUES]),
        as_csv([[f"{year} valuation dashboard, issued March 2023"], *VALUES]),
        as_csv([["Previous valuation" if year == 2019 else "Current valuation"], *VALUES]),
        xlsx({"Cover": [["Valuation date", when]], "Figures": VALUES}),
        xlsx({f"{year} Valuation": VALUES}),
        word(f"Actuarial valuation as at {when}", "Contents", "Dashboard", VALUES),
    ]


@pytest.mark.parametrize(("year", "period"), [(2019, "previous"), (2022, "current")])
def test_a_column_of_values_takes_its_year_from_wherever_the_file_gives_it(year, period):
    for data in dated(year):
        figures = read(data).funds[AVON].figures
        assert ("local.assets", period) in figures
        assert len(figures) == 2


def test_a_fund_named_in_a_corner_or_an_early_paragraph_is_not_taken_for_the_chosen_one():
    corner = as_csv([[KENT, "2022 Valuation"], *VALUES[1:]])
    for data in (corner, word("A", "B", "C", KENT, "E", "F", VALUES)):
        assert [finding.code for finding in read(data).findings] == ["wrong-fund"]


def test_a_word_table_belongs_to_the_last_fund_named_above_it():
    more = [["Item", "Value"], ["sab.assets", 3900], ["sab.liabilities", 3800]]
    funds = read(
        word(AVON, "Dashboard", VALUES, KENT, "Dashboard", VALUES, "More", more), None
    ).funds
    assert {name: len(fund_return.figures) for name, fund_return in funds.items()} == {
        AVON: 2,
        KENT: 4,
    }


def test_a_unit_column_counts_wherever_it_stands_and_an_unknown_unit_is_an_error():
    rows = [["£000", "contributions.secondary_1", 300], ["$m", "local.assets", 4000]]
    fund_return = read(as_csv([["Unit", "Item", "2022"], *rows])).funds[AVON]
    assert fund_return.number("contributions.secondary_1") == 0.3
    assert [(finding.code, finding.place.cell) for finding in fund_return.findings] == [
        ("wrong-unit", "A3")
    ]


@pytest.mark.parametrize(
    ("suffix", "value"),
    [('"K"', 0.009), ('" thousand"', 0.009), ('",000"', 0.009), ('" billion"', 9000)],
)
def test_a_unit_in_a_number_format_is_read(suffix, value):
    assert (
        read_value(with_format(9.0, f"£#,##0{suffix}"), YEARLY_AMOUNT, None, False).value == value
    )
