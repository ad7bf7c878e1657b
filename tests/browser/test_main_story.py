import csv
import re

import pytest

pytestmark = pytest.mark.browser


def test_from_upload_through_approval_to_download(signed_in_as, tmp_path):
    signed_in_as(None).looks("sign-in")
    actuary = signed_in_as("Fund actuary")
    actuary.looks("home-actuary")
    actuary.open_round("Practice round, Scotland", "Upload")
    actuary.looks("upload")
    good, faulty = (actuary.download(f"A {kind} sample", tmp_path) for kind in ("good", "faulty"))

    actuary.fill({"File": faulty})
    actuary.press("Upload and check")
    actuary.sees("looks like a fraction")
    actuary.sees("The cell shows #REF!")
    actuary.looks("version-faulty")
    actuary.follow("Upload a different file")
    actuary.fill({"File": good})
    actuary.press("Upload and check")
    actuary.sees("Dunholme Pension Fund: check the return, version 2")
    actuary.sees("Provisional flags")
    actuary.looks("version")
    actuary.press("Continue to sign")
    actuary.press("Sign and submit")
    actuary.looks("sign")
    for box in actuary.page.locator("textarea").all():
        box.fill("Checked against the valuation report.")
    actuary.fill({"Qualification": "FFA", "I have checked": True})
    actuary.press("Sign and submit")
    actuary.sees("You have signed and submitted")

    reviewer = signed_in_as("GAD reviewer")
    reviewer.looks("home-reviewer")
    reviewer.open_round("Practice round, Scotland", "Review queue")
    reviewer.waits_for("Dunholme")
    reviewer.looks("queue")
    reviewer.follow("Dunholme Pension Fund")
    choices = reviewer.page.get_by_role("radiogroup", name="Your decision on Asset shock")
    choices.get_by_text("White").click()
    reviewer.fill({"Give one reason": "The fund has since moved to a lower-risk strategy."})
    reviewer.press("Propose and go to the next fund")
    reviewer.back_to_the_round("Solvency", "Dunholme Pension Fund")
    reviewer.looks("fund-reviewer")

    second = signed_in_as("Second GAD reviewer")
    second.follow("Practice round, Scotland", "Give a second review to 1 fund")
    second.follow("Dunholme Pension Fund", "Asset shock")
    second.looks("measure-second-reviewer")
    second.press("Approve white")
    second.back_to_the_round("Solvency")
    second.fill({"Flag": "White"})
    second.press("Filter")
    second.sees("1 of 17 funds")
    (row,) = csv.DictReader(
        second.download("Download CSV", tmp_path).read_text("utf-8-sig").splitlines()
    )
    assert (row["Fund"], row["Asset shock: flag"], row["Asset shock: review"]) == (
        "Dunholme Pension Fund",
        "White",
        "approved",
    )

    actuary.follow("Flags")
    actuary.sees("lower-risk strategy")
    actuary.looks("fund-actuary")


def test_a_department_reads_the_published_tables(signed_in_as, tmp_path):
    staff = signed_in_as("MHCLG staff")
    staff.looks("home-department")
    staff.follow("Solvency", "SAB funding level")
    assert "Berkshire" in staff.page.get_by_role("row").nth(3).inner_text()
    staff.looks("solvency")
    assert staff.download("Download XLSX", tmp_path).name == "ew-2022-solvency.xlsx"
    staff.follow("Cost efficiency")
    staff.looks("cost-efficiency")
    staff.follow(re.compile("Waltham Forest"))
    staff.looks("fund-published")
    staff.follow("Deficit period")
    staff.sees("on its threshold at the precision that GAD printed")
    staff.looks("measure-published")
    staff.visit("/rounds/practice/")
    staff.sees("Page not found")
    staff.looks("not-found")
