"""The shipped rule book for 2025, and its two surplus measures."""

import json
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from accounts.access import NotNow
from config.demo.loading import add_published_round
from funds import rounds
from funds.models import Round
from funds.rulebook import load_rules
from reviews import fund_decisions
from tests.reports import files
from tests.well_funded import well_funded_file
from tests.world import OWN, text

RULES = load_rules("ew-2025")
CAVEAT = "that no reviewer has confirmed"


@pytest.fixture
def live(world):
    world.round.rule_books.create(number=2, data=RULES.to_data(), reason="For 2025.")
    world.round = Round.objects.get(pk=world.round.pk)
    return world


def test_every_assumption_of_the_basis_is_2022s_and_is_unconfirmed():
    earlier = load_rules("ew-2022")
    basis = [key for key in RULES.stated if key.startswith(("best_estimate.", "sab.", "returns."))]
    assert all(RULES.values[key] == earlier.values[key] for key in basis)
    assert set(RULES.unconfirmed) >= {key for key in basis if RULES.values[key] != "off"}


def test_a_real_round_for_2025_opens_on_the_shipped_rule_book(world):
    round = rounds.open_round(
        world.reviewer, add_published_round(), "2025", date(2025, 3, 31), None
    )
    assert round.rules.sources == RULES.sources
    assert {"surplus_retention", "large_surplus"} <= set(round.rules.measures)


def test_results_say_that_the_basis_is_unconfirmed_until_it_is(live):
    live.file(live.own)
    client = live.client("reviewer")
    assert CAVEAT in text(client.get(live.own.get_absolute_url()))
    assert all(
        CAVEAT in page for page in files.pdf_pages(files.fetch(client, "/rounds/trial/report.pdf"))
    )
    assert CAVEAT in files.fetch(client, "/rounds/trial/report.csv").decode()
    confirmed = RULES.changed({}, dict.fromkeys(RULES.unconfirmed, "confirmed"))
    rounds.change_rules(live.reviewer, live.round, confirmed, "Checked.", 2)
    assert CAVEAT not in text(client.get(live.own.get_absolute_url()))


def test_a_fund_over_200_percent_with_a_nil_rate_gets_no_finding_about_its_figures(live):
    version = live.send(well_funded_file(OWN)).submissions.get()
    assert [each.message for each in version.findings if each.code != "missing"] == []


def test_using_surplus_too_quickly_is_flagged_and_needs_a_decision(live):
    live.file(live.own, assets=4500, rate=5)
    verdict = live.verdict(live.own, "surplus_retention")
    assert (verdict.flag, verdict.needs_proposal) == ("amber", True)


@pytest.mark.parametrize("flag", ["none", "amber"])
def test_a_large_surplus_is_queued_with_no_flag_and_decided_by_two_reviewers(live, flag):
    live.file(live.own, assets=6500)
    live.file(live.second)
    live.file(live.rival, assets=4300)
    listed, other = (live.verdict(entry, "large_surplus") for entry in (live.own, live.second))
    assert (listed.flag, listed.undecided) == ("none", True)
    assert (other.flag, other.undecided) == ("not_applicable", False)
    client = live.client("reviewer")
    assert "listed for review" in text(client.get("/rounds/trial/queue/"))
    live.move("close", "release")
    page = client.get(live.own.url("decide-fund"))
    assert "How its contributions have moved" in text(page)

    form = {f"flag-{each.measure}": each.flag for each in page.context["flags"].to_decide}
    form |= {"flag-large_surplus": flag, "reason": "As calculated.", "action": "propose"}
    form["seen"] = fund_decisions.stamp(live.own)
    assert "Give your analysis" in text(client.post(live.own.url("decide-fund"), form))
    form |= {"reason-analysis": "Rates have barely fallen.", "reason-rationale": "Stability."}
    assert client.post(live.own.url("decide-fund"), form).status_code == 302
    with pytest.raises(NotNow):
        live.move("publish")
    proposed = [each.measure for each in page.context["flags"].to_decide if not each.is_plain_green]
    fund_decisions.answer(live.reviewer2, live.own, "approve", proposed)
    live.decide_all()
    live.move("publish")

    staff = live.client("mhclg")
    assert "Listed for review" in text(staff.get("/rounds/trial/cost-efficiency/"))
    funds = json.loads(files.fetch(staff, "/rounds/trial/report.json"))["funds"]
    assert funds[0]["measures"]["large_surplus"]["flag"] == flag
    words = files.all_text("pdf", files.fetch(staff, "/rounds/trial/report.pdf"))
    assert "It is listed for Aldermarsh." in words
    assert "Analysis: Rates have barely fallen. The fund's rationale: Stability." in words


def test_moving_the_screens_cut_off_needs_a_second_reviewer(live):
    rules = RULES.changed({"surplus_screen.best_funded": 0})
    rounds.change_rules(live.reviewer, live.round, rules, "Fewer.", 2)
    assert live.round.adjustments.waiting().count() == 1


def test_the_command_line_says_that_the_basis_is_unconfirmed(tmp_path):
    (tmp_path / "return.csv").write_bytes(well_funded_file("Hampshire Pension Fund"))
    (tmp_path / "reference.csv").write_text("fund,open,guarantee\nHampshire,yes,no\n")
    command = [Path(sys.executable).with_name("section13"), "assess", "return.csv"]
    command += ["--rules", "ew-2025", "--reference", "reference.csv"]
    for extra in ([], ["--json"]):
        ran = subprocess.run([*command, *extra], cwd=tmp_path, capture_output=True, text=True)
        assert (ran.returncode, CAVEAT in ran.stdout) == (0, True)
