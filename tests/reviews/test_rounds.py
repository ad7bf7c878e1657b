import io
from datetime import date

import openpyxl
import pytest
from django.urls import reverse

from accounts.access import NotNow
from core.models import Email
from funds import rounds
from funds.models import Entry, Round, Scheme
from metrics.models import Result
from tests.figures import full_return, long_file
from tests.world import OWN, RIVAL, SECOND, THIN, body, text


def open_2025(world, start="trial"):
    form = {
        "start": start,
        "name": "Valuations 2025",
        "valuation_date": "2025-03-31",
        "deadline": "2026-04-30",
    }
    world.client("reviewer").post("/rounds/new/", form)
    world.round = Round.objects.get(slug="valuations-2025")
    return world.round


def test_the_2025_round_is_a_copy_without_gads_figures_for_the_old_date(world):
    Entry.objects.update(best_estimate_liabilities=4000)
    round = open_2025(world)
    entry = round.entries.get(fund__name=OWN)
    assert round.rules.year == 2025
    assert round.deadline == date(2026, 4, 30)
    assert round.fictional is True
    assert round.entries.count() == 3
    assert entry.firm == world.own.firm
    assert entry.spending_power == 725.8
    assert entry.best_estimate_liabilities is None
    upload = world.send(b"Item,2022 Valuation,2019 Valuation\nlocal.assets,1,2", chosen=entry)
    assert upload.findings[0].code == "wrong-year"
    assert world.file(entry).number == 1
    assert world.result(entry, "deficit_period").flag == "green"


def test_a_first_round_starts_from_the_schemes_real_funds(world):
    round = open_2025(world, "scheme:scotland")
    assert round.entries.count() == 13
    assert round.fictional is False
    assert "employer_default" not in round.rules.measures


def test_the_last_rounds_return_fills_the_template_and_checks_the_previous_figures(world):
    world.file(world.own)
    entry = open_2025(world).entries.get(fund__name=OWN)
    template = body(world.client("actuary").get(entry.url("fund-template")))
    sheet = openpyxl.load_workbook(io.BytesIO(template))["Dashboard"]
    assert ("Market value of assets", None, 4253.8) in [
        row[:3] for row in sheet.iter_rows(values_only=True)
    ]
    version = world.send(long_file({OWN: full_return()})).submissions.get()
    assert "differs-from-last-round" in [warning.code for warning in version.warnings]


def rules_form(client, address, **changes):
    return (
        client.get(address).context["form"].initial | {"reason": "Later data.", "seen": 1} | changes
    )


def test_a_rule_change_is_checked_shown_first_and_versioned(world):
    world.file(world.own, assets=THIN)
    client = world.client("reviewer")
    address = "/rounds/trial/rules/edit/"
    assert "Discount rate must be a number from 0.25" in text(
        client.post(
            address, rules_form(client, address, **{"best_estimate.discount_rate": "0.048"})
        )
    )
    form = rules_form(client, address, **{"deficit_period.amber_from": "30"})
    preview = client.post(address, form | {"confirm": "unseen"}).context
    assert [
        (shift.fund, shift.measure, shift.before.flag, shift.after.flag)
        for shift in preview["moves"]
    ] == [(OWN, "deficit_period", "amber", "green")]
    assert world.round.rule_books.count() == 1
    client.post(address, form | {"confirm": preview["shown"]})
    rules = world.round.rule_books.get(number=2).rules
    assert rules.sources["deficit_period.amber_from"] == "set by a reviewer for this round"
    assert world.result(world.own, "deficit_period").flag == "green"
    with pytest.raises(NotNow, match="has changed since"):
        rounds.change_rules(world.reviewer2, world.round, rules, "Stale.", 1)
    with pytest.raises(NotNow, match="valuation year"):
        rounds.change_rules(
            world.reviewer2, world.round, rules.changed({"valuation.date": "2025-03-31"}), "Why.", 2
        )


def test_a_what_if_saves_nothing_and_shows_an_actuary_no_other_fund_or_rank(world):
    world.file(world.own)
    world.file(world.rival)
    before = list(Result.objects.values())
    client = world.client("reviewer")
    address = "/rounds/trial/what-if/"
    moves = client.post(
        address, rules_form(client, address, **{"best_estimate.discount_rate": "3.5"})
    ).context["moves"]
    assert {shift.fund for shift in moves} == {OWN, RIVAL}
    page = world.client("actuary").post(world.own.url("what-if"), {"assets": THIN})
    assert [
        shift.after.flag for shift in page.context["shifts"] if shift.measure == "deficit_period"
    ] == ["amber"]
    assert not any(shift.after.rank for shift in page.context["shifts"])
    assert RIVAL not in text(page)
    assert list(Result.objects.values()) == before
    assert world.round.rule_books.count() == 1


def test_reference_data_typed_in_is_read_by_the_files_rules(world):
    world.file(world.own)
    client = world.client("reviewer")
    address = world.own.url("fund-reference")
    held = {
        name: value for name, value in client.get(address).context["form"].initial.items() if value
    }
    form = held | {"firm": world.own.firm_id, "source": "GAD's valuation", "seen": world.own.stamp}
    assert "looks like a fraction" in text(client.post(address, form | {"expected_return": "0.05"}))
    client.post(address, form | {"best_estimate_liabilities": "£4.3bn"})
    assert world.result(world.own, "deficit_period").assessment.liabilities == 4300
    assert client.post(address, form).status_code == 409


def test_a_fund_can_leave_a_round_only_until_it_has_a_return(world):
    world.upload(world.own)
    with pytest.raises(NotNow, match="stays in the round"):
        rounds.change_settings(
            world.reviewer,
            world.round,
            "Trial",
            None,
            [world.second.fund],
            rounds.settings_stamp(world.round),
        )
    rounds.change_settings(
        world.reviewer,
        world.round,
        "Trial",
        None,
        [world.own.fund],
        rounds.settings_stamp(world.round),
    )
    assert [str(entry) for entry in world.round.entries.all()] == [OWN]


def test_the_tracker_shows_each_funds_stage_by_firm(world):
    world.file(world.own)
    world.upload(world.rival)
    firms = world.client("reviewer").get("/rounds/trial/").context["firms"]
    stages = {}
    for firm in firms:
        stages[firm.name] = [(progress.fund.name, progress.stage) for progress in firm.funds]
    assert stages == {
        "Ashgrove Actuaries": [(OWN, "Signed"), (SECOND, "Not started")],
        "Birchwood Consulting": [(RIVAL, "Ready to sign")],
    }


def test_a_first_round_knows_which_real_funds_are_closed(world):
    scheme = Scheme.objects.get(slug="scotland")
    round = rounds.open_round(world.reviewer, scheme, "Scotland 2023", date(2023, 3, 31), None)
    assert dict(round.entries.filter(open=False).values_list("fund__name", "guarantee")) == {
        "Aberdeen City Council Transport Fund": False,
        "Scottish Homes Pension Fund": True,
    }


def test_market_figures_copied_to_another_date_say_so_until_they_are_confirmed(world):
    round = open_2025(world)
    reviewer = world.client("reviewer")
    carried = {key: source for key, source in round.rules.sources.items() if "carried" in source}
    assert carried["best_estimate.discount_rate"] == "carried over from 2022 (EW Table G1)"
    assert "from an earlier valuation" in text(reviewer.get(round.get_absolute_url()))
    confirmed = round.rules.changed({}, dict.fromkeys(carried, "GAD, 2025"))
    rounds.change_rules(world.reviewer, round, confirmed, "Confirmed.", 1)
    assert "from an earlier valuation" not in text(reviewer.get(round.get_absolute_url()))


def test_a_stale_settings_page_undoes_nothing(world):
    client = world.client("reviewer")
    address = reverse("round-settings", args=["trial"])
    opened = client.get(address).context
    form = {"name": "Trial", "funds": opened["form"].initial["funds"], "seen": opened["seen"]}
    assert "before the valuation date" in text(
        client.post(address, form | {"deadline": "2001-06-30"})
    )
    client.post(address, form | {"deadline": "2023-06-30"})
    assert client.post(address, form).status_code == 409
    assert Round.objects.get(slug="trial").deadline == date(2023, 6, 30)


def test_after_publication_a_fund_can_change_firm_and_nothing_else(world):
    world.file(world.own)
    world.publish()
    with pytest.raises(NotNow, match="published"):
        rounds.change_reference(world.reviewer, world.own, {"open": False}, "x", world.own.stamp)
    rounds.change_reference(
        world.reviewer, world.own, {"firm": "Birchwood Consulting"}, "x", world.own.stamp
    )
    assert Entry.objects.get(pk=world.own.pk).firm == world.actuary2.organisation
    assert {email.to for email in Email.objects.filter(subject__contains="have changed")} == {
        world.actuary,
        world.actuary2,
    }
