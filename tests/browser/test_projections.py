import pytest

pytestmark = pytest.mark.browser


def test_a_reviewer_projects_the_scheme_and_an_actuary_a_fund(signed_in_as, tmp_path):
    reviewer = signed_in_as("GAD reviewer")
    reviewer.open_round(
        "Practice round", "Report", "Totals and charts", "Project the scheme for 20 years"
    )
    reviewer.fill({"Number of scenarios": "3000000"})
    reviewer.press("Run the projection")
    reviewer.sees("give a number from 1 to 2,000,000")
    reviewer.looks("projection-form")
    reviewer.fill({"Number of scenarios": "10000"})
    reviewer.press("Run the projection")
    reviewer.sees("The mean is 6.")
    reviewer.sees("The two calibrations compared")
    reviewer.press("Put it in the report")
    reviewer.looks("projection")
    assert (
        reviewer.download("CSV", tmp_path).read_text("utf-8-sig").startswith("Table,Strategy,Year")
    )

    actuary = signed_in_as("Fund actuary")
    actuary.open_round("Practice round", "Aldermarsh Pension Fund", "What if", "Projections")
    actuary.follow("Use this calibration")
    actuary.press("Run the projection")
    actuary.sees("returns”, dated 31 March 2022. Its")
    actuary.sees("Aldermarsh Pension Fund is projected for 20 years")
