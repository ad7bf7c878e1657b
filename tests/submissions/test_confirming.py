"""Confirming matches, typing figures in place, and the wording that a firm has confirmed."""

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.access import NotNow
from config.demo.sample_report import write_sample_report
from measures.outcome import Flag
from metrics.provisional import AWAITS_A_FIX, flags_of
from submissions.amendments import Amendment
from submissions.models import Upload, Wording
from submissions.proposals import as_proposed
from submissions.services import amending, signing, wordings
from submissions.spec import CURRENT, SECTION_OF
from tests.figures import CASES, EW, cases, full_return, long_file
from tests.world import OWN, RIVAL, SECOND, text

INCREASES = "local.pension_increases"
OUR_WORDS = "Assumed pension increase (CPI)"
DASHBOARD = {
    key: pair for key, pair in full_return().items() if SECTION_OF[key].part == "dashboard"
}


def reworded(fund=OWN):
    dashboard = (CASES / "intake" / "dashboard.csv").read_text(encoding="utf-8-sig")
    dashboard = dashboard.replace("Assumed pension increases (CPI)", OUR_WORDS)
    return dashboard.replace(OWN, fund).encode()


def send(world, fund=OWN, user=None):
    return world.send(reworded(fund), user=user).submissions.get()


def confirm(world, version):
    return amending.amend(world.actuary, version, Amendment(as_proposed(version.fund_return)))


def test_a_proposal_is_not_in_the_return_until_it_is_confirmed(world):
    first = send(world)
    assert first.fund_return.get(INCREASES) is None

    second = confirm(world, first)
    figure = second.fund_return.get(INCREASES)
    assert figure.value == 2.4
    assert figure.origin == "confirmed"
    assert figure.by == "Fund actuary"
    assert second.number == 2
    first.refresh_from_db()
    assert first.fund_return.get(INCREASES) is None


def test_confirming_twice_makes_one_version(world):
    version = send(world)
    assert confirm(world, version) == confirm(world, version)


def test_an_old_version_cannot_be_changed(world):
    old = send(world)
    confirm(world, old)
    with pytest.raises(NotNow, match="replaced by version 2"):
        amending.amend(world.actuary, old, Amendment(typed={(INCREASES, CURRENT): "2.5"}))


def test_typing_on_a_signed_version_leaves_it_in_force(world):
    signed = world.file(world.own)
    typed = amending.amend(world.actuary, signed, Amendment(typed={(INCREASES, CURRENT): "2.5"}))
    assert typed.signed_at is None
    assert list(world.own.submissions.in_force()) == [signed]


def test_another_firm_cannot_confirm(world):
    version = send(world)
    with pytest.raises(PermissionDenied):
        amending.amend(world.actuary2, version, Amendment(as_proposed(version.fund_return)))


def test_a_firms_next_fund_needs_no_confirming(world):
    confirm(world, send(world))
    figure = send(world, SECOND).fund_return.get(INCREASES)
    assert figure.value == 2.4
    assert figure.origin == "remembered"


def test_one_firms_wording_is_not_used_for_or_shown_to_another(world):
    confirm(world, send(world))
    assert send(world, RIVAL, world.actuary2).fund_return.is_proposed(INCREASES)
    assert OUR_WORDS in text(world.client("actuary").get("/wording/"))
    assert OUR_WORDS not in text(world.client("actuary2").get("/wording/"))
    assert wordings.forget(world.actuary2, Wording.objects.values_list("pk", flat=True)) == 0


def test_forgotten_wording_is_proposed_again(world):
    confirm(world, send(world))
    assert wordings.forget(world.actuary) == 1
    assert send(world, SECOND).fund_return.is_proposed(INCREASES)


def test_confirming_one_fund_offers_the_same_for_the_files_sent_with_it(world):
    client = world.client("actuary")
    files = [SimpleUploadedFile(f"{fund}.csv", reworded(fund)) for fund in (OWN, SECOND)]
    page = client.post("/rounds/trial/upload/", {"file": files}, follow=True)
    assert "Of those, 2 have matches to confirm." in text(page)

    address = world.own.submissions.get().get_absolute_url()
    page = client.post(address, {"action": "confirm"}, follow=True)
    assert "One other return in this upload" in text(page)
    assert world.second.submissions.count() == 1

    client.post(f"/submissions/{world.own.submissions.first().pk}/confirm-others/")
    assert world.second.submissions.first().fund_return.get(INCREASES).by == "Fund actuary"


def test_a_row_can_be_given_to_another_item(world):
    version = send(world)
    (row,) = version.fund_return.open_rows
    choice = {"item": "assets.expected_return", "period": CURRENT}
    world.client("actuary").post(f"/submissions/{version.pk}/rows/{row.id}/", choice)
    latest = world.own.submissions.first().fund_return
    assert latest.number("assets.expected_return") == 2.4
    assert latest.get(INCREASES) is None


def test_a_figure_typed_in_place_that_cannot_be_read_makes_no_version(world):
    version = world.send(long_file({OWN: DASHBOARD})).submissions.get()
    typed = {"sab.future_service_cost-current": "<b>lots</b>", "action": "save"}
    page = text(world.client("actuary").post(version.get_absolute_url(), typed))
    assert "&lt;b&gt;lots" in page
    assert world.own.submissions.count() == 1


def test_three_answers_give_a_dashboard_every_flag_that_it_lacked(world):
    version = world.send(long_file({OWN: DASHBOARD})).submissions.get()
    assert flags_of(version).outcomes["asset_shock"].flag is Flag.NOT_ASSESSED
    answers = {
        "sab.future_service_cost-current": "26.5",
        "sab.future_service_cost_includes_members-current": "yes",
        "assets.return_seeking_share-current": "75",
    }
    world.client("actuary").post(version.get_absolute_url(), answers)
    outcomes = flags_of(world.own.submissions.first()).outcomes
    assert [measure for measure in outcomes if outcomes[measure].missing] == []


def test_the_asset_mix_is_used_before_the_return_seeking_share(world):
    alone = flags_of(world.upload(world.own)).outcomes["asset_shock"]
    both = long_file({SECOND: full_return() | {"assets.return_seeking_share": (10, "")}})
    with_share = flags_of(world.send(both).submissions.get()).outcomes["asset_shock"]
    assert with_share.value == alone.value


def test_an_error_hides_only_the_flags_that_depend_on_it(world):
    faulty = full_return() | {"sab.future_service_cost": ("#REF!", "")}
    outcomes = flags_of(world.send(long_file({OWN: faulty})).submissions.get()).outcomes
    assert outcomes["required_return"].reason == AWAITS_A_FIX
    assert outcomes["asset_shock"].flag is Flag.GREEN


def test_a_clean_dashboard_sent_alone_needs_no_explanation(world):
    version = world.send(long_file({OWN: DASHBOARD})).submissions.get()
    assert version.warnings
    signing.sign(world.actuary, world.round, {version.pk: []}, "The actuary", "FIA")
    assert list(world.own.submissions.in_force()) == [version]


def test_a_pdf_is_filed_as_the_funds_report_and_its_page_is_shown_to_its_firm_alone(world):
    report = write_sample_report(OWN, cases("ew-2022")[0].fund_return, EW, pages=14)
    version = world.send(report, "report.pdf").submissions.get()
    assert version.fund_return.get("local.assets").place.page == 13
    assert world.own.documents.get().name == "report.pdf"

    upload = Upload.objects.get()
    picture = f"/uploads/{upload.pk}/pages/13.png?file=report.pdf"
    assert world.client("actuary").get(picture).content.startswith(b"\x89PNG")
    assert world.client("actuary2").get(picture).status_code == 404
    assert world.client("actuary").get(f"/uploads/{upload.pk}/marked/").status_code == 200


class TestThroughTheApi:
    @pytest.fixture
    def version(self, world):
        return send(world)

    def post(self, world, version, action, body):
        address = f"/api/v1/submissions/{version.pk}/{action}/"
        return world.api("actuary").post(address, body, content_type="application/json")

    def test_a_version_lists_its_proposals(self, world, version):
        answer = world.api("actuary").get(f"/api/v1/submissions/{version.pk}/").json()
        (proposal,) = answer["proposals"]
        assert proposal == {
            "item": INCREASES,
            "period": "current",
            "value": 2.4,
            "label": OUR_WORDS,
            "sheet": None,
            "cell": "C13",
            "page": None,
        }

    @pytest.mark.parametrize("body", [{}, {"items": [INCREASES]}])
    def test_confirming_answers_with_the_new_version(self, world, version, body):
        answer = self.post(world, version, "confirm", body).json()
        assert answer["number"] == 2
        assert answer["proposals"] == []
        assert answer["values"][INCREASES]["current"] == 2.4

    def test_naming_an_item_that_is_not_proposed_is_refused(self, world, version):
        answer = self.post(world, version, "confirm", {"items": ["local.assets"]})
        assert answer.status_code == 400
        assert "Nothing is proposed for local.assets" in text(answer)

    def test_a_misspelt_key_does_not_confirm_everything(self, world, version):
        assert self.post(world, version, "confirm", {"item": [INCREASES]}).status_code == 400

    def test_signing_leaves_out_what_is_not_confirmed(self, world, version):
        signature = {"qualification": "FIA", "declaration": True}
        answer = self.post(world, version, "sign", signature).json()
        assert answer["state"] == "signed"
        assert INCREASES not in answer["values"]

    def test_a_script_may_still_explain_every_warning(self, world, version):
        explanations = ["Checked."] * len(version.warnings)
        signature = {"qualification": "FIA", "declaration": True, "explanations": explanations}
        assert self.post(world, version, "sign", signature).json()["state"] == "signed"
