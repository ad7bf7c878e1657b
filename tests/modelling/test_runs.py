from unittest.mock import Mock

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile

from modelling import runs, tasks
from modelling.projection import projections
from modelling.projection.engine import running
from modelling.projection.engine.plan import Plan
from tests.figures import as_csv
from tests.modelling.test_projection import HEADINGS, scenario_rows
from tests.reports import files
from tests.world import SECOND, THIN, text


@pytest.fixture
def start(world):
    world.file(world.own)
    world.file(world.rival)

    def start(user="reviewer", entry=None, file=None, **choices):
        run = projections.start(
            world.people[user], world.round, entry, {"scenarios": 500} | choices, file
        )
        run.refresh_from_db()
        return run

    return start


def test_a_run_keeps_what_it_needs_to_be_run_again(start):
    run = start(seed=7)
    assert run.inputs["left_out"] == {SECOND: "It has no signed return."}
    assert run.results == running.run(Plan.from_data(run.inputs["plan"]))
    assert run.results != start(seed=8).results


def test_a_firm_projects_and_sees_only_its_own(world, start):
    for entry in (None, world.rival):
        with pytest.raises(PermissionDenied):
            start("actuary", entry)
    own, gads = start("actuary", world.own), start("reviewer", world.own)
    assert "Chance of a deficit" in text(world.client("actuary").get(own.get_absolute_url()))
    assert world.client("actuary").get(gads.get_absolute_url()).status_code == 404


def test_a_run_shows_progress_and_can_be_cancelled(world, start, monkeypatch):
    monkeypatch.setattr(tasks.work_on_run, "delay", lambda _: None)
    run = start(scenarios=400_001, strategies=["none"])
    client = world.client("reviewer")
    assert runs.work_on(run.pk)
    assert "running, with 1 of 3" in text(client.get(run.get_absolute_url()))
    assert "was cancelled" in text(
        client.post(run.get_absolute_url(), {"cancel": "yes"}, follow=True)
    )
    assert runs.work_on(run.pk) is False
    assert run.parts.count() == 0


def test_a_scenario_file_is_checked_like_any_upload(world, start):
    good = start(file=ContentFile(as_csv([HEADINGS, *scenario_rows(3)]), "s.csv"))
    assert good.results["scenarios"] == 3
    faulty = start(file=ContentFile(as_csv([HEADINGS, *scenario_rows()[1:]]), "s.csv"))
    assert "has no row for year 1" in text(world.client("reviewer").get(faulty.get_absolute_url()))
    assert start(file=ContentFile(b"%PDF-1.7", "s.pdf")).state == "failed"


def test_the_chosen_run_goes_in_the_report_which_says_when_it_is_out_of_date(world, start):
    run, client = start(), world.client("reviewer")
    client.post(run.get_absolute_url(), {"report": "yes"})
    world.file(world.own, assets=THIN)
    world.publish()
    words = files.all_text("pdf", files.fetch(world.client("mhclg"), "/rounds/trial/report.pdf"))
    assert f"The mean is {run.results['annualised_return']['mean']:.2f}%" in words
    assert "The figures have changed since it was run" in words
    for address in ("/rounds/trial/report.xlsx", f"/runs/{run.pk}/results.xlsx"):
        row = files.sheets(files.fetch(client, address))["Projection, funding level"][21]
        assert row[4] == pytest.approx(
            run.results["strategies"]["none"]["funding_level"][20]["p50"]
        )


def test_a_fault_of_ours_ends_the_run(start, monkeypatch):
    monkeypatch.setattr(projections, "do_part", Mock(side_effect=KeyError))
    assert start().state == "failed"
