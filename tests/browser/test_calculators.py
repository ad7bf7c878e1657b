import re

import pytest

pytestmark = pytest.mark.browser


def test_sppa_staff_use_each_calculator(signed_in_as, tmp_path):
    staff = signed_in_as("SPPA staff")
    staff.follow("Calculators")
    staff.looks("calculators")
    staff.follow("Work out a file of cases")
    staff.looks("avc-cases")
    staff.follow("Calculators", "Additional pension from AVCs")
    staff.fill(
        {"Date of birth": "18/05/1956", "Date of election": "30 June 2020", "AVC fund": "20,000"}
    )
    staff.press("Calculate")
    staff.sees("£1,088.00 a year")
    staff.looks("avc")
    staff.follow("Calculators", "Funding guarantee")
    staff.fill(
        {"Valuation year": "2008", "Assets": "90", "Liabilities": "128", "Bond yield": "4.7"}
    )
    staff.press("Calculate")
    staff.looks("guarantee")
    staff.follow("Calculators", re.compile("Firefighters"))
    staff.looks("unfunded")
    staff.follow("Change a copy")
    staff.fill({"Economic past service cost": "-7"})
    staff.looks("unfunded-form")
    staff.press("Save and calculate")
    staff.sees("The floor of the cost control corridor is breached")
    assert staff.download("Download as PDF", tmp_path).read_bytes().startswith(b"%PDF")


def test_a_reviewer_sees_the_guarantee_on_the_funds_page(signed_in_as):
    reviewer = signed_in_as("GAD reviewer")
    reviewer.open_round("Practice round, Scotland", "Solvency", "Scottish Homes Pension Fund")
    reviewer.looks("fund-guaranteed")
    reviewer.follow("The guarantee's workings")
    reviewer.looks("fund-guarantee")
    reviewer.follow("Calculators", "Load later factors")
    reviewer.looks("avc-factors")
