"""The long forms, with every fold open, and the pages that take a template."""

import pytest

pytestmark = pytest.mark.browser
FUND = "/rounds/practice/funds/aldermarsh-pension-fund/"


def unfold(visitor):
    for summary in reversed(visitor.page.locator("main details:not([open]) > summary").all()):
        summary.click()


def test_an_actuary_values_the_template_after_correcting_a_box(signed_in_as, tmp_path):
    actuary = signed_in_as("Fund actuary")
    actuary.visit(f"{FUND}members/")
    actuary.looks("members-none")
    actuary.fill({"Membership file": actuary.download("template for Excel", tmp_path)})
    actuary.press("Upload and check")
    actuary.sees("4 members are ready")
    unfold(actuary)
    actuary.looks("valuation-form")
    actuary.fill({"Pension exchanged for cash": "0.6", "Leaving before retirement": "20\t9\n60\t1"})
    actuary.press("Value the members")
    actuary.sees("looks like a fraction")
    actuary.fill({"Pension exchanged for cash": "60"})
    actuary.press("Value the members")
    actuary.sees("20: 9; 60: 1")


def test_an_actuary_changes_an_economic_assumption(signed_in_as):
    actuary = signed_in_as("Fund actuary")
    actuary.visit(f"{FUND}projections/")
    unfold(actuary)
    actuary.looks("projection-form-unfolded")
    actuary.fill({"Median return on return-seeking assets": "5"})
    actuary.press("Run the projection")
    actuary.sees("with changed economic assumptions")


def test_an_actuary_sends_three_documents_at_once(signed_in_as, tmp_path):
    files = [tmp_path / name for name in ("strategy.pdf", "letter.pdf", "note.pdf")]
    for file in files:
        file.write_text(file.name)
    actuary = signed_in_as("Fund actuary")
    actuary.visit(f"{FUND}documents/")
    actuary.fill({"Funding strategy statement": files[0]})
    actuary.page.get_by_label("Other", exact=True).set_input_files(files[1:])
    actuary.press("Send the documents")
    actuary.sees("strategy.pdf, letter.pdf and note.pdf are stored.")
    unfold(actuary)
    actuary.looks("documents-sent")


def test_a_reviewer_confirms_an_assumption_and_enter_never_saves(signed_in_as):
    reviewer = signed_in_as("GAD reviewer")
    reviewer.visit("/rounds/new/")
    reviewer.fill({"Name": "Later round", "Valuation date": "2025-03-31"})
    reviewer.press("Open the round")
    reviewer.visit("/rounds/later-round/rules/")
    reviewer.follow("Update or confirm them")
    unfold(reviewer)
    reviewer.looks("confirm-rules")
    reviewer.fill({"This figure still applies": True, "Reason for the change": "Checked."})
    for _ in range(2):
        with reviewer.page.expect_navigation():
            reviewer.page.get_by_label("Best estimate basis: Discount rate").first.press("Enter")
        reviewer.sees("Nothing has been saved yet")
    reviewer.press("Save as version 2")
    reviewer.sees("Five assumptions were copied")
