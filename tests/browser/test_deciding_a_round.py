import re

import pytest

pytestmark = pytest.mark.browser
MOST_CLICKS = 70
GO_ON = re.compile("(Propose|Record|Approve) and go to the next fund")


def work_the_queue(reviewer, picture=None):
    """Decide each fund that comes up, and give the number of clicks that it took."""
    reviewer.follow("Start with the worst")
    if picture:
        reviewer.looks(picture)
    clicks = 1
    while reviewer.page.get_by_role("button", name=GO_ON).count():
        if reviewer.page.get_by_role("button", name=re.compile("^Propose")).count():
            # It takes a click to put the cursor in the box.
            reviewer.fill({"Give one reason": "The flags stand as calculated."})
            clicks += 1
        reviewer.press(GO_ON)
        clicks += 1
        assert clicks <= MOST_CLICKS
    return clicks


def test_two_reviewers_decide_the_practice_round_in_few_clicks(signed_in_as):
    first, second = signed_in_as("GAD reviewer"), signed_in_as("Second GAD reviewer")
    first.open_round("Practice round", "Review queue")
    first.press(re.compile(r"Approve [\d,]+ clear greens"))
    clicks = 3 + work_the_queue(first, "decide-fund")
    second.open_round("Practice round", "Review queue")
    clicks += 2 + work_the_queue(second, "decide-fund-second")
    second.sees("No flag is waiting for a decision")
    print(f"The round took {clicks} clicks.")
    assert clicks <= MOST_CLICKS


def test_a_department_reads_an_earlier_round_and_its_adjustments(signed_in_as):
    staff = signed_in_as("SPPA staff")
    staff.open_round(re.compile("Earlier practice round, Scotland"))
    staff.sees("Edition 1")
    reviewer = signed_in_as("GAD reviewer")
    for path, name in {
        "changes/": "round-changes",
        "adjustments/": "adjustments",
        "funds/aldermarsh-pension-fund/rounds/": "fund-rounds",
    }.items():
        reviewer.visit(f"/rounds/practice/{path}")
        reviewer.looks(name)
        assert "Page not found" not in reviewer.page.content()
