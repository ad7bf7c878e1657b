import re

import pytest

from tests.browser.test_deciding_a_round import work_the_queue
from tests.figures import as_csv, full_return, long_file
from tests.submissions.test_schedules import schedule_file
from tests.world import THIN

pytestmark = pytest.mark.browser
ALDER, CALD = "Aldermarsh Pension Fund", "Caldmarsh Pension Fund"


def written(path, data):
    path.write_bytes(data)
    return path


def move(reviewer, *labels):
    for label in labels:
        reviewer.back_to_the_round(label)
        for _ in range(300):
            if reviewer.page.get_by_role("button", name=label).count():
                break
            reviewer.page.wait_for_timeout(200)
            reviewer.page.reload()
        reviewer.press(label)


def settled(reviewer):
    reviewer.back_to_the_round("Review queue")
    while "being worked out again" in reviewer.page.content():
        reviewer.page.reload()


def decide_everything(reviewer, second):
    settled(reviewer)
    queue = reviewer.page.url.split("?")[0]
    work_the_queue(reviewer)
    second.visit(queue)
    work_the_queue(second)
    second.follow(re.compile("adjustments? (is|are) waiting"))
    second.looks("adjustments-waiting")
    while second.page.get_by_role("button", name="Approve").count():
        second.page.get_by_role("button", name="Approve").last.click()
    reviewer.visit(queue)
    reviewer.sees("No flag is waiting for a decision")


def open_the_round(reviewer, folder):
    reviewer.open_round("Open a round")
    reviewer.fill(
        {
            "Copy the funds": "Practice round",
            "Name": "Practice 2025",
            "Valuation date": "2025-03-31",
            "Deadline": "2027-04-30",
        }
    )
    reviewer.looks("open-round")
    reviewer.press("Open the round")
    reviewer.looks("opening-checklist")
    reviewer.follow("Reference data", "Import a file")
    reviewer.fill(
        {
            "What the file holds": "Reference file",
            re.compile("^File"): written(
                folder / "reference.csv",
                as_csv([["fund", "spending_power"], [ALDER, 800], ["Nowhere", 1]]),
            ),
        }
    )
    reviewer.looks("new-import")
    reviewer.press("Upload and preview")
    reviewer.looks("import-preview")
    reviewer.press("Apply these changes")
    reviewer.looks("reference")
    reviewer.follow("Import a file")
    reviewer.fill(
        {
            "What the file holds": "SF3 statistics",
            re.compile("^File"): written(
                folder / "sf3.csv",
                as_csv([["Code", "Name", "Benefits (£000)"], ["E0101", "Avon", 1000]]),
            ),
        }
    )
    reviewer.press("Upload and preview")
    reviewer.looks("import-layout")
    reviewer.press("Preview")
    reviewer.sees("No fund has this code")


def file_the_returns(actuary, folder):
    actuary.open_round("Practice 2025", "Upload")
    returns = {ALDER: full_return(assets=THIN), CALD: full_return() | {"sab.assets": ("#REF!", "")}}
    actuary.fill({"File": written(folder / "returns.csv", long_file(returns))})
    actuary.press("Upload and check")
    actuary.sees("We read the returns of 2 funds. One of them has errors.")
    actuary.looks("upload-summary")
    actuary.follow(f"{CALD}, version 1")
    actuary.page.get_by_text("and where each came from").click()
    actuary.follow("correct it in the browser")
    actuary.looks("form")
    actuary.follow(re.compile("SAB basis"))
    actuary.looks("form-section")
    actuary.fill({"Market value of assets, 2025": "4,253.8"})
    actuary.press("Save and see all sections")
    actuary.press("Make a version and see its flags")
    actuary.sees("Provisional flags")
    actuary.follow("Required return")
    actuary.looks("measure-workings")
    actuary.follow("Return")
    actuary.looks("versions")
    actuary.press("Compare")
    actuary.looks("compare")
    actuary.back_to_the_round("Sign several together")
    for box in actuary.page.locator("textarea").all():
        box.fill("The last round was a practice.")
    actuary.fill({ALDER: True, CALD: True, "Qualification": "FIA", "I have checked": True})
    actuary.looks("sign-together")
    actuary.press("Sign and submit")
    actuary.looks("overview-actuary")
    actuary.follow(ALDER, "What if")
    actuary.fill({"Employer contributions": "30"})
    actuary.press("Show the flags")
    actuary.sees("2 flags would move")
    actuary.looks("what-if")
    actuary.follow("Documents")
    actuary.fill({"Valuation report": written(folder / "report.pdf", b"%PDF-1.7")})
    actuary.press("Send the documents")
    actuary.looks("documents")
    actuary.follow("Return", "Employers")
    actuary.looks("employers")
    actuary.fill({"Employer schedule": written(folder / "employers.csv", schedule_file())})
    actuary.press("Upload and check")
    actuary.sees("Against the whole-fund figures")


def review_one_fund(reviewer, actuary):
    reviewer.back_to_the_round()
    reviewer.looks("overview-reviewer")
    reviewer.follow("See each fund's progress")
    reviewer.looks("progress")
    reviewer.follow(ALDER, "Return", "Employers", "employers.csv")
    reviewer.looks("schedule")
    reviewer.press("Accept the schedule")
    reviewer.follow("Queries")
    reviewer.fill({"Text": "Are the assets at market value?"})
    reviewer.press("Send the query")
    actuary.follow("Queries")
    actuary.fill({"Reply": "They are."})
    actuary.press("Send the reply")
    actuary.looks("queries")
    reviewer.follow("Private notes")
    reviewer.fill({"Text": "Ask again next year."})
    reviewer.press("Save the note")
    reviewer.looks("notes")
    reviewer.follow("Return", "Compliance checklist")
    reviewer.fill({"Finding: Demographic": "Met", "Page: Demographic": "12"})
    reviewer.press("Save the checklist")
    reviewer.looks("checklist")
    reviewer.follow("Reference data")
    reviewer.looks("fund-reference")
    reviewer.follow("History", "Audit trail")
    reviewer.looks("audit")
    reviewer.back_to_the_round("Compliance and consistency")
    reviewer.looks("compliance")
    reviewer.follow("Consistency")
    reviewer.looks("consistency")


def test_a_round_runs_from_opening_to_a_second_edition(signed_in_as, tmp_path):
    reviewer, second, actuary = map(
        signed_in_as, ("GAD reviewer", "Second GAD reviewer", "Fund actuary")
    )
    open_the_round(reviewer, tmp_path)
    actuary.visit("/")
    file_the_returns(actuary, tmp_path)
    review_one_fund(reviewer, actuary)
    move(reviewer, "Close intake", "Release a draft")
    reviewer.follow("Publish")
    reviewer.sees("flags are still to be decided")
    reviewer.looks("publish-not-yet")
    staff = signed_in_as("MHCLG staff")
    staff.open_round("Practice 2025", "Solvency")
    staff.sees("Draft 1")
    decide_everything(reviewer, second)
    reviewer.back_to_the_round("Remedial steps")
    reviewer.fill({"Fund": ALDER, "Recommendation": "Shorten the recovery period."})
    reviewer.press("Save the draft")
    move(reviewer, "Publish")

    staff.back_to_the_round("Remedial steps")
    staff.looks("remedial-steps")
    staff.follow(ALDER)
    staff.fill({"Details": "Report progress by June."})
    staff.press("Record it")
    staff.looks("remedial-step")

    reviewer.back_to_the_round("Start a correction")
    reviewer.fill({"Reason": "The discount rate was out of date."})
    reviewer.press("Start a correction")
    reviewer.follow("Rule book")
    reviewer.looks("rule-book")
    reviewer.follow("Edit the rule book")
    reviewer.fill(
        {"Best estimate basis: Discount rate": "5.3", "Reason for the change": "Later yields."}
    )
    reviewer.press("Show what would move")
    reviewer.looks("edit-rules")
    reviewer.press("Save as version 2")
    settled(reviewer)
    reviewer.sees("approval lapsed")
    reviewer.follow("Deficit period")
    reviewer.sees("Rule book: Best estimate basis: Discount rate")
    reviewer.looks("measure-lapsed")
    decide_everything(reviewer, second)
    move(reviewer, "Release a draft", "Publish")
    staff.back_to_the_round("Findings")
    staff.sees("Edition 2")
    staff.sees("The discount rate was out of date.")
    staff.looks("findings-corrected")
