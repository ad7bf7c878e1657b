"""The steps of docs/preparing-a-round.md. The fund's figures here are fictional."""

import re

import pytest

from config.demo.sample_report import write_sample_report
from funds.register import directory
from funds.rulebook import load_rules
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.files import read_returns
from tests.browser.test_whole_round import move, settled, written
from tests.figures import as_csv
from tests.well_funded import well_funded_file

pytestmark = pytest.mark.browser
ROUND, FUND = "England and Wales 2025", "Hampshire County Council Pension Fund"
FILES = {
    "Reference file": [["fund", "firm"], ["Hampshire CC", "Ashgrove Actuaries"]],
    "Authorities and their funds": [
        ["Code", "Authority", "Fund"],
        ["E10000014", "Hampshire County Council", "Hampshire Pension Fund"],
    ],
    "Core Spending Power": [
        ["Code", "Authority", "Core Spending Power 2025-26 (£m)"],
        ["E10000014", "Hampshire", 1200],
    ],
}


def load_the_reference_data(reviewer, folder):
    for kind, rows in FILES.items():
        reviewer.back_to_the_round("Reference data", "Import a file")
        path = written(folder / f"{kind}.csv", as_csv(rows))
        reviewer.fill({"What the file holds": kind, re.compile("^File"): path})
        reviewer.press("Upload and preview")
        if kind == "Core Spending Power":
            reviewer.fill({"Unit of the amounts": "Millions of pounds"})
            reviewer.press("Preview")
        reviewer.looks(f"import-{kind.split()[0].lower()}")
        reviewer.press("Apply these changes")
    reviewer.sees("£1,200.0m")


def file_the_report(actuary, folder):
    expected = Expected(2025, 2022, directory([]))
    figures = read_returns(well_funded_file(FUND), "return.csv", expected).funds[FUND]
    report = write_sample_report("Hampshire Pension Fund", figures, load_rules("ew-2025"), pages=12)
    actuary.open_round(ROUND)
    actuary.fill({"Add one report": written(folder / "valuation.pdf", report)})
    actuary.press("Upload and check")
    actuary.press(re.compile("^Confirm all"))
    actuary.fill({"SAB future service cost": "26.5", "Share of return-seeking": "70", "Yes": True})
    actuary.press("Continue to sign")
    actuary.fill({"Qualification": "FIA", "I have checked": True})
    actuary.press("Sign and submit")
    actuary.sees("You have signed and submitted")


def test_a_very_well_funded_fund_goes_from_its_pdf_to_publication(signed_in_as, tmp_path):
    reviewer, second = signed_in_as("GAD reviewer"), signed_in_as("Second GAD reviewer")
    reviewer.open_round("Register of funds")
    reviewer.looks("register")
    reviewer.follow(FUND)
    reviewer.looks("register-fund")
    reviewer.open_round("Open a round")
    reviewer.page.get_by_label("Copy the funds").select_option("ew-2022")
    reviewer.fill({"Name": ROUND, "Valuation date": "2025-03-31"})
    reviewer.press("Open the round")
    load_the_reference_data(reviewer, tmp_path)
    file_the_report(signed_in_as("Fund actuary"), tmp_path)

    move(reviewer, "Close intake")
    settled(reviewer)
    reviewer.follow("Start with the worst")
    reviewer.fill(
        {
            "Your analysis": "The rate has fallen from 22% to nil.",
            "The fund's rationale": "It is sharing the surplus with employers.",
            "Give one reason": "The flags stand as calculated.",
        }
    )
    reviewer.looks("decide-large-surplus")
    reviewer.press("Propose and go to the next fund")
    second.open_round(ROUND, "Review queue", "Start with the worst")
    second.press("Approve and go to the next fund")
    second.follow(re.compile("adjustments? (is|are) waiting"))
    second.page.get_by_role("button", name="Approve").last.click()
    move(second, "Release a draft", "Publish")

    staff = signed_in_as("MHCLG staff")
    staff.follow("Cost efficiency")
    staff.looks("cost-efficiency-2025")
    staff.follow(FUND)
    staff.sees("207.0%")
    staff.sees("In 2022")
    staff.sees("It is sharing the surplus with employers.")
    assert "no reviewer has confirmed" in staff.page.locator(".notice").inner_text()
    staff.looks("fund-2025")
