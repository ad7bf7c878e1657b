"""Slips that a spreadsheet or a hurried hand makes, none of which may change a figure."""

import pytest

from submissions.findings import Refused
from submissions.reading.files import read_returns
from submissions.reading.reference import read_reference
from submissions.reading.schedule import read_schedule
from tests.figures import as_csv, expecting
from tests.submissions.test_schedules import ROWS, schedule_file


def test_figures_may_stand_to_the_left_of_their_labels():
    data = as_csv([["2019", "2022", "Item"], [90, 100, "local.assets"], [80, 95, "sab.assets"]])
    found = read_returns(data, "f", expecting("A", chosen="A")).funds["A"]
    assert (found.number("local.assets"), found.number("sab.assets", "previous")) == (100, 80)


def test_one_stray_byte_does_not_turn_utf8_into_windows_1252():
    with pytest.raises(Refused, match="Line 3 is not in UTF-8"):
        read_reference("fund,firm\nYnys Môn,A\n".encode() + b"Caf\xe9,B\n", "f")


def test_a_reference_file_may_end_in_a_total_but_may_not_be_empty():
    rows, findings = read_reference(b"fund,spending_power\nAlder,100\nTotal,999999\n", "f")
    assert ([row.fund for row in rows], findings) == (["Alder"], [])
    with pytest.raises(Refused, match="no funds"):
        read_reference(b"fund,spending_power\n", "f")


def test_a_schedules_total_is_never_counted_as_an_employer():
    summed = read_schedule(schedule_file([*ROWS, ["Total", "", 10, "", 81_900]]), "f")
    assert summed.totals()["employers"] == len(ROWS)
    of_group = read_schedule(schedule_file([*ROWS, ["Subtotal", "", 4, "", 4_900]]), "f")
    assert [(f.code, f.place.cell) for f in of_group.findings] == [("total-row", "A6")]
