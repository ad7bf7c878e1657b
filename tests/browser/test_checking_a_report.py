"""From a PDF in a firm's own words to a signed return, in a real browser."""

import csv
import io

import pytest

from config.demo.sample_report import write_sample_report
from tests.figures import CASES, DEMO, cases

pytestmark = pytest.mark.browser

COST = {"SAB future service cost": "26.5", "Share of return-seeking assets": "75"}


class Counting:
    """A visitor whose clicks are counted. Typing in a box is not a click."""

    def __init__(self, visitor):
        self.visitor, self.clicks = visitor, 0

    def click(self, how, *arguments):
        self.clicks += 1
        getattr(self.visitor, how)(*arguments)


def open_an_empty_round(reviewer):
    reviewer.open_round("Open a round")
    reviewer.fill(
        {
            "Copy the funds": "Practice round",
            "Name": "Autumn round",
            "Valuation date": "2022-03-31",
            "Deadline": "2099-04-30",
        }
    )
    reviewer.press("Open the round")


def sign_every_return(actuary):
    actuary.open_round("Autumn round", "Upload")
    actuary.fill({"Files": DEMO / "practice" / "returns.csv"})
    actuary.press("Upload and check")
    actuary.follow("Sign those without errors")
    actuary.fill({"Qualification": "FIA", "I have checked": True})
    actuary.press("Sign and submit")


def best_funded(firm):
    with (DEMO / "practice" / "reference.csv").open(encoding="utf-8") as file:
        own = {row["fund"] for row in csv.DictReader(file) if row["firm"] == firm}
    funds = [case for case in cases("ew-2022") if case.name in own]
    return sorted(funds, key=lambda case: -case.fund_return.number("sab.funding_level"))


def report_of(case, folder):
    path = folder / f"{case.name} valuation 2022.pdf"
    path.write_bytes(write_sample_report(case.name, case.fund_return, case.rules))
    return path


def test_a_pdf_is_signed_with_ten_flags_in_seven_clicks_and_the_next_needs_no_confirming(
    signed_in_as, tmp_path
):
    open_an_empty_round(signed_in_as("GAD reviewer"))
    # The funding level is flagged by its rank, so it needs other funds to be compared with.
    sign_every_return(signed_in_as("Second fund actuary"))
    actuary = signed_in_as("Fund actuary")
    first, second = (report_of(fund, tmp_path) for fund in best_funded("Ashgrove Actuaries")[:2])
    actuary.open_round("Autumn round")

    counting = Counting(actuary)
    counting.click("fill", {"Add one report": first})
    counting.click("press", "Upload and check")
    actuary.sees("figures read; 6 to confirm")
    actuary.sees("Three more answers would give")
    picture = actuary.page.get_by_alt_text("Page 47 of the report")
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 500
    actuary.looks("check-report")
    counting.click("press", "Confirm all 6 matches")
    actuary.sees("There is nothing to confirm or fix")
    actuary.fill(COST)
    counting.click("fill", {"Yes": True})
    counting.click("press", "Continue to sign")
    actuary.fill({"Qualification": "FIA"})
    actuary.looks("sign-report")
    counting.click("fill", {"I have checked": True})
    counting.click("press", "Sign and submit")
    actuary.sees("You have signed and submitted")
    assert counting.clicks == 7

    flags = actuary.page.locator("#flags .brief tr:not(:has-text('(proposed)')) .flag")
    assert len(flags.all_inner_texts()) == 10
    assert set(flags.all_inner_texts()) <= {"Red", "Amber", "Green"}
    actuary.looks("signed-report")
    actuary.follow("Documents")
    actuary.sees(first.name)

    actuary.back_to_the_round("Upload")
    actuary.fill({"Files": second})
    actuary.press("Upload and check")
    actuary.sees("There is nothing to confirm or fix")

    actuary.visit("/rounds/practice/upload/")
    actuary.follow("The wording that is remembered for your firm")
    actuary.sees("Assumed pension increase (CPI)")
    actuary.looks("remembered-wording")
    actuary.press("Forget all 6")
    actuary.sees("Nothing is remembered yet")


def test_a_row_is_changed_and_a_slip_is_fixed_beside_their_cells(signed_in_as, tmp_path):
    text = (CASES / "intake" / "dashboard.csv").read_text(encoding="utf-8-sig")
    text = text.replace("4257.9", "4527.9").replace("4,257.9", "4,527.9")
    text = text.replace("Assumed pension increases (CPI)", "Inflation-proofing")
    rows = [*csv.reader(io.StringIO(text)), ["Cups of tea", "", "12"]]
    with (path := tmp_path / "dashboard.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)

    actuary = signed_in_as("Fund actuary")
    actuary.visit("/rounds/practice/upload/")
    actuary.fill({"Files": path})
    actuary.press("Upload and check")
    actuary.sees("Fix 1 figure")
    actuary.sees("Two digits may have been swapped")
    actuary.sees("It waits for a figure to be fixed")
    actuary.looks("check-cells")

    actuary.page.get_by_role("link", name="Choose an item").click()
    actuary.looks("change-row")
    actuary.fill({"Which item": "None: it is not needed"})
    actuary.press("Save")
    actuary.press("Use £4,257.9m, which agrees")
    actuary.press("Confirm the match")
    actuary.sees("There is nothing to confirm or fix")
