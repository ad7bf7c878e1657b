import re

import pytest

from accounts.models import AuditEvent
from core import mail
from reviews import queries
from reviews.decisions import decide
from reviews.models import Query
from tests.world import THIN, text


def test_a_query_passes_between_the_two_sides_until_gad_closes_it(world):
    reviewer = world.client("reviewer")
    actuary = world.client("actuary")
    address = world.own.url("queries")
    reviewer.post(address, {"measure": "asset_shock", "text": "Is the mix right?"})
    query = Query.objects.get()
    assert "s query about Aldermarsh" in text(actuary.get("/"))
    for _ in range(2):
        actuary.post(address, {"query": query.pk, "text": "Yes."})
    assert "Reply to 1 query" in text(reviewer.get("/"))
    closing = {"query": query.pk, "close": ""}
    assert actuary.post(address, closing).status_code == 409
    assert reviewer.post(address, closing).status_code == 302
    assert [message.text for message in Query.objects.get(closed=True).messages.all()] == [
        "Is the mix right?",
        "Yes.",
    ]


def test_email_goes_to_whoever_must_act_and_holds_no_figure_or_reason(world, mailoutbox):
    def sent_to():
        mailoutbox.clear()
        mail.send_waiting()
        for message in mailoutbox:
            without_links = message.subject + re.sub(r"http\S+", "", message.body)
            assert not re.search(r"\d", without_links)
        return sorted(address.split("@")[0] for message in mailoutbox for address in message.to)

    version = world.file(world.own, assets=THIN)
    world.file(world.second)
    assert sent_to() == ["reviewer", "reviewer2"]
    result = world.result(world.own, "deficit_period")
    decide(world.reviewer, result, "propose", flag="white", reason="It is 15.9 years.")
    assert sent_to() == ["reviewer2"]
    decide(world.reviewer2, result, "reject", reason="Over 10.")
    assert sent_to() == ["reviewer"]
    queries.send_back(world.reviewer, version, "£3,700m looks low.")
    queries.ask(world.reviewer, world.own, "", "Is 24.1% right?")
    assert sent_to() == ["actuary", "actuary"]
    assert sent_to() == []


@pytest.mark.parametrize(("who", "sees_review"), [("reviewer", True), ("actuary", False)])
def test_the_audit_trail_has_each_step_and_a_firm_sees_only_its_own_part(world, who, sees_review):
    world.file(world.own, assets=THIN)
    world.file(world.rival)
    world.settle(world.result(world.own, "deficit_period"), "white", "=SUM(A1)")
    actions = (
        AuditEvent.objects.filter(entry_id=world.own.pk)
        .order_by("pk")
        .values_list("action", flat=True)
    )
    assert list(actions) == ["version-made", "signed", "flag-propose", "flag-approve"]
    trail = text(world.client(who).get(world.own.url("fund-audit"), {"format": "csv"}))
    assert "Fund actuary (Ashgrove Actuaries),Aldermarsh Pension Fund,signed" in trail
    assert ("Approved white for Deficit period: =SUM(A1)" in trail) == sees_review
    assert "Birch" not in trail
