import pytest

pytestmark = pytest.mark.browser


def test_an_actuary_sends_members_and_a_reviewer_values_and_adopts_them(signed_in_as, tmp_path):
    actuary = signed_in_as("Fund actuary")
    actuary.open_round("Practice round", "Aldermarsh Pension Fund", "Return", "Members")
    actuary.fill({"Membership file": actuary.download("download fictional members", tmp_path)})
    actuary.press("Upload and check")
    actuary.sees("Against the signed return")
    actuary.looks("members")
    actuary.follow("aldermarsh-pension-fund-fictional-members.csv")
    actuary.looks("membership")

    reviewer = signed_in_as("GAD reviewer")
    reviewer.open_round("Practice round", "See each fund's progress", "Aldermarsh Pension Fund")
    reviewer.follow("Return", "Members")
    reviewer.press("Value the members")
    reviewer.press("Add sensitivities and climate scenarios")
    reviewer.sees("Climate: orderly transition")
    reviewer.looks("valuation")
    reviewer.press("Adopt as the fund's reference figures")
    reviewer.follow("Flags", "Required return")
    reviewer.waits_for("of the fund's members")
    reviewer.follow("Calculators", "Value a scheme's members")
    reviewer.looks("scheme-members")
