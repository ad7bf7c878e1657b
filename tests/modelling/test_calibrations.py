"""The named and dated economic assumptions of a projection."""

import html

import pytest

from modelling.models import Run
from modelling.parameters import BadParameter, from_toml
from modelling.projection import projections
from modelling.projection.engine import running
from modelling.projection.engine.calibrations import calibration_of, calibrations_for
from modelling.projection.engine.economy import Economy
from tests.figures import EW, SCOTLAND
from tests.modelling.test_forms import PROJECTIONS, as_a_browser_posts
from tests.modelling.test_projection import AS_ASSUMED, plan, projected
from tests.world import THIN, text

ASKED = "What did the assets earn in the year to 31 March 2023?"
SIMULATED = "The return for the year to 31 March 2023 was not given"


def page_of(world, run):
    return html.unescape(text(world.client("reviewer").get(run.get_absolute_url())))


def test_only_ew_2022_has_gads_and_it_is_the_default_there():
    assert [(each.key, each.date) for each in calibrations_for(EW)] == [
        ("gad-2023", "2023-03-31"),
        ("rule-book", "2022-03-31"),
    ]
    for rules in (SCOTLAND, EW.changed({"valuation.date": "2025-03-31"})):
        assert calibration_of(rules).key == "rule-book"
        with pytest.raises(
            BadParameter, match="no calibration called “gad-2023”: choose rule-book"
        ):
            calibration_of(rules, "gad-2023")


def test_the_rule_books_calibration_has_its_returns_and_yield():
    rules = EW.changed({"returns.return_seeking": 6.1, "returns.risk_free": 4.9})
    values = Economy.read(calibration_of(rules, "rule-book").economy).values
    names = ("return_seeking.median", "defensive.median", "gilt_yield.start")
    assert [values[name] for name in names] == [6.1, 2.4, 4.9]


def test_what_is_shown_beside_a_run_is_what_the_other_calibration_gives():
    gads, own = (running.run(plan(scenarios=500, calibration=key)) for key in ("", "rule-book"))
    for shown, other in ((gads, own), (own, gads)):
        for series, years in other["strategies"]["none"].items():
            assert shown["beside"][series] | {"year": 2042} == years[-1]
    assert gads["beside"]["funding_level"]["chance"] > own["beside"]["funding_level"]["chance"]
    assert running.run(plan(scenarios=5, economy=AS_ASSUMED))["beside"] is None


def test_the_command_takes_a_calibration(capsys):
    _, data = projected(capsys, "--scenarios", 2000, "--calibration", "rule-book")
    assert data["calibration"]["date"] == "2022-03-31"
    assert data["annualised_return"]["mean"] < 5.6 < data["beside"]["mean_return"]


def test_the_first_years_return_is_asked_for_where_the_dates_differ(world):
    world.file(world.own)
    assert ASKED in text(world.client("reviewer").get(PROJECTIONS))
    unknown, known = (
        page_of(
            world, projections.start(world.reviewer, world.round, None, {"scenarios": 9} | more)
        )
        for more in ({}, {"first_year_return": -2})
    )
    assert SIMULATED in unknown
    assert SIMULATED not in known
    assert "The two calibrations differ because" in known
    assert "The two calibrations compared" in known


def test_the_form_opens_with_the_chosen_calibrations_figures(world):
    world.file(world.own)
    client = world.client("reviewer")
    opened = client.get(PROJECTIONS, {"calibration": "rule-book"})
    assert ASKED not in text(opened)
    client.post(PROJECTIONS, as_a_browser_posts(opened.context["form"]) | {"scenarios": "9"})
    run = Run.objects.get()
    assert from_toml(run.inputs["plan"]["choices"]["economy"])["defensive"]["median"] == 2.4
    assert "The calibration is “The rule book's returns”, dated 31 March 2022" in page_of(
        world, run
    )
    assert client.get(PROJECTIONS, {"calibration": "other"}).status_code == 404


def test_the_api_takes_a_calibration(world):
    world.file(world.own)
    posted = {"scenarios": 9, "calibration": "rule-book"}
    world.api("reviewer").post(f"/api/v1{PROJECTIONS}", posted, "application/json")
    assert Run.objects.get().inputs["plan"]["calibration"]["key"] == "rule-book"


def test_a_run_of_the_first_release_opens_and_is_out_of_date_only_once_figures_change(world):
    world.file(world.own)
    run = projections.start(world.reviewer, world.round, None, {"scenarios": 9})
    run.refresh_from_db()
    stored = run.inputs["plan"]
    del stored["calibration"], stored["beside"], stored["choices"]["calibration"]
    for name in ("index_linked_assets", "run_off", "discount_rate", "on_local_basis"):
        del stored["start"][name]
    del run.results["beside"]
    run.save()
    assert "out of date" not in page_of(world, run)
    world.file(world.own, assets=THIN)
    assert "out of date" in page_of(world, run)
