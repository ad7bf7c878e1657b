"""Projecting closed funds, index-linked gilts, and funds that have only local figures."""

import json
from dataclasses import replace

import numpy as np
import pytest

from config.cli import run as command
from config.demo.loading import DATA, add_funds, new_round, read_funds
from funds.reference import Reference
from measures.outcome import NotAssessed
from measures.position import Figures
from metrics.case import figures_of
from modelling.projection import caveats, projections
from modelling.projection.engine import running
from modelling.projection.engine.economy import economy_of
from modelling.projection.engine.model import course, project
from modelling.projection.engine.plan import Choices, Plan
from modelling.projection.engine.start import start_of, starts_of, whole_of
from modelling.valuation.engine.fictional import Summary, fictional_members
from modelling.valuation.engine.valuing import results, value
from tests.figures import DEMO, EW, SCOTLAND, cases
from tests.members import DAY, LIVES, basis, read
from tests.modelling.test_projection import AS_ASSUMED
from tests.world import text


def start_from(name, changes=(), without="none", **reference):
    case = cases(name)[0]
    figures = case.fund_return.values() | dict(changes)
    kept = {key: figure for key, figure in figures.items() if not key.startswith(without)}
    return start_of(Figures(kept), replace(case.reference, **reference), case.rules)


def homes(changes=(), without="none", **reference):
    return start_from("scottish-homes-2020", changes, without, **reference)


def path_of(start, rules=SCOTLAND, count=500, **choices):
    plan = Plan.of(start, Choices(**choices), rules)
    scenarios = economy_of(plan).draw(plan.basis, 1, 0, count)
    return plan, course(plan, scenarios, 0.0186)


def levels_of(start, rules=SCOTLAND, **choices):
    return project(*path_of(start, rules, **choices), "none")[0]


@pytest.mark.parametrize(
    ("deferred", "pensioners_age"),
    [(Summary(369, 55.7, 801_000, 0.5), 72.2), (Summary(1000, 52, 2_000_000, 0.5), 66)],
)
def test_liabilities_after_20_years_are_within_a_tenth_of_the_members_own(deferred, pensioners_age):
    pensioners = Summary(1165, pensioners_age, 6_601_000, 0.5)
    members = read(fictional_members({"deferred": deferred, "pensioner": pensioners}, DAY, 1))
    valued = results(value(members, basis()), basis())
    later_payments = (row["total"] for row in valued["payments"][20:])
    later = sum(paid / 1.048 ** (year + 11 / 24) for year, paid in enumerate(later_payments))
    figures = {
        "sab.assets": 100,
        "mix.bonds": 100,
        "members.active.all.number": 0,
        "members.deferred.all.amount": deferred.amount / 1e6,
        "members.deferred.all.average_age": deferred.average_age,
        "members.pensioner.all.amount": 6.601,
        "members.pensioner.all.average_age": pensioners_age,
        **{f"life.{name}": years for name, years in LIVES.items()},
    }
    now = valued["liabilities"]["total"] / 1e6
    start = start_of(Figures(figures), Reference(best_estimate_liabilities=now), EW)
    _, path = path_of(start, EW, 1, economy=AS_ASSUMED)
    assert start.discount_rate == pytest.approx(0.048)
    assert path.liabilities[0, 0] == now
    assert path.liabilities[20, 0] == pytest.approx(later / 1e6, rel=0.1)


def test_a_closed_fund_whose_assets_earn_the_discount_rate_stays_fully_funded():
    start = homes({"sab.assets": 96}, "bonds", best_estimate_liabilities=96)
    economy = AS_ASSUMED.replace("median = 4.8", "median = 4.6")
    assert levels_of(start, economy=economy) == pytest.approx(1)


def test_a_fund_that_is_matched_in_index_linked_gilts_keeps_its_funding_level():
    wholly_in_bonds = {"sab.assets": 141.1, "mix.bonds": 100, "mix.cash": 0}
    assert levels_of(homes(wholly_in_bonds)) == pytest.approx(1)
    assert levels_of(homes(wholly_in_bonds, "bonds"))[20].std() > 0.1


def test_scottish_homes_keeps_its_surplus_in_every_scenario():
    levels = levels_of(homes())
    assert levels[0] == pytest.approx(166.1 / 141.1)
    assert levels[1:].min() > 1.17


def test_gilts_do_not_earn_a_discount_rate_that_is_above_the_defensive_return():
    start = homes({"sab.assets": 96}, best_estimate_liabilities=96)
    assert levels_of(start)[10].max() < 0.8
    assert "do not keep pace" in caveats.of_start(Plan.of(start, Choices(), SCOTLAND))[-1]


def test_index_linked_gilts_steady_an_open_fund():
    in_bonds = {"mix.bonds": 100}
    fixed, linked = (
        levels_of(start_from("ew-2022", in_bonds | {"bonds.inflation_linked": share}), EW)[3].std()
        for share in (0, 100)
    )
    assert linked < fixed


def test_a_closed_fund_runs_off_within_the_scheme_as_it_does_alone():
    still_open = start_from("ew-2022")
    closed = homes(best_estimate_liabilities=96)
    whole, *parts = (
        path_of(start, EW, 1, economy=AS_ASSUMED)[1].liabilities
        for start in (whole_of([still_open, closed, closed]), still_open, closed)
    )
    assert whole == pytest.approx(parts[0] + 2 * parts[1])


def test_a_stored_plan_of_a_closed_fund_runs_again():
    plan = Plan.of(homes(), Choices(50), SCOTLAND)
    stored = json.loads(json.dumps(plan.to_data()))
    assert running.run(Plan.from_data(stored)) == running.run(plan)


def test_ages_are_needed_only_if_there_is_no_discount_rate():
    age = "members.pensioner.all.average_age"
    with pytest.raises(NotAssessed) as refusal:
        homes(without=age)
    assert refusal.value.missing == (age,)
    stated = {"local.discount_rate_past": 1.0, "local.pension_increases": 2.0}
    assert homes(stated, age).discount_rate == pytest.approx(0.01)


def test_pensions_that_cannot_be_worth_the_liabilities_are_refused():
    with pytest.raises(NotAssessed) as refusal:
        homes({"local.liabilities": 14_110})
    assert "No likely discount rate" in refusal.value.reason


def test_an_open_fund_is_projected_from_its_local_basis_at_its_real_discount_rate():
    local = {"local.discount_rate_past": 4.0, "local.pension_increases": 3.0}
    start = start_from("ew-2022", local, "sab.")
    assert start.on_local_basis
    assert start.discount_rate == pytest.approx(1.04 / 1.03 * 1.024 - 1)
    levels = levels_of(start, EW)
    assert levels[0] == pytest.approx(4253.8 / 4255.3)
    assert np.isfinite(levels).all()


def test_a_fund_on_its_local_basis_is_not_added_to_others():
    funds = [cases("scottish-homes-2020")[0], cases("scotland-2020")[0]]
    starts, left_out = starts_of(
        {case.name: (figures_of(case.fund_return), case.reference) for case in funds}, SCOTLAND
    )
    assert list(starts) == [funds[1].name]
    assert "only on its own" in left_out[funds[0].name].reason


def test_the_command_marks_scottish_homes_as_on_its_local_basis(capsys):
    folder = DEMO / "scottish-homes"
    files = [str(folder / "returns.csv"), "--reference", str(folder / "reference.csv")]
    arguments = ["project", *files, "--rules", "scotland-2020", "--scenarios", "100"]
    assert command([*arguments, "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (data["basis"], data["calibration"]["key"]) == ("local", "rule-book")
    assert data["run_off"]["liabilities"][0] == 141.1
    assert command(arguments) == 0
    assert "projected from its local" in capsys.readouterr().out


def test_its_page_does_too(world):
    round = new_round("scotland", "north", "North")
    add_funds(round, read_funds(DATA / "scottish-homes", round.rules))
    run = projections.start(world.reviewer, round, round.entries.get(), {"scenarios": 50})
    page = text(world.client("reviewer").get(run.get_absolute_url()))
    for words in (
        "projected from its local basis",
        "Run-off of the members",
        "97.0% of the assets",
    ):
        assert words in page
    assert "out of date" not in page
