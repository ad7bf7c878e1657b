from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema

from accounts import tokens
from accounts.models import Token
from funds import rounds
from tests.figures import CASES, full_return, long_file
from tests.world import OWN, RIVAL, THIN, body


class Script:
    def __init__(self, world, user):
        self.client = world.api(user)

    def get(self, route, **query):
        return self.client.get(f"/api/v1/{route}", query)

    def post(self, route, **data):
        return self.client.post(f"/api/v1/{route}", data, content_type="application/json")

    def outcome(self, data):
        return self.get(f"uploads/{self.send(data).json()['id']}/").json()

    def send(self, data, route="rounds/trial/uploads/", **more):
        return self.client.post(f"/api/v1/{route}", {"file": SimpleUploadedFile("f", data), **more})


@pytest.fixture
def scripts(world):
    return [Script(world, name) for name in ("actuary", "reviewer", "reviewer2", "mhclg")]


def upload_and_sign(actuary):
    assert [round["slug"] for round in actuary.get("rounds/").json()["results"]] == ["trial"]
    sent = actuary.send(long_file({OWN: full_return(assets=THIN)}))
    upload = actuary.get(f"uploads/{sent.json()['id']}/").json()
    assert sent.status_code == 202
    assert upload["state"] == "checked"
    version = f"submissions/{upload['submissions'][0]['id']}/"
    assert actuary.get(version).json()["values"]["sab.assets"]["current"] == THIN
    assert (
        actuary.post(f"{version}sign/", qualification="FIA", declaration=False).status_code == 400
    )
    reasons = ["Checked."] * len(upload["findings"])
    signed = actuary.post(
        f"{version}sign/", qualification="FIA", declaration=True, explanations=reasons
    )
    assert signed.json()["state"] == "signed"


def propose_and_approve(scripts):
    actuary, reviewer, *_ = scripts
    (row,) = reviewer.get("rounds/trial/flags/", measure="deficit_period").json()["results"]
    flag = f"flags/{row['id']}/"
    assert row["fund"] == OWN
    assert row["flag"] == "amber"
    assert row["state"] == "open"
    assert reviewer.post(f"{flag}approve/").status_code == 409
    assert reviewer.post(f"{flag}propose/", flag="white").json() == {
        "reason": ["Give the reason for this flag."]
    }
    assert (
        reviewer.post(f"{flag}propose/", flag="white", reason="Small.").json()["state"]
        == "proposed"
    )
    assert actuary.get(flag).json()["proposal"] is None
    assert [script.post(f"{flag}approve/").status_code for script in scripts] == [
        403,
        409,
        200,
        404,
    ]
    seen = actuary.get(flag).json()
    assert seen["initial_flag"] == "amber"
    assert seen["flag"] == "white"
    assert seen["state"] == "approved"
    assert any("contributions rise" in move["words"] for move in seen["headroom"])


def test_from_upload_to_report(scripts):
    actuary, reviewer, second, staff = scripts
    upload_and_sign(actuary)
    assert reviewer.post("rounds/trial/state/", action="close").json()["state"] == "review"
    propose_and_approve(scripts)
    assert staff.get("rounds/trial/report.csv").status_code == 404
    reviewer.post("rounds/trial/commentary/", summary="Sound.", seen=0)
    second.post("rounds/trial/state/", action="release")
    assert b"Small." in body(staff.get("rounds/trial/report.csv"))
    assert b"Sound." in body(staff.get("rounds/trial/report.json"))


def test_a_faulty_file_gives_its_findings_and_cannot_be_signed(scripts):
    actuary = scripts[0]
    upload = actuary.outcome((CASES / "intake" / "plain-fractions.csv").read_bytes())
    assert any(
        finding["severity"] == "error" and finding["cell"] and finding["fund"] == OWN
        for finding in upload["findings"]
    )
    route = f"submissions/{upload['submissions'][0]['id']}/sign/"
    assert actuary.post(route, qualification="FIA", declaration=True).status_code == 409
    assert actuary.outcome(b"")["state"] == "refused"
    refusal = {"fund": ["That is not one of your firm's funds in this round."]}
    for name in (RIVAL, "No such fund"):
        assert actuary.send(b"a,b", fund=name).json() == refusal


def test_lists_are_paged(world, scripts):
    world.file(world.own)
    page = scripts[1].get("rounds/trial/flags/", page_size=6).json()
    last = scripts[1].client.get(page["next"]).json()
    assert len(page["results"]) == 6
    assert len(last["results"]) == 5
    assert last["next"] is None


def test_what_if_queries_documents_and_sending_back(world, scripts):
    actuary, reviewer, *_ = scripts
    version = world.file(world.own, assets=THIN)
    fund = f"rounds/trial/funds/{world.own.fund.slug}/"
    shifts = actuary.post(f"submissions/{version.pk}/what-if/", contributions=10).json()
    outcomes = [*shifts["before"], *shifts["after"]]
    flags = [outcome["flag"] for outcome in outcomes if outcome["measure"] == "deficit_period"]
    assert flags == ["amber", "green"]
    query = reviewer.post(f"{fund}queries/", text="Why?").json()["id"]
    thread = actuary.post(f"queries/{query}/reply/", text="So.").json()
    assert [message["text"] for message in thread["messages"]] == ["Why?", "So."]
    document = actuary.send(b"%PDF", f"{fund}documents/", kind="valuation_report").json()
    assert body(reviewer.get(f"documents/{document['id']}/")) == b"%PDF"
    assert (
        reviewer.post(f"submissions/{version.pk}/send-back/", reason="No.").json()["state"]
        == "sent_back"
    )


def test_moving_a_fund_moves_the_access(world):
    route = f"submissions/{world.file(world.own).pk}/"
    before, after = Script(world, "actuary"), Script(world, "actuary2")
    assert before.get(route).status_code == 200
    assert after.get(route).status_code == 404
    rounds.assign_firm(world.reviewer, world.round, [world.own.pk], world.actuary2.organisation)
    assert before.get(route).status_code == 404
    assert after.get(route).status_code == 200


@pytest.mark.parametrize("end", ["expiry", "revocation", "deactivation"])
def test_a_token_is_hashed_and_ends(world, end):
    secret = tokens.issue(None, world.actuary, "script", 30)
    client = Client(headers={"Authorization": f"Token {secret}"})
    assert secret not in str(Token.objects.values())
    assert client.get("/api/v1/rounds/").status_code == 200
    if end == "expiry":
        Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    elif end == "revocation":
        world.client("actuary").post(f"/accounts/tokens/{Token.objects.get().pk}/revoke/")
    else:
        world.actuary.is_active = False
        world.actuary.save()
    assert client.get("/api/v1/rounds/").status_code == 401


def test_the_schema_is_valid():
    validate_schema(SchemaGenerator().get_schema(None, public=True))
    assert not GENERATOR_STATS
