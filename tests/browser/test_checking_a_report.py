"""From a PDF in a firm's own words to a signed return, in a real browser."""

import csv
import io

from tests.figures import CASES

COST = {"SAB future service cost": "26.5", "Share of return-seeking assets": "75"}


class Counting:
    """A visitor whose clicks are counted. Typing in a box is not a click."""

    def __init__(self, visitor):
        self.visitor, self.clicks = visitor, 0

    def click(self, how, *arguments):
        self.clicks += 1
        getattr(self.visitor, how)(*arguments)


def test_a_pdf_is_signed_with_ten_flags_in_eight_clicks_and_the_next_needs_no_confirming(
    signed_in_as, tmp_path
):
    actuary = signed_in_as("Fund actuary")
    actuary.visit("/rounds/practice/upload/")
    first = actuary.download("A whole valuation report", tmp_path)
    actuary.visit("/rounds/practice/")

    counting = Counting(actuary)
    counting.click("follow", "Upload")
    counting.click("fill", {"Files": first})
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
    actuary.sees("Signed and submitted")
    assert counting.clicks == 8

    flags = actuary.page.locator("#flags .brief tr:not(:has-text('(proposed)')) .flag")
    assert len(flags.all_inner_texts()) == 10
    assert set(flags.all_inner_texts()) <= {"Red", "Amber", "Green"}
    actuary.looks("signed-report")
    actuary.follow("Documents")
    actuary.sees(first.name)

    actuary.visit("/rounds/practice/upload/")
    second = actuary.download("A whole valuation report", tmp_path)
    assert second.name != first.name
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
    actuary.page.get_by_label("Fund", exact=True).last.select_option(index=3)
    actuary.press("Upload and check")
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
